// Sortable tables. They show one page at a time, so that their length does not matter.

import { fill, h, name } from "./dom.js";
import { amount, capital } from "./words.js";

const ORDER = new Intl.Collator("en", { numeric: true });

// A column has a `title`, a `value`, perhaps a way to `show` a row, and the `key` by which the API sorts it.
export const column = (key, more = {}) => ({ key, title: capital(key), value: (row) => row[key], ...more });

// Of rows that are all at hand. New rows keep the order, the page and the focus.
export function table(columns, firstRows, pageSize = 20) {
  let rows;
  const element = frame(columns, pageSize, () => true, ({ sorted, way, start }) => {
    const compare = sorted?.isNumber ? (a, b) => (a ?? -1e300) - (b ?? -1e300) : (a, b) => ORDER.compare(a ?? "", b ?? "");
    const ordered = sorted ? rows.toSorted((one, other) => way * compare(sorted.value(one), sorted.value(other))) : rows;
    element.show(ordered.slice(start, start + pageSize), rows.length, rows);
  });
  element.update = (newRows) => {
    rows = newRows;
    element.refresh(rows.length);
  };
  element.update(firstRows);
  return element;
}

// Of rows that the API sorts and pages. `load` takes `sort`, `offset` and `limit`.
export async function pagedTable(columns, load, pageSize = 20) {
  let latest;
  const element = frame(columns, pageSize, ({ key }) => key, async ({ sorted, way, start }) => {
    const asked = (latest = load({ ...(sorted && { sort: (way < 0 ? "-" : "") + sorted.key }), offset: start, limit: pageSize }));
    const { lines, total } = await asked;
    if (asked === latest) element.show(lines, total, lines);
  });
  await element.refresh();
  return element;
}

function frame(allColumns, pageSize, isSortable, ask) {
  const [head, body, span] = [h("tr"), h("tbody"), h("span", { role: "status" })];
  const state = { sorted: null, way: 1, start: 0 };
  const attempt = async () => {
    try {
      await ask(state);
    } catch (error) {
      span.textContent = error.message;
    }
  };
  const turn = (pages) => () => {
    state.start += pages * pageSize;
    attempt();
  };
  const [back, on] = [h("button", { onclick: turn(-1) }, "Previous"), h("button", { onclick: turn(1) }, "Next")];
  const [pager, empty] = [h("div.row.faint", {}, back, on, span), h("p.faint", {}, "No line to show.")];
  const element = h("div.stack", {}, h("div.scroll", {}, h("table", {}, h("thead", {}, head), body)), empty, pager);
  // A column shows from the first time that it has a value.
  const used = new Map();
  let columns = [];

  function sortBy(chosen) {
    state.way = state.sorted === chosen ? -state.way : chosen.isNumber ? -1 : 1;
    Object.assign(state, { sorted: chosen, start: 0 });
    attempt();
  }

  function header(each) {
    const title = isSortable(each) ? h("button", { onclick: () => sortBy(each) }, each.title) : each.title;
    return h(each.isNumber ? "th.number" : "th", { scope: "col" }, title);
  }

  element.refresh = (total = Infinity) => {
    state.start = Math.max(0, Math.min(state.start, Math.floor((total - 1) / pageSize) * pageSize));
    return ask(state);
  };
  element.show = (rows, total, samples) => {
    for (const each of allColumns.filter((own) => !used.has(own))) {
      const sample = samples.find((row) => each.value(row) != null);
      if (sample) used.set(each, { ...each, isNumber: typeof each.value(sample) === "number" });
    }
    if (used.size !== columns.length) fill(head, (columns = allColumns.map((each) => used.get(each)).filter(Boolean)).map(header));
    const controls = () => [...body.querySelectorAll("a, button")];
    const focused = controls().indexOf(document.activeElement);
    fill(body, rows.map((row) => h("tr", {}, columns.map((each) => cell(each, row)))));
    controls()[focused]?.focus({ preventScroll: true });
    columns.forEach((each, at) => {
      head.children[at].ariaSort = each === state.sorted ? (state.way > 0 ? "ascending" : "descending") : null;
    });
    const { start } = state;
    span.textContent = `${amount(start + 1)} to ${amount(Math.min(start + pageSize, total))} of ${amount(total)}`;
    [element.firstChild.hidden, empty.hidden, pager.hidden] = [!total, total > 0, total <= pageSize];
    [back.disabled, on.disabled] = [!start, start + pageSize >= total];
  };
  return element;
}

function cell({ value, show, isNumber }, row) {
  const plain = value(row);
  const content = plain == null ? null : show ? show(row) : isNumber ? amount(plain) : name(String(plain));
  return h(isNumber ? "td.number" : String(plain).length < 18 ? "td.brief" : "td", {}, content);
}
