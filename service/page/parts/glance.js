// A plan's worst exceptions, what it spends on, and what holds it back.

import { bars, card, h, name, titled } from "./dom.js";
import { exceptionColumns } from "./exception_lines.js";
import { column, table } from "./table.js";
import { amount, capital, metricWord, percent, sentence } from "./words.js";

export async function glance({ plan, lines, address }) {
  const [exceptions, sites, prices] = await Promise.all([
    lines("exceptions", { limit: 5 }),
    lines("sites", { sort: "-utilization", limit: 8 }),
    lines("shadow_prices", { scenario: null, sort: "-worth", limit: 6 }),
  ]);
  const all = exceptions.total > 5 && h("a", { href: address("exceptions") }, `All ${amount(exceptions.total)}`);
  return [
    exceptions.total > 0 && titled("Needs attention", all, table(exceptionColumns(address), exceptions.lines)),
    h("div.columns", {}, "sites" in plan.tables && breakdown(plan), utilization(sites.lines), limits(prices.lines, address)),
  ];
}

function breakdown(plan) {
  const sections = Object.entries(plan.breakdown).filter(([metric]) => !["shortage", "lateness", "profit"].includes(metric)).map(([metric, sources]) => {
    const parts = Object.entries(sources).sort((a, b) => b[1] - a[1]);
    const largest = Math.max(...parts.map(([, value]) => Math.abs(value)));
    const lines = parts.map(([source, value]) => [capital(source), Math.abs(value) / largest, amount(value), value < 0 && "gain"]);
    return parts.length > 0 && [h("h2", {}, "Where the ", plan.by_scenario && "expected ", name(metricWord(metric)), " comes from"), bars(lines)];
  });
  return sections.some(Boolean) && h("section.card", {}, sections);
}

function utilization(all) {
  const sites = all.filter((site) => site.utilization != null);
  const label = (site) => (site.name ?? site.site) + (site.option ? ` (${site.option})` : "");
  const lines = sites.map((site) => [label(site), site.utilization, percent(site.utilization), site.utilization > 0.995 && "full"]);
  return sites.length > 0 && card("The fullest sites", bars(lines));
}

function limits(all, address) {
  const prices = all.filter(({ worth }) => worth > 0);
  if (!prices.length) return null;
  const link = ({ limit, pointer }) => h("a", { href: address("what-if", { limit: pointer }) }, name(sentence(limit)));
  const columns = [column("limit", { show: link }), column("period"), column("worth", { title: "Gain for one more" })];
  const note = `The gain in ${metricWord(prices[0].metric)}, with the design held and the other objectives no worse.`;
  return card("The limits most worth raising", table(columns, prices), h("p.faint", {}, note));
}
