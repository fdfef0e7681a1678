// A plan's first view: the answer, the plan at a glance, and a way to set it beside another.

import { planAddress } from "../address.js";
import { get } from "../api.js";
import { answerFigures, undelivered } from "../parts/answer.js";
import { fill, h, picker, titled, warnings } from "../parts/dom.js";
import { glance } from "../parts/glance.js";
import { jobTitle, runTitle } from "../parts/words.js";

export async function planView(frame) {
  const { job, plan, runs, body, signal } = frame;
  const [cards, { jobs }] = await Promise.all([glance(frame), get("/v1/jobs?status=completed&limit=20", signal)]);
  const doubts = job.warnings.filter(({ doubt }) => doubt);
  fill(body, undelivered(job, plan), answerFigures(job, plan), warnings([...doubts, ...plan.warnings]), cards, comparer(job, plan, runs, jobs));
}

function comparer(job, plan, runs, jobs) {
  const own = runs.flatMap((run) => run.solutions.map(({ id }) => [`${job.id} ${id}`, `${id}, ${runTitle(run)}${id === run.recommended ? " (recommended)" : ""}`]));
  const others = jobs.filter((other) => other.id !== job.id && ["optimal", "feasible"].includes(other.outcome));
  const options = [...own.filter(([value]) => value !== `${job.id} ${plan.id}`), ...others.map((other) => [`${other.id} recommended`, jobTitle(other)])];
  let chosen = options[0]?.[0];
  const onclick = () => {
    const [otherJob, solution] = chosen.split(" ");
    location.assign(planAddress(job.id, plan.id, "compare", { job: otherJob, solution }));
  };
  return chosen && titled("Beside another plan", [picker("Against", null, options, chosen, (value) => (chosen = value)), h("button", { onclick }, "Compare")]);
}
