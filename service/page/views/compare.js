// Two plans side by side, and what differs.

import { jobAddress, planAddress } from "../address.js";
import { get, jobPath, planPath } from "../api.js";
import { card, fill, h, heading, name } from "../parts/dom.js";
import { network } from "../parts/network.js";
import { column, table } from "../parts/table.js";
import { capital, jobTitle, metricTitle, percent, signed, step } from "../parts/words.js";

const CHANGED = ["flows", "shortages", "backorders", "supplies", "processes", "vehicles", "machines", "variables"];

export async function compareView({ page, signal, choices }, jobId, planId) {
  const other = { job: choices.job ?? jobId, solution: choices.solution ?? "recommended" };
  const paths = [
    jobPath(other.job),
    jobPath(jobId),
    planPath(other.job, other.solution),
    planPath(jobId, planId),
    `${planPath(jobId, planId)}/diff?${new URLSearchParams(other)}`,
  ];
  const [jobA, jobB, planA, planB, difference] = await Promise.all(paths.map((path) => get(path, signal)));
  const amounts = [column("before", { title: "A" }), column("after", { title: "B" }), column("change", { show: ({ change }) => signed(change) })];
  const side = (letter, job, plan) => {
    const link = h("a", { href: planAddress(job.id, plan.id) }, plan.id, jobA.id !== jobB.id && [" of ", name(jobTitle(job))]);
    return card([`${letter}: `, link], plan.sites && network(plan, { height: 680 }));
  };
  const changes = CHANGED.filter((key) => difference[key].length).map((key) => {
    const ids = Object.keys(difference[key][0]).filter((field) => !["before", "after", "change"].includes(field));
    return card(`${capital(key)} that differ`, table([...ids.map((id) => column(id)), ...amounts], difference[key], 12));
  });
  fill(
    page,
    heading(`From ${planA.id} to ${planB.id}`, [["Jobs", "#/"], [jobTitle(jobB), jobAddress(jobId)]]),
    h("div.columns", {}, metricsCard(difference, jobB, step(planA, planB, jobB.objectives), amounts), planB.sites && sitesCard(difference.sites)),
    h("div.columns", {}, side("A", jobA, planA), side("B", jobB, planB)),
    changes,
  );
}

function metricsCard({ metrics }, job, sentence, amounts) {
  const rows = Object.entries(metrics).filter(([, { before, after }]) => before || after).map(([metric, values]) => ({ metric, ...values }));
  const relative = {
    title: "Relative",
    value: ({ before, change }) => (before && change ? change / Math.abs(before) : null),
    show({ metric, before, change }) {
      const isBetter = change > 0 === job.objectives.some((each) => each.metric === metric && each.sense === "max");
      return h(isBetter ? "span.better" : "span.worse", {}, change > 0 ? "+" : "−", percent(Math.abs(change / before)));
    },
  };
  const columns = [{ title: "Metric", value: ({ metric }) => metricTitle(metric) }, ...amounts, relative];
  return card("Metrics", sentence && h("p.lead", {}, `${sentence}.`), table(columns, rows));
}

function sitesCard({ opened, closed, resized }) {
  const rows = [
    ...opened.map((site) => ({ site, before: "not open", after: "open" })),
    ...closed.map((site) => ({ site, before: "open", after: "not open" })),
    ...resized,
  ];
  const columns = [column("site"), column("before", { title: "A" }), column("after", { title: "B" })];
  return card("Sites that differ", rows.length ? table(columns, rows, 6) : h("p.faint", {}, "Both open the same sites."));
}
