// Exceptions in words, each with the view that explains it.

import { h } from "./dom.js";
import { column } from "./table.js";

export const KINDS = {
  not_delivered: "Not delivered",
  late: "Late",
  constraint_missed: "Rule missed",
  below_safety_stock: "Below safety stock",
  overtime: "Overtime",
  machine_full: "Machine full",
  site_full: "Site full",
};
const TONES = { not_delivered: "bad", late: "warn", constraint_missed: "warn" };

function explained(address, { kind, site, product, id, period }) {
  if (kind === "overtime" || kind === "machine_full") return address("machines", { site, machine: id });
  if (kind === "constraint_missed") return address("tables", { table: "constraints" });
  return kind === "site_full" ? address("map", { site }) : address("stock", { site, product, period });
}

export const exceptionColumns = (address) => [
  { title: "What", value: (line) => line.kind, show: (line) => h(`a.flag.${TONES[line.kind] ?? "mild"}`, { href: explained(address, line) }, KINDS[line.kind]) },
  ...["site", "product"].map((key) => column(key)),
  column("id", { title: "Machine or rule" }),
  column("period"),
  column("quantity", { title: "Units or hours" }),
  column("cost"),
];
