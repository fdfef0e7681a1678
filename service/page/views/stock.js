// One product at one site, period by period, and the machines that it waits for.

import { get, query } from "../api.js";
import { periodChart } from "../parts/chart.js";
import { asOptions, card, fill, h, name, switcher, titled } from "../parts/dom.js";
import { column, table } from "../parts/table.js";
import { amount, colour, percent } from "../parts/words.js";

const FIGURES = ["demand", "receipts", "delivered", "issued", "stock", "late", "backorders", "short", "below_safety_stock"];
const TITLES = { issued: "Sent on or used", late: "Comes late", backorders: "Still owed", short: "Never comes" };
const ALARMS = ["late", "backorders", "short"];

stockView.early = (path, { site, product, scenario }, signal) => get(query(`${path}/timeline`, { site, product, scenario }), signal);

export function stockView({ body, early: timeline, address, choices, signal }) {
  const { site, product, periods } = timeline;
  const of = (key) => periods.map((period) => period[key]);
  const series = [
    { label: "Receipts", colour: colour(0), data: of("receipts") },
    { label: "Demand", colour: "#8795a4", data: of("demand"), stack: "out" },
    { label: TITLES.issued, colour: "#c5cfd9", data: of("issued"), stack: "out" },
    { label: "Stock", colour: colour(2), data: of("stock"), isLine: true },
    { label: "Backorders", colour: colour(1), data: of("backorders"), isLine: true },
    { label: TITLES.short, colour: "#a82a2a", data: of("short"), isLine: true },
  ];
  const shown = (key) => (row) => h(ALARMS.includes(key) && row[key] ? "strong.worse" : "span", {}, amount(row[key]));
  const columns = FIGURES.filter((key) => of(key).some(Boolean)).map((key) => column(key, { show: shown(key), ...(TITLES[key] && { title: TITLES[key] }) }));
  const controls = [
    switcher("Site", "site", asOptions(timeline.sites), site, { period: "" }),
    product != null && switcher("Product", "product", asOptions(timeline.products), product, { period: "" }),
  ];
  const figures = columns.length
    ? [periodChart("Demand, receipts, stock and backorders.", signal, of("period"), series, "Units"), table([column("period"), ...columns], periods, 60)]
    : h("p.faint", {}, "Nothing of this product passes this site.");
  fill(
    body,
    trouble(timeline, choices.period, address),
    titled([product != null && [name(product), " at "], name(site)], controls, timeline.initial > 0 && h("p.faint", {}, `It starts with a stock of ${amount(timeline.initial)}.`), figures),
    makers(timeline.machines, address),
  );
}

const machineLink = (address, { site, id }) => h("a", { href: address("machines", { site, machine: id }) }, name(id));

// Only hours up to the period in question could have helped.
function trouble({ periods, machines }, wanted, address) {
  const troubled = periods.filter(({ late, short }) => late || short);
  const due = troubled.find(({ period }) => period === wanted) ?? troubled[0];
  if (!due) return null;
  const inTime = periods.slice(0, periods.indexOf(due) + 1).map(({ period }) => period);
  const by = (own) => own.filter((period) => inTime.includes(period));
  const lack = (machine) => by(machine.full).length + by(machine.shut).length;
  const [tightest] = machines.filter(lack).sort((a, b) => lack(b) - lack(a));
  const what = [due.short && `${amount(due.short)} never come`, due.late && `${amount(due.late)} come late`].filter(Boolean).join(" and ");
  const state = (word, own) => own.length > 0 && [word, own[0] != null && `in ${own.slice(-6).join(", ")}`].filter(Boolean).join(" ");
  const cause = tightest
    ? ["The likeliest cause is the machine ", machineLink(address, tightest), " at ", name(tightest.site), `. It is ${[state("full", by(tightest.full)), state("shut", by(tightest.shut))].filter(Boolean).join(", and ")}.`]
    : ["No machine that it depends on is full by then. Look among ", h("a", { href: address("") }, "the limits most worth raising"), ", or at lead times. It may also cost less than to deliver in time."];
  return h("section.card.warn", {}, h("h2", {}, `Of the ${amount(due.demand)} units due`, due.period != null && [" in ", name(due.period)], `, ${what}`), h("p", {}, cause));
}

function makers(machines, address) {
  const listed = (key, title) => ({ title, value: (machine) => machine[key].filter(Boolean).join(", ") || null });
  const columns = [
    column("id", { title: "Machine", show: (machine) => machineLink(address, machine) }),
    column("site"),
    column("makes"),
    column("utilization", { title: "Load", show: (machine) => percent(machine.utilization) }),
    listed("full", "Full in"),
    listed("shut", "Shut in"),
  ];
  return machines.length > 0 && card("The machines that make it, or its parts", table(columns, machines, 8));
}
