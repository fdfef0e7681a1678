// Why runs have no plan, and a way to take the remedy.

import { action, h, prose } from "./dom.js";
import { column, table } from "./table.js";
import { remedyCells, vary } from "./variation.js";
import { count, runTitle } from "./words.js";

const TITLES = { infeasible: "No plan meets every requirement", unbounded: "There is no best plan", no_solution: "No plan was found in time" };
const NO_SOLUTION = "A plan may still exist. The run was stopped, or needs a longer `solver.time_limit`.";
const MOST_RUNS = 20;

const changes = (list) => table([column("message", { title: "Change" }), column("by"), column("pointer", { title: "In the request" })], list, 10);

function reason(job, { diagnosis }, run) {
  if (!diagnosis?.relaxations.length) return h("p.lead", {}, prose(diagnosis?.message ?? NO_SOLUTION));
  const { message, relaxations, alternatives } = diagnosis;
  // The heading and the table say some of this already.
  const listed = relaxations.length > 1 ? relaxations.map((change) => change.message) : [];
  const rest = listed.reduce((text, said) => text.replace(said, ""), message.replace(/^No plan meets .*?\. /, "")).trim();
  const words = rest && h(listed.length ? "p" : "p.lead", {}, prose(rest));
  const take = (list, text, spec) =>
    list.length > 0 && action(text, () => vary(job, { name: list.length > 1 ? `With ${list.length} remedies` : list[0].message, run, cells: remedyCells(list) }), spec);
  const isDated = [...relaxations, ...alternatives].some(({ period }) => period);
  return [
    relaxations.length > 1 && [h("h3", {}, `These ${relaxations.length} changes together give a plan`), changes(relaxations)],
    words,
    alternatives.length > 1 && [h("h3", {}, "Or these"), changes(alternatives)],
    h("div.row", {}, take(relaxations, "Plan with this remedy", "button.primary"), take(alternatives, "Plan with the alternative")),
    isDated && h("p.faint", {}, "A row that holds in several periods gets the largest of its changes, in all of them."),
  ];
}

export function diagnoses(job, runs) {
  const [first, ...others] = runs.filter((run) => run.outcome in TITLES);
  if (!first) return null;
  const title = (run) => `${TITLES[run.outcome]}: ${runTitle(run)}`;
  return h(
    "section.card.bad",
    { role: "alert" },
    h("h2", {}, title(first)),
    reason(job, first, runs.indexOf(first)),
    others.slice(0, MOST_RUNS).map((run) => h("details", {}, h("summary", {}, title(run)), h("div.stack", {}, reason(job, run, runs.indexOf(run))))),
    others.length > MOST_RUNS && h("p.faint", {}, `The workbook has the other ${count(others.length - MOST_RUNS, "run")}.`),
  );
}
