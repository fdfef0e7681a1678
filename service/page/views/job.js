// One job: its answer or why there is none, and the plans to choose from.

import { planAddress } from "../address.js";
import { get, hasEnded, jobPath, planPath, poll } from "../api.js";
import { answerFigures, undelivered } from "../parts/answer.js";
import { closingIn } from "../parts/closing_in.js";
import { diagnoses } from "../parts/diagnosis.js";
import { fill, h, name, prose, warnings } from "../parts/dom.js";
import { glance } from "../parts/glance.js";
import { jobHeading, jobState, jobTabs, plansOf, runsOf } from "../parts/job_frame.js";
import { planCards } from "../parts/plan_choice.js";
import { reader } from "../parts/plan_frame.js";
import { runTitle } from "../parts/words.js";

// With a `job` and a `solution` in its address it is a what-if, which ends on what has changed from that plan.
export async function jobView({ page, signal, choices }, id) {
  const [top, state, notes, body] = [h("div"), h("div.row"), h("div.stack"), h("div.stack")];
  const seen = new Map();
  const changed = (key, value) => seen.get(key) !== JSON.stringify(value) && seen.set(key, JSON.stringify(value));
  let showPlans, searching;

  async function refresh() {
    const job = await get(jobPath(id), signal);
    const runs = await runsOf(id, signal);
    if (choices.solution && hasEnded(job) && runs[0].recommended) {
      location.replace(planAddress(id, runs[0].recommended, "compare", { job: choices.job, solution: choices.solution }));
      return false;
    }
    const plans = plansOf(job, runs);
    const best = plans.filter((plan) => plan.isRecommended);
    if (changed("status", job.status)) fill(top, jobHeading(job, state));
    fill(state, jobState(job));
    const shown = best.map((plan) => [plan.id, plan.gap, plan.stress?.samples]);
    if (changed("notes", [job.error, job.warnings, shown, runs.map((run) => run.outcome)])) fill(notes, jobTabs(job, runs, ""), answer(job, runs, best));
    if (!hasEnded(job) && !searching) body.before((searching = closingIn(job.objectives[0], signal)));
    searching?.show(job, hasEnded(job) ? null : runs.find((run) => !run.outcome && run.solutions.length));
    if (!plans.length) fill(body, !hasEnded(job) && h("p.card.faint", {}, job.queue_position ? `It is number ${job.queue_position} in the queue.` : "Plans appear here as they are found."));
    else if (changed("plans", runs)) (showPlans ??= planCards(body, job, runs, choices, signal))(plans);
    if (hasEnded(job) && plans.length === 1) {
      fill(body, await glance(reader(id, await get(`${planPath(id, plans[0].id)}/outline`, signal), null, signal)));
    }
    return !hasEnded(job);
  }

  fill(page, top, notes, body);
  if (await refresh()) poll(signal, refresh);
}

function answer(job, runs, best) {
  const [[first], [shortest]] = [best, best.toSorted((a, b) => b.metrics.shortage - a.metrics.shortage)];
  const title = first && [first.run.solutions.length > 1 ? "The recommended plan" : "The plan", runs.length > 1 && [" for ", name(runTitle(first.run))]];
  return [
    job.error ? h("section.card.bad", {}, h("h2", {}, "The service failed"), h("p", {}, prose(job.error.message))) : diagnoses(job, runs),
    first && [
      undelivered(job, shortest, runs.length > 1),
      h("div.row.spread", {}, h("h2", {}, title), h("a.button.primary", { href: first.address }, "Open the plan")),
      answerFigures(job, first),
    ],
    warnings(job.warnings),
  ];
}
