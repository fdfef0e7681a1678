// What to make, buy and send, in order of time.

import { asOptions, fill, h, switcher, card } from "../parts/dom.js";
import { costColumn } from "../parts/line_columns.js";
import { column, pagedTable } from "../parts/table.js";
import { percent } from "../parts/words.js";

const named = (...keys) => keys.map((key) => column(key));
const ORDERS = [
  ["processes", "Production orders", "site", [column("period", { title: "Start" }), ...named("site", "recipe", "machine", "id"), column("quantity", { title: "Runs" })]],
  ["supplies", "Purchase orders", "site", named("period", "site", "product", "id", "quantity")],
  [
    "vehicles",
    "Trucks",
    "origin",
    [column("period", { title: "Departure" }), ...named("origin", "destination", "mode", "product", "count"), column("fill", { show: ({ fill: share }) => percent(share) })],
  ],
];

export async function ordersView({ plan, body, lines, ids, choices }) {
  const kinds = ORDERS.filter(([table]) => plan.tables[table]);
  const list = ([table, , at, columns]) =>
    pagedTable([...columns, costColumn], (page) => lines(table, { [at]: choices.site, period: choices.period, sort: "period", ...page }), 12);
  const [lists, sites] = await Promise.all([Promise.all(kinds.map(list)), Promise.all(kinds.map(([table, , at]) => ids(table, at)))]);
  const filter = (label, key, options) => options.length > 1 && switcher(label, key, [["", "All"], ...asOptions(options)], choices[key] ?? "");
  fill(
    body,
    h("div.row", {}, filter("Site", "site", [...new Set(sites.flat())]), filter("Period", "period", plan.periods)),
    kinds.map(([, title], at) => card(title, lists[at])),
  );
}
