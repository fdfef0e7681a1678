// Plan again with one change, starting from this plan.

import { action, asOptions, card, fill, h, picker } from "../parts/dom.js";
import { siteChange, varyPlan } from "../parts/variation.js";
import { amount, sentence, signed } from "../parts/words.js";

export async function whatIfView({ job, plan, body, lines, ids, choices }) {
  const [busiest, shut, prices, customers, products] = await Promise.all([
    lines("sites", { sort: "-throughput", limit: 500 }),
    lines("sites", { sort: "open", limit: 500 }),
    lines("shadow_prices", { scenario: null, sort: "-worth", limit: 200 }),
    ids("deliveries", "site"),
    ids("deliveries", "product"),
  ]);
  const open = busiest.lines.filter((site) => site.open && (site.throughput > 0 || site.metrics?.cost > 0));
  const [keeps, seconds] = [h("input", { type: "checkbox" }), numberInput(60, { min: 1 })];
  const post = async (variation) => varyPlan(job, plan, { ...variation, time_limit: valueOf(seconds), keep_design: keeps.checked });
  const questions = [
    siteCard(open, shut.lines.filter((site) => !site.open), post),
    customers.length > 0 && demandCard(customers, products, post),
    limitCard([...prices.lines, ...(plan.stress?.replanned.bottlenecks ?? [])], open, choices.limit, post),
  ].filter(Boolean);
  fill(
    body,
    h("p.faint", {}, questions.length ? "Each button posts a new job that starts from this plan, and then shows what has changed." : "No limit binds this plan, so there is nothing to change here."),
    questions,
    questions.length > 0 && card("For all of these", h("div.row", {}, h("label", {}, keeps, "Keep the design: the other sites, sizes and machines"), h("label", {}, "Search for at most", seconds, "seconds"))),
  );
}

const numberInput = (value, more) => h("input.short", { type: "number", step: "any", required: true, value, ...more });

function valueOf(input) {
  if (!input.reportValidity()) throw new Error(input.validationMessage);
  return input.valueAsNumber;
}

function chooser(label, options, first) {
  const element = picker(label, null, options, first, () => {});
  return Object.assign(element, { chosen: () => element.querySelector("select").value });
}

function siteCard(open, shut, post) {
  const line = (sites, label, text, status) => {
    const site = chooser(label, sites.map((each) => [each.site, each.name ?? each.site]));
    return sites.length > 0 && h("div.row", {}, site, action(text, () => post(siteChange(site.chosen(), status)), "button.primary"));
  };
  return open.length + shut.length > 0 && card("Close or open a site", line(open, "Open now", "Close it", "closed"), line(shut, "Not open", "Open it", "open"));
}

function demandCard(customers, products, post) {
  const [site, product] = [chooser("At", [["", "All sites"], ...asOptions(customers)]), chooser("For", [["", "All products"], ...asOptions(products)])];
  const by = numberInput(10, { min: -100 });
  const send = async () => {
    const where = Object.fromEntries([["site", site.chosen()], ["product", product.chosen()]].filter(([, id]) => id));
    const name = ["Demand", where.product && `for ${where.product}`, where.site && `at ${where.site}`, `${signed(valueOf(by))}%`].filter(Boolean).join(" ");
    await post({ name, changes: [{ table: "demands", where, scale: { quantity: 1 + valueOf(by) / 100 } }] });
  };
  return card("Scale a demand", h("div.row", {}, site, products.length > 1 && product, h("label", {}, "By", by, "%"), action("Scale it", send, "button.primary")));
}

function limitCard(binding, sites, wanted, post) {
  const cells = new Map(binding.map(({ limit, pointer, scenario }) => [limit, { pointer, scenario }]));
  const sized = sites.filter((site) => site.utilization != null && !site.option).map(({ site }) => [`the capacity of the site "${site}"`, { site }]);
  const limits = [...cells, ...sized.filter(([words]) => !cells.has(words))];
  if (!limits.length) return null;
  const first = Math.max(0, limits.findIndex(([, { pointer }]) => pointer && pointer === wanted));
  const limit = chooser("Limit", limits.map(([words], at) => [String(at), sentence(words)]), String(first));
  const [how, number] = [chooser("Change it", [["scale", "by, in %"], ["to", "to"]]), numberInput(10, { "aria-label": "The amount" })];
  const send = async () => {
    const [[words, { site, ...cell }], value, isScaled] = [limits[limit.chosen()], valueOf(number), how.chosen() === "scale"];
    const name = `${sentence(words)} ${isScaled ? `${signed(value)}%` : `at ${amount(value)}`}`;
    const scale = 1 + value / 100;
    const change = { table: "sites", where: { id: site }, ...(isScaled ? { scale: { capacity: scale } } : { set: { capacity: value } }) };
    await post({ name, ...(site ? { changes: [change] } : { cells: [{ ...cell, ...(isScaled ? { scale } : { to: value }) }] }) });
  };
  return card("Change a limit", h("div.row.wide", {}, limit, how, number, action("Change it", send, "button.primary")));
}
