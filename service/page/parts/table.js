// A sortable table. It shows one page at a time, so that its length does not matter.

import { fill, h, name } from "./dom.js";
import { amount, capital } from "./words.js";

const ORDER = new Intl.Collator("en", { numeric: true });

export const column = (key, more = {}) => ({ title: capital(key), value: (row) => row[key], ...more });

// A column has a `title`, a `value` to sort by, and perhaps a way to `show` a row. Empty ones are left out.
export function table(allColumns, firstRows, pageSize = 20) {
  const [head, body, pager] = [h("tr"), h("tbody"), h("div.row.faint")];
  const element = h("div.stack", {}, h("div.scroll", {}, h("table", {}, h("thead", {}, head), body)), pager);
  let [rows, columns, sorted, way, start] = [[], [], null, 1, 0];

  const turn = (pages) => () => {
    start += pages * pageSize;
    draw();
  };
  const [back, span, on] = [h("button", { onclick: turn(-1) }, "Previous"), h("span"), h("button", { onclick: turn(1) }, "Next")];
  fill(pager, back, on, span);

  function sort() {
    const compare = sorted?.isNumber ? (a, b) => (a ?? -1e300) - (b ?? -1e300) : (a, b) => ORDER.compare(a ?? "", b ?? "");
    if (sorted) rows.sort((one, other) => way * compare(sorted.value(one), sorted.value(other)));
  }

  function sortBy(chosen) {
    way = sorted?.title === chosen.title ? -way : chosen.isNumber ? -1 : 1;
    [sorted, start] = [chosen, 0];
    sort();
    draw();
  }

  function cell({ value, show, isNumber }, row) {
    const plain = value(row);
    const content = plain == null ? null : show ? show(row) : isNumber ? amount(plain) : name(String(plain));
    return h(isNumber ? "td.number" : String(plain).length < 14 ? "td.brief" : "td", {}, content);
  }

  function draw() {
    const controls = () => [...body.querySelectorAll("a, button")];
    const focused = controls().indexOf(document.activeElement);
    start = Math.max(0, Math.min(start, Math.floor((rows.length - 1) / pageSize) * pageSize));
    fill(body, rows.slice(start, start + pageSize).map((row) => h("tr", {}, columns.map((each) => cell(each, row)))));
    controls()[focused]?.focus({ preventScroll: true });
    columns.forEach(({ title }, at) => {
      head.children[at].ariaSort = title === sorted?.title ? (way > 0 ? "ascending" : "descending") : null;
    });
    span.textContent = `${amount(start + 1)} to ${amount(Math.min(start + pageSize, rows.length))} of ${amount(rows.length)}`;
    [pager.hidden, back.disabled, on.disabled] = [rows.length <= pageSize, !start, start + pageSize >= rows.length];
  }

  // New rows keep the order, the page and the focus.
  element.update = (newRows) => {
    rows = [...newRows];
    const used = allColumns.flatMap((each) => {
      const sample = rows.find((row) => each.value(row) != null);
      return sample ? [{ ...each, isNumber: typeof each.value(sample) === "number" }] : [];
    });
    if (used.map(({ title }) => title).join() !== columns.map(({ title }) => title).join()) {
      const button = (each) => h("button", { onclick: () => sortBy(each) }, each.title);
      fill(head, used.map((each) => h(each.isNumber ? "th.number" : "th", { scope: "col" }, button(each))));
    }
    columns = used;
    sort();
    draw();
  };
  element.update(firstRows);
  return element;
}
