// What a stress test says of a plan, and the scenarios of a hedged one.

import { choose } from "../address.js";
import { card, h, picker } from "./dom.js";
import { column, table } from "./table.js";
import { amount, capital, metricTitle, percent } from "./words.js";

const WAYS = { as_planned: "As planned", replanned: "If replanned" };

export function inScenario(plan, scenario) {
  const own = (lines) => lines.filter((line) => (line.scenario ?? scenario) === scenario);
  return Object.fromEntries(Object.entries(plan).map(([key, part]) => [key, Array.isArray(part) ? own(part) : part]));
}

export function scenariosCard(plan, metrics, chosen) {
  const rows = Object.entries(plan.by_scenario).map(([scenario, own]) => ({ scenario, own }));
  const columns = metrics.map((metric) => ({ title: metricTitle(metric), value: ({ own }) => own[metric] }));
  const show = (scenario) => {
    choose("scenario", scenario);
    dispatchEvent(new HashChangeEvent("hashchange"));
  };
  const options = rows.map(({ scenario }) => [scenario, scenario]);
  const note = h("p.faint", {}, "Metrics and their parts are expected values. The network and the tables are those of one scenario.");
  return card("One design for all scenarios", table([column("scenario"), ...columns], rows, 10), note, h("div.row", {}, picker("Scenario", null, options, chosen, show)));
}

export function stressCard(stress) {
  const share = (key, title) => ({ title, value: (row) => row[key], show: (row) => `${percent(row[key])} (${row[`${key}_interval`].map(percent).join(" to ")})` });
  const ways = Object.entries(WAYS).map(([key, way]) => ({ way, ...stress[key] }));
  const met = { title: "Demand met, on average", value: (row) => row.fill_rate.mean, show: (row) => percent(row.fill_rate.mean) };
  const blocking = ways.flatMap(({ way, bottlenecks }) => bottlenecks.slice(0, 3).map((each) => ({ way, ...each })));
  const limit = { title: "Most often in the way", value: (row) => capital(row.limit.slice(0, 1)) + row.limit.slice(1) };
  return card(
    `Against ${amount(stress.samples)} drawn futures`,
    table([column("way", { title: "Flows" }), share("served", "Futures served in full"), met], ways),
    blocking.length > 0 && table([column("way", { title: "Flows" }), limit, column("period"), share("share", "Futures")], blocking),
    h("p.faint", {}, "In brackets: where the true share lies, with 95% confidence."),
  );
}
