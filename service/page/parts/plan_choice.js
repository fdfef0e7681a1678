// A job's plans to choose from: its front, its sweep and their table.

import { planAddress } from "../address.js";
import { badge, card, fill, h, picker, titled } from "./dom.js";
import { frontChart, runsChart, sweepChart } from "./job_charts.js";
import { column, table } from "./table.js";
import { metricTitle, percent, runTitle } from "./words.js";

// Gives a function that shows the plans there are so far.
export function planCards(body, job, runs, choices, signal) {
  const metrics = job.objectives.map(({ metric }) => metric);
  const chosen = (key, fallback) => (metrics.includes(choices[key]) ? choices[key] : fallback);
  const state = { x: chosen("x", metrics[0]), y: chosen("y", metrics[1]), of: chosen("of", metrics[0]), run: choices.run ?? "" };
  const control = (label, key, options = metrics.map((metric) => [metric, metricTitle(metric)])) =>
    picker(label, key, options, state[key], (value) => show(plans, (state[key] = value)));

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
  const listCard = card("Plans", list);
  fill(body, h("div.columns", {}, frontCard, acrossCard), listCard);

  let plans;
  function show(all) {
    plans = all;
    const kept = all.filter((plan) => !runs[state.run] || plan.id.startsWith(`r${state.run}-`));
    const best = all.filter((plan) => plan.isRecommended);
    if (front) frontCard.hidden = Boolean(across) && best.length === all.length;
    if (front) front.show(kept, state.x, state.y);
    if (across) across.show(best, state.of);
    listCard.hidden = all.length === 1;
    list.update(kept);
  }
  return show;
}

function planColumns(job, runs, metrics) {
  const isChoice = (plan) => plan.run.solutions.length > 1;
  const comparison = (plan) => h("a", { href: planAddress(job.id, plan.id, "compare", { solution: plan.run.recommended }) }, "Compare");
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
