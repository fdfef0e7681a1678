// One job: why it has no plan, or its front, its sweep and its plans.

import { compareAddress, planAddress } from "../address.js";
import { download, get, hasEnded, jobPath, poll, post } from "../api.js";
import { frontChart, runsChart, sweepChart } from "../parts/charts.js";
import { action, badge, card, fill, h, heading, picker, prose, undelivered, warnings } from "../parts/dom.js";
import { column, table } from "../parts/table.js";
import { jobTitle, metricTitle, percent, runTitle, step } from "../parts/words.js";
import { diagnoses } from "./diagnosis.js";
import { labels, progress } from "./jobs.js";

// A plan may be replaced by a better one while the counts stay the same.
const POLLS_BETWEEN_RESULTS = 5;

export async function jobView({ page, signal, choices }, id) {
  let job = await get(jobPath(id), signal);
  const [top, state, notes, body] = [h("div"), h("div.row"), h("div.stack"), h("div.stack")];
  let [showPlans, seen, polls] = [null, {}, 0];
  const changed = (key, value) => seen[key] !== (seen[key] = JSON.stringify(value));

  async function refresh() {
    if (changed("status", job.status)) fill(top, header(job, state));
    fill(state, badge(job.status), badge(job.outcome), progress(job), labels(job));
    if (!changed("job", job) && ++polls % POLLS_BETWEEN_RESULTS) return;
    const { runs } = await get(`${jobPath(id)}/result?partial=true`, signal);
    const plans = plansOf(job, runs);
    const [worst] = plans.filter((plan) => plan.isRecommended).sort((a, b) => b.metrics.shortage - a.metrics.shortage);
    if (changed("notes", [job.error, job.warnings, worst?.id, runs.filter((run) => run.outcome && !run.solutions.length)])) {
      const failure = job.error && h("section.card.bad", {}, h("h2", {}, "The service failed"), h("p", {}, prose(job.error.message)));
      const short = worst && undelivered(worst, h("a", { href: worst.address }, "See who goes without", runs.length > 1 && ` in ${runTitle(worst.run)}`));
      fill(notes, failure, !job.error && diagnoses(runs), short, warnings(job.warnings));
    }
    if (plans.length) (showPlans ??= planCards(body, job, runs, choices, signal))(plans);
    else fill(body, !hasEnded(job) && h("p.card.faint", {}, job.queue_position ? `It is number ${job.queue_position} in the queue.` : "Plans appear here as they are found."));
  }

  fill(page, top, notes, body);
  await refresh();
  if (hasEnded(job)) return;
  await poll(signal, async () => {
    job = await get(jobPath(id), signal);
    await refresh();
    return !hasEnded(job);
  });
}

function header(job, state) {
  const button = hasEnded(job)
    ? action("Download workbook", () => download(`${jobPath(job.id)}/result?format=xlsx`, `${jobTitle(job)}.xlsx`))
    : action("Cancel, and keep the plans found", () => post(`${jobPath(job.id)}/cancel`));
  return heading(jobTitle(job), [["Jobs", "#/"]], state, button);
}

const plansOf = (job, runs) =>
  runs.flatMap((run) =>
    run.solutions.map((plan, at) => ({
      ...plan,
      run,
      address: planAddress(job.id, plan.id),
      isRecommended: plan.id === run.recommended,
      step: at ? step(run.solutions[at - 1], plan, job.objectives) : null,
    })),
  );

// Gives a function that shows the plans there are so far.
function planCards(body, job, runs, choices, signal) {
  const metrics = job.objectives.map(({ metric }) => metric);
  const chosen = (key, fallback) => (metrics.includes(choices[key]) ? choices[key] : fallback);
  const state = { x: chosen("x", metrics[0]), y: chosen("y", metrics[1]), of: chosen("of", metrics[0]), run: choices.run ?? "" };
  const control = (label, key, options = metrics.map((metric) => [metric, metricTitle(metric)])) =>
    picker(label, key, options, state[key], (value) => show(plans, (state[key] = value)));
  const titled = (title, controls, ...rest) => h("section.card", {}, h("div.row.spread", {}, h("h2", {}, title), h("div.row", {}, controls)), rest);

  const isSweep = new Set(runs.map((run) => run.alpha)).size > 1;
  const front = metrics.length > 1 && frontChart(signal, metrics);
  const across = runs.length > 1 && (isSweep ? sweepChart : runsChart)(signal, metrics);
  const list = table(planColumns(job, runs, metrics), []);
  const runControl = runs.length > 1 && control("Run", "run", [["", runs.length > 12 ? "The first 12" : "All"], ...runs.map((run, at) => [String(at), runTitle(run)])]);
  const frontCard = front && titled(
    "The trade-off",
    [metrics.length > 2 && [control("Across", "x"), control("Up", "y")], runControl],
    front,
    h("p.faint", {}, "Each point is a plan; click one to open it. The gold ones are recommended."),
  );
  const acrossCard = across && titled(isSweep ? "What caution costs" : "The runs compared", metrics.length > 1 && control("Metric", "of"), across);
  fill(body, h("div.columns", {}, frontCard, acrossCard), card("Plans", list));

  let plans;
  function show(all) {
    plans = all;
    const kept = all.filter((plan) => !runs[state.run] || plan.id.startsWith(`r${state.run}-`));
    const best = all.filter((plan) => plan.isRecommended);
    if (front) frontCard.hidden = Boolean(across) && best.length === all.length;
    if (front) front.show(kept, state.x, state.y);
    if (across) across.show(best, state.of);
    list.update(kept);
  }
  return show;
}

function planColumns(job, runs, metrics) {
  const isChoice = (plan) => plan.run.solutions.length > 1;
  const comparison = (plan) => h("a", { href: compareAddress(job.id, plan.id, { solution: plan.run.recommended }) }, "Compare");
  return [
    column("id", { title: "Plan", show: (plan) => h("a", { href: plan.address }, plan.id) }),
    { title: "Run", value: (plan) => (runs.length > 1 ? runTitle(plan.run) : null) },
    ...metrics.map((metric) => ({ title: metricTitle(metric), value: (plan) => plan.metrics[metric] })),
    { title: "Gap", value: (plan) => (plan.gap > 1e-4 ? plan.gap : null), show: (plan) => percent(plan.gap) },
    column("step", { title: "The step from the plan before" }),
    {
      title: "Against the recommended",
      value: (plan) => (isChoice(plan) ? String(!plan.isRecommended) : null),
      show: (plan) => (plan.isRecommended ? badge("recommended") : comparison(plan)),
    },
  ];
}
