// Posting a run again with changes, and going on to what they change.

import { jobAddress } from "../address.js";
import { jobPath, postJson } from "../api.js";

export async function vary(job, variation) {
  const { id } = await postJson(`${jobPath(job.id)}/variations`, { ...variation, name: variation.name.slice(0, 200) });
  location.assign(jobAddress(id, "", variation.solution && { job: job.id, solution: variation.solution }));
}

export const runNumber = (plan) => Number(plan.id.match(/\d+/)[0]);

// A planner is waiting, so the search gets a minute unless they say otherwise.
export const varyPlan = (job, plan, variation) => vary(job, { run: runNumber(plan), solution: plan.id, time_limit: 60, ...variation });

export const siteChange = (site, status) => ({
  name: `${status === "closed" ? "Without" : "With"} ${site}`,
  changes: [{ table: "sites", where: { id: site }, set: { status } }],
});

// One cell may have a remedy for each period.
export function remedyCells(relaxations) {
  return [...Map.groupBy(relaxations, ({ pointer, scenario }) => JSON.stringify([pointer, scenario])).values()].map((own) => {
    const { pointer, scenario, to } = own.reduce((most, each) => (each.to > most.to === (each.direction === "raise") ? each : most));
    return { pointer, scenario, to };
  });
}
