// What the views of one job share: its heading, its tabs and its plans.

import { jobAddress, planAddress } from "../address.js";
import { download, get, hasEnded, jobPath, post } from "../api.js";
import { action, badge, h, heading, name, tabs } from "./dom.js";
import { count, jobTitle, step } from "./words.js";

export const labels = (job) => Object.entries(job.labels).map(([key, value]) => [h("span.badge", {}, name(key), ": ", name(value)), " "]);

export function progress(job) {
  const { runs_done: done, runs_total: total, solutions } = job.progress;
  const bar = job.status === "running" && h("progress", { max: total, value: done || null, "aria-label": "Runs done" });
  const runs = total > 1 ? `${hasEnded(job) && done === total ? "" : `${done} of `}${total} runs, ` : "";
  return h("span.faint", {}, bar, ` ${runs}${count(solutions, "plan")}`);
}

export const runsOf = async (id, signal) => (await get(`${jobPath(id)}/result?partial=true`, signal)).runs;

export const plansOf = (job, runs) =>
  runs.flatMap((run) =>
    run.solutions.map((plan, at) => ({
      ...plan,
      run,
      address: planAddress(job.id, plan.id),
      isRecommended: plan.id === run.recommended,
      step: at ? step(run.solutions[at - 1], plan, job.objectives) : null,
    })),
  );

// Once it has plans, the answer says how good they are, in place of a badge.
export const jobState = (job) => [badge(job.status), !["optimal", "feasible"].includes(job.outcome) && badge(job.outcome), progress(job), labels(job)];

export function jobHeading(job, state = jobState(job)) {
  const button = hasEnded(job)
    ? action("Download workbook", () => download(`${jobPath(job.id)}/result?format=xlsx`, `${jobTitle(job)}.xlsx`))
    : action("Cancel, and keep the plans found", () => post(`${jobPath(job.id)}/cancel`));
  return heading(jobTitle(job), [["Jobs", "#/"]], state, button);
}

export function jobTabs(job, runs, current) {
  const has = (key) => runs.some((run) => run.solutions.some((plan) => plan[key]));
  const hasScenarios = new Set(runs.map((run) => run.scenario)).size > 1 || has("by_scenario");
  const views = [["Answer", ""], hasScenarios && ["Scenarios", "scenarios"], has("stress") && ["Risk", "risk"]].filter(Boolean);
  return views.length > 1 && tabs("This job", views.map(([text, view]) => [text, jobAddress(job.id, view), view === current]));
}
