// All jobs, and a way to post one.

import { choose, jobAddress } from "../address.js";
import { get, hasEnded, jobPath, poll, post } from "../api.js";
import { action, badge, fill, h, name, picker, titled } from "../parts/dom.js";
import { labels, progress } from "../parts/job_frame.js";
import { newJobCards } from "../parts/new_job.js";
import { column, table } from "../parts/table.js";
import { capital, jobTitle, moment } from "../parts/words.js";

const STATUSES = ["queued", "running", "completed", "failed", "cancelled"];
const PAGE = 100;

export async function jobsView({ page, signal, choices }) {
  let { status = "", find = "" } = choices;
  let [jobs, most, shown] = [[], PAGE, ""];
  const cancel = (job) => action("Cancel", () => post(`${jobPath(job.id)}/cancel`).then(load));
  const list = table(
    [
      { title: "Name", value: jobTitle, show: (job) => h("a", { href: jobAddress(job.id) }, name(jobTitle(job))) },
      { title: "Labels", value: (job) => Object.entries(job.labels).join() || null, show: labels },
      column("status", { show: (job) => badge(job.status) }),
      column("outcome", { show: (job) => badge(job.outcome) }),
      { title: "Progress", value: (job) => String(job.progress.solutions), show: progress },
      column("created_at", { title: "Posted", show: (job) => moment(job.created_at) }),
      { title: "Stop", value: (job) => (hasEnded(job) ? null : job.status), show: cancel },
    ],
    [],
  );
  const empty = h("p.faint", {}, "No job to show.");
  const older = h("button", { onclick: () => load((most += PAGE)) }, "Load older jobs");

  function draw() {
    const text = (job) => [job.id, job.name, ...Object.entries(job.labels).map((pair) => pair.join(":"))].join("\n");
    const kept = jobs.filter((job) => text(job).toLowerCase().includes(find.toLowerCase()));
    if (shown !== JSON.stringify(kept)) list.update(kept);
    shown = JSON.stringify(kept);
    empty.hidden = kept.length > 0;
  }

  async function load() {
    const asked = status;
    const answer = await get(`/v1/jobs?${new URLSearchParams({ limit: most, ...(status && { status }) })}`, signal);
    if (asked === status) [jobs, older.hidden] = [answer.jobs, !answer.next || most >= 1000];
    draw();
  }

  const oninput = ({ target }) => {
    choose("find", (find = target.value));
    draw();
  };
  const filters = h(
    "div.row",
    {},
    h("label", {}, "Find", h("input", { type: "search", value: find, placeholder: "name or label", oninput })),
    picker("Status", "status", [["", "Any"], ...STATUSES.map((each) => [each, capital(each)])], status, (value) => load((status = value))),
  );
  await load();
  document.title = "Jobs · Lanewise";
  fill(page, h("h1", {}, "Jobs"), await newJobCards(signal), titled("All jobs", filters, list, empty, h("div", {}, older)));
  poll(signal, load);
}
