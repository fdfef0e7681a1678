// What one plan changes from another.

import { jobAddress, planAddress } from "../address.js";
import { get, jobPath, planPath, query } from "../api.js";
import { undelivered } from "../parts/answer.js";
import { card, fill, h, heading, name } from "../parts/dom.js";
import { layers } from "../parts/network.js";
import { reader } from "../parts/plan_frame.js";
import { routesOf } from "../parts/routes.js";
import { siteMap } from "../parts/site_map.js";
import { column, table } from "../parts/table.js";
import { amount, capital, hasProof, jobTitle, metricTitle, proof, relative, signed, step } from "../parts/words.js";

const CHANGED = ["shortages", "backorders", "flows", "supplies", "processes", "vehicles", "machines", "variables"];
const AMOUNTS = [column("before"), column("after"), column("change", { show: ({ change }) => signed(change) })];
const MOST_LINES = 120;

export async function compareView({ page, signal, choices }, jobId, planId) {
  const other = { job: choices.job ?? jobId, solution: choices.solution ?? "recommended" };
  const paths = [jobPath(other.job), jobPath(jobId), `${planPath(other.job, other.solution)}/outline`, `${planPath(jobId, planId)}/outline`];
  const differing = get(query(`${planPath(jobId, planId)}/diff`, { ...other, limit: MOST_LINES }), signal);
  const outlines = Promise.all(paths.map((path) => get(path, signal)));
  const drawn = outlines.then(([, , , plan]) => plan.tables.sites && routesOf(reader(jobId, plan, null, signal)));
  const [[jobA, jobB, planA, planB], difference, routes] = await Promise.all([outlines, differing, drawn]);
  const link = (job, plan) => h("a", { href: planAddress(job.id, plan.id) }, plan.id, jobA.id !== jobB.id && [" of ", name(jobTitle(job))]);
  const changes = CHANGED.filter((key) => difference[key].length).map((key) => {
    const ids = Object.keys(difference[key][0]).filter((field) => !["before", "after", "change"].includes(field));
    const rest = difference.totals[key] > MOST_LINES && h("p.faint", {}, `The ${MOST_LINES} largest of ${amount(difference.totals[key])} changes.`);
    return card(`${capital(key)} that differ`, table([...ids.map((id) => column(id)), ...AMOUNTS], difference[key], 12), rest);
  });
  const element = planB.has_places && h("div.map", { role: "group", "aria-label": "The later plan on a map." });
  const keyed = (kind, text) => difference.sites[kind].length > 0 && h("span.key", {}, h(`span.pin.${kind}`), text);
  const drawing = routes && card("After the change", element ? [element, h("div.row.faint", {}, keyed("opened", "Opened"), keyed("closed", "Closed"))] : layers(routes));
  const figures = [metricsCard(difference, jobB, planA, planB), routes && sitesCard(difference.sites)];
  fill(
    page,
    heading("What has changed", [["Jobs", "#/"], [jobTitle(jobB), jobAddress(jobId)]], null, h("a.button.primary", { href: planAddress(jobId, planB.id) }, "Open the plan")),
    h("p", {}, "Before is ", link(jobA, planA), ", and after is ", link(jobB, planB), "."),
    undelivered(jobB, planB),
    h("div.columns", {}, h("div.stack", {}, figures), drawing),
    changes,
  );
  const marks = new Map(["opened", "closed"].flatMap((kind) => difference.sites[kind].map((site) => [site, kind])));
  if (element) await siteMap(element, routes, signal, { marks, onPick: ({ site }) => location.assign(planAddress(jobId, planB.id, "map", { site })) });
}

function metricsCard({ metrics }, job, planA, planB) {
  const rows = Object.entries(metrics).filter(([, { before, after }]) => before || after).map(([metric, values]) => ({ metric, ...values }));
  const isGain = (metric) => /(^|_)(profit|revenue)$/.test(metric) || job.objectives.some((each) => each.metric === metric && each.sense === "max");
  const share = {
    title: "Relative",
    value: ({ before, change }) => (before && change ? change / Math.abs(before) : null),
    show: ({ metric, before, change }) => h(change > 0 === isGain(metric) ? "span.better" : "span.worse", {}, relative(change, before)),
  };
  const first = rows.find(({ metric }) => metric === job.objectives[0].metric);
  const moved = first && `${metricTitle(first.metric)} ${first.change ? `${first.change > 0 ? "rises" : "falls"} by ${amount(Math.abs(first.change))}` : "stays the same"}`;
  const lead = step(planA, planB, job.objectives) ?? moved;
  const doubt = !(hasProof(planA) && hasProof(planB)) && `Before: ${proof(planA).toLowerCase()}. After: ${proof(planB).toLowerCase()}. A small difference may come of the search alone.`;
  const columns = [{ title: "Metric", value: ({ metric }) => metricTitle(metric) }, ...AMOUNTS, share];
  return card("Metrics", lead && h("p.lead", {}, `${lead}.`), table(columns, rows), doubt && h("p.faint", {}, doubt));
}

function sitesCard({ opened, closed, resized }) {
  const rows = [
    ...closed.map((site) => ({ site, before: "open", after: "not open" })),
    ...opened.map((site) => ({ site, before: "not open", after: "open" })),
    ...resized,
  ];
  return card("Sites that differ", rows.length ? table(["site", "before", "after"].map((key) => column(key)), rows, 8) : h("p.faint", {}, "Both open the same sites."));
}
