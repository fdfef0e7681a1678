// What the views of one plan share: its heading, its tabs, and a way to ask for its lines.

import { jobAddress, planAddress } from "../address.js";
import { download, get, jobPath, planPath, query } from "../api.js";
import { action, asOptions, badge, fill, h, heading, name, switcher, tabs } from "./dom.js";
import { runsOf } from "./job_frame.js";
import { runNumber } from "./variation.js";
import { jobTitle, proof, runTitle } from "./words.js";

// A hedged plan shows one scenario at a time.
export function reader(jobId, plan, wanted, signal) {
  const scenarios = Object.keys(plan.by_scenario ?? {});
  const scenario = scenarios.includes(wanted) ? wanted : scenarios[0];
  const lines = (table, parameters) => get(query(`${planPath(jobId, plan.id)}/tables/${table}`, { scenario, ...parameters }), signal);
  const ids = async (table, key) => (await lines(table, { by: key, sort: key, limit: 5000 })).lines.map((line) => line[key]).filter((id) => id != null);
  const address = (to, more) => planAddress(jobId, plan.id, to, { scenario, ...more });
  return { plan, scenarios, scenario, lines, ids, address };
}

// A view may have a slow question that need not wait for the outline, as `early`.
export const inPlanFrame = (key, view) => async ({ page, signal, choices }, jobId, planId) => {
  const asked = [get(jobPath(jobId), signal), get(`${planPath(jobId, planId)}/outline`, signal), runsOf(jobId, signal)];
  const [job, plan, runs, early] = await Promise.all([...asked, view.early?.(planPath(jobId, planId), choices, signal)]);
  const [run, own, body] = [runs[runNumber(plan)], reader(jobId, plan, choices.scenario, signal), h("div.stack")];
  const details = [plan.id === run.recommended && run.solutions.length > 1 && badge("recommended"), h("span.faint", {}, name(runTitle(run)), ` · ${proof(plan)}`)];
  const actions = [
    own.scenario != null && switcher("Scenario", "scenario", asOptions(own.scenarios), own.scenario),
    action("Download workbook", () => download(`${planPath(jobId, plan.id)}?format=xlsx`, `${jobTitle(job)} ${plan.id}.xlsx`)),
  ];
  fill(
    page,
    heading(`Plan ${plan.id}`, [["Jobs", "#/"], [jobTitle(job), jobAddress(jobId)]], details, actions),
    tabs("This plan", viewsOf(plan).map(([text, to]) => [text, own.address(to), to === key])),
    body,
  );
  await view({ ...own, job, run, runs, body, choices, signal, early });
};

function viewsOf({ tables, periods, has_places: hasPlaces }) {
  return [
    ["Overview", ""],
    tables.sites && ["Exceptions", "exceptions"],
    (periods.length > 1 || tables.processes) && ["Stock", "stock"],
    tables.machine_hours && ["Machines", "machines"],
    (periods.length > 1 || tables.processes || tables.vehicles) && ["Orders", "orders"],
    tables.sites && [hasPlaces ? "Map" : "Network", "map"],
    ["Tables", "tables"],
    ["What if", "what-if"],
  ].filter(Boolean);
}
