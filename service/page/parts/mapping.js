// What was found in a sheet, with controls to correct how it is taken.

import { get } from "../api.js";
import { h, name, picker } from "./dom.js";
import { count } from "./words.js";

const UNDECIDED = ["", "Choose…"];
const IGNORE = ["ignore", "Ignore it"];
const OF_A_SITE = ["sites.latitude", "sites.longitude", "sites.fixed_cost"];
const BESIDE_THE_PROBLEM = ["periods", "objectives", "limits", "scenarios", "settings"];
const SIDES = { rows: "The rows are", columns: "The columns are", values: "The cells are" };

// Each table's columns, from the API's own description.
export async function vocabulary(signal) {
  const { schemas } = (await get("/openapi.json", signal)).components;
  const rowOf = ({ items }) => schemas[items?.$ref?.split("/").at(-1)];
  const tables = Object.entries({ ...schemas.Linear.properties, ...schemas.Network.properties }).filter(([, table]) => rowOf(table));
  return { ...Object.fromEntries(BESIDE_THE_PROBLEM.map((table) => [table, []])), ...Object.fromEntries(tables.map(([key, table]) => [key, Object.keys(rowOf(table).properties)])) };
}

function choice(label, offered, chosen, onPick, mayIgnore = true) {
  const names = [...new Set([chosen, ...offered])].filter((each) => each && each !== "ignore");
  const element = picker(label, null, [...(chosen ? [] : [UNDECIDED]), ...names.map((each) => [each, each]), ...(mayIgnore ? [IGNORE] : [])], chosen ?? "", onPick);
  element.classList.toggle("open-question", !chosen);
  return element;
}

// `files` is the proposed mapping. `change` gets a function that alters a copy of it.
export function sheetCard(sheet, files, known, change) {
  const key = sheet.name;
  const [table, matrix] = [sheet.table ?? files.tables?.[key], files.matrices?.[key]];
  const columns = known[table] ?? [];
  const set = (part, value) => change((own) => (own[part] = { ...own[part], [key]: value }));
  const setTable = (value) =>
    change((own) => {
      own.tables = { ...own.tables, [key]: value };
      // They were columns of the other table.
      delete own.columns?.[key];
      delete own.matrices?.[key];
    });
  const setSide = (side) => (value) => {
    const other = { rows: "columns", columns: "rows" }[side];
    set("matrices", { ...matrix, ...(matrix[other] === value && { [other]: matrix[side] }), [side]: value });
  };
  const line = ({ header, cell, column, example }) => {
    const offered = [...columns, ...(columns.includes("site") ? OF_A_SITE : [])];
    const control = choice(h("span.unseen", {}, `${header} of ${key}`), offered, column ?? files.columns?.[key]?.[header], (value) => set("columns", { ...files.columns?.[key], [header]: value }));
    return h("tr", {}, h("td", {}, name(header), " ", h("span.faint", {}, cell)), h("td.faint", {}, example && name(example)), h("td", {}, control));
  };
  const list = h("table", {}, h("thead", {}, h("tr", {}, ["Header", "Example", "Taken as"].map((text) => h("th", { scope: "col" }, text)))), h("tbody", {}, sheet.columns.filter(({ header }) => header).map(line)));
  const sides = matrix && Object.entries(SIDES).filter(([side]) => matrix[side]).map(([side, label]) => choice(label, columns, matrix[side], setSide(side), false));
  const across = matrix && `A matrix, with ${sheet.columns.map(({ header }) => header).filter(Boolean).slice(0, 6).join(", ")}${sheet.columns.length > 6 ? " and more" : ""} across the top.`;
  return h(
    "section.card",
    { "aria-label": key },
    h("div.row.spread", {}, h("h2", {}, name([sheet.file, sheet.sheet].filter(Boolean).join(" · ")), h("span.faint", {}, ` ${count(sheet.rows, "row")}`)), choice("Table", Object.keys(known), table, setTable)),
    matrix ? [h("p.faint", {}, across), h("div.row", {}, sides)] : table && table !== "ignore" && h("div.scroll", {}, list),
  );
}
