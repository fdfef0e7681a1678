// Any of a plan's tables, line by line.

import { fill, switcher, titled } from "../parts/dom.js";
import { lineColumns, lineFilters } from "../parts/line_columns.js";
import { pagedTable } from "../parts/table.js";
import { amount, capital } from "../parts/words.js";

const NO_FILTER = { site: "", origin: "", destination: "", product: "", recipe: "", period: "" };

export async function tablesView(frame) {
  const { plan, body, lines, address, choices } = frame;
  const names = Object.keys(plan.tables).filter((table) => plan.tables[table]);
  const table = [choices.table, "flows"].find((each) => names.includes(each)) ?? names[0] ?? "variables";
  const [sample] = (await lines(table, { limit: 1 })).lines;
  const { controls, where } = await lineFilters(frame, table, sample);
  const options = names.map((each) => [each, `${capital(each)} (${amount(plan.tables[each])})`]);
  const list = await pagedTable(lineColumns(sample, address), (page) => lines(table, { ...where, ...page }));
  fill(body, titled(capital(table), [switcher("Table", "table", options, table, NO_FILTER), controls], list));
}
