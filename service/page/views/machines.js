// Each machine's load against its hours.

import { periodChart } from "../parts/chart.js";
import { card, fill, h, name, switcher, titled } from "../parts/dom.js";
import { column, pagedTable, table } from "../parts/table.js";
import { colour, percent } from "../parts/words.js";

const load = (line) => (line.available ? (line.hours + line.setup_hours) / line.available : null);
const HOURS = [
  column("hours", { title: "Running" }),
  column("setup_hours", { title: "Set-ups" }),
  column("available", { title: "Regular hours" }),
  column("overtime"),
  { title: "Load", value: load, show: (line) => h(load(line) >= 0.995 ? "strong.worse" : "span", {}, percent(load(line))) },
];

export async function machinesView({ plan, body, lines, address, choices, signal }) {
  const { lines: all } = await lines("machine_hours", { by: ["site", "id"], limit: 5000 });
  all.sort((a, b) => load(b) - load(a));
  const chosen = all.find(({ site, id }) => site === choices.site && id === choices.machine) ?? all.find(({ site }) => site === choices.site) ?? all[0];
  if (!chosen) {
    fill(body, card("No machines", h("p", {}, "This plan uses none.")));
    return;
  }
  const { site, id } = chosen;
  const runs = ["period", "recipe", "machine"].map((key) => column(key));
  const [{ lines: periods }, orders] = await Promise.all([
    lines("machine_hours", { site, id, sort: "period", limit: plan.periods.length || 1 }),
    pagedTable([...runs, column("quantity", { title: "Runs" })], (page) => lines("processes", { site, machine: id, sort: "period", ...page }), 10),
  ]);
  const of = (key) => periods.map((period) => period[key]);
  const worked = periods.map((line) => ({ running: Math.max(0, line.hours - line.overtime), setups: line.setup_hours - Math.max(0, line.overtime - line.hours) }));
  const series = [
    { label: "Set-ups", colour: colour(5), data: worked.map(({ setups }) => setups), stack: "load" },
    { label: "Running", colour: colour(0), data: worked.map(({ running }) => running), stack: "load" },
    { label: "Overtime", colour: colour(1), data: of("overtime"), stack: "load" },
    { label: "Regular hours", colour: "#1c2733", data: of("available"), isLine: true, isKept: true, stepped: "middle", pointRadius: periods.length > 1 ? 0 : 6 },
  ];
  const options = (key, among) => [...new Set(among.map((line) => line[key]))].map((each) => [each, each]);
  const controls = [switcher("Site", "site", options("site", all), site), switcher("Machine", "machine", options("id", all.filter((line) => line.site === site)), id, { site })];
  const link = (line) => h("a", { href: address("machines", { site: line.site, machine: line.id }) }, name(line.id));
  fill(
    body,
    titled([name(id), " at ", name(site)], controls, periodChart("Load against capacity.", signal, of("period"), series, "Hours"), table([column("period"), ...HOURS], periods, 60)),
    h("div.columns", {}, card("Its production orders", orders), card("All machines, fullest first", table([column("id", { title: "Machine", show: link }), column("site"), ...HOURS.slice(3)], all, 10))),
  );
}
