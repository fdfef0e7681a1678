// The columns and filters of a plan's tables.

import { asOptions, h, name, switcher } from "./dom.js";
import { column } from "./table.js";
import { capital, percent } from "./words.js";

const UNSHOWN = ["scenario", "row", "rate", "metrics", "latitude", "longitude"];
const FILTERS = ["site", "origin", "destination", "product", "recipe", "period"];
const SHOWN_AS = {
  open: (site) => (site.open ? "open" : "closed"),
  in_use: (site) => (site.in_use ? "yes" : "no"),
  ...Object.fromEntries(["utilization", "fill", "share", "min_share", "max_share"].map((key) => [key, (line) => percent(line[key])])),
};

export const costColumn = { key: "metrics.cost", title: "Cost", value: (line) => line.metrics?.cost || null };

// `sample` is one of the table's lines. A product leads to its stock at the line's site.
export function lineColumns(sample, address) {
  const stock = ({ site, destination, product }) => h("a", { href: address("stock", { site: site ?? destination, product }) }, name(product));
  const keys = Object.keys(sample ?? {}).filter((key) => !UNSHOWN.includes(key));
  return [...keys.map((key) => column(key, { show: key === "product" && (sample.site ?? sample.destination) ? stock : SHOWN_AS[key] })), costColumn];
}

// Gives their controls, and what they let through.
export async function lineFilters({ plan, ids, choices }, table, sample) {
  const keys = FILTERS.filter((key) => sample?.[key] != null);
  const options = await Promise.all(keys.map((key) => (key === "period" ? plan.periods : ids(table, key))));
  return {
    controls: keys.map((key, at) => options[at].length > 1 && switcher(capital(key), key, [["", "All"], ...asOptions(options[at])], choices[key] ?? "")),
    where: Object.fromEntries(keys.map((key) => [key, choices[key]])),
  };
}
