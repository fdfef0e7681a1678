// What calls for attention, worst first.

import { card, fill, h, switcher, titled } from "../parts/dom.js";
import { KINDS, exceptionColumns } from "../parts/exception_lines.js";
import { pagedTable } from "../parts/table.js";
import { amount } from "../parts/words.js";

export async function exceptionsView({ body, lines, address, choices }) {
  const { lines: kinds } = await lines("exceptions", { by: "kind" });
  if (!kinds.length) {
    fill(body, card("No exceptions", h("p", {}, "All demand is delivered in time, no rule is missed, and no site or machine is full.")));
    return;
  }
  const options = [["", "All"], ...kinds.map(({ kind, lines: count }) => [kind, `${KINDS[kind]} (${amount(count)})`])];
  const list = await pagedTable(exceptionColumns(address), (page) => lines("exceptions", { kind: choices.kind, ...page }));
  fill(body, titled("Exceptions, worst first", switcher("Kind", "kind", options, choices.kind ?? ""), list));
}
