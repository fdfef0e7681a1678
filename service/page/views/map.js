// The network on a map, with service distances and cost to serve. Without coordinates, it is drawn in layers.

import { choose } from "../address.js";
import { action, bars, card, fill, h, name, switcher, titled } from "../parts/dom.js";
import { layers } from "../parts/network.js";
import { routesOf } from "../parts/routes.js";
import { depotColours, siteMap } from "../parts/site_map.js";
import { column, table } from "../parts/table.js";
import { siteChange, varyPlan } from "../parts/variation.js";
import { amount, percent } from "../parts/words.js";

const SHADES = ["#fde08a", "#fba94c", "#ea642e", "#b9243a", "#5f0f40"];
const COLOURINGS = [["", "Their depot"], ["distance", "Distance from it"], ["cost", "Cost to serve, a unit"]];

export async function mapView(frame) {
  const { job, plan, body, lines, choices, signal } = frame;
  const wantsCost = choices.colour === "cost";
  const unitCosts = async () => {
    const served = await lines("cost_to_serve", { by: "site", limit: 20_000 });
    return new Map(served.lines.map(({ site, quantity, metrics }) => [site, metrics.cost / quantity]));
  };
  const [routes, costs] = await Promise.all([routesOf(frame), wantsCost && unitCosts()]);
  if (!plan.has_places) {
    fill(body, card("The network", layers(routes), h("p.faint", {}, "Give the sites a latitude and a longitude to see them on a map.")));
    return;
  }

  const details = h("section.card", { "aria-live": "polite" }, h("h2", {}, "A site"), h("p.faint", {}, "Choose one on the map or in the table, to see it or to plan without it."));
  const pick = (site) => {
    choose("site", site.site);
    const [text, status] = site.open ? ["Close it, and plan again", "closed"] : ["Open it, and plan again", "open"];
    const isCustomer = routes.customers.has(site.site) && !site.throughput;
    fill(details, siteFacts(site, routes, costs, plan.distance_unit), !isCustomer && h("div.row", {}, action(text, () => varyPlan(job, plan, siteChange(site.site, status)), "button.primary")));
  };
  const values = wantsCost ? costs : choices.colour === "distance" && new Map([...routes.customers.keys()].map((site) => [site, routes.mainFlow.get(site)?.distance]));
  const scale = values && shading(values);
  const element = h("div.map", { role: "group", "aria-label": "The map. Arrow keys pan it, and plus and minus zoom." });
  const colouring = switcher("Customers by", "colour", COLOURINGS.slice(0, plan.breakdown_by_kind ? 3 : 1), choices.colour ?? "");
  fill(
    body,
    h("div.beside", {}, titled("The network", colouring, element, legend(routes, scale)), h("div.stack", {}, details, distances(plan, routes))),
    depots(routes, costs, pick, plan.distance_unit),
  );
  const map = await siteMap(element, routes, signal, { onPick: pick });
  if (scale) map.shade((site) => scale.colourOf(values.get(site)));
  routes.sites.filter(({ site }) => site === choices.site).forEach(pick);
}

// In fifths of the customers.
function shading(values) {
  const sorted = [...values.values()].filter((value) => value != null).sort((a, b) => a - b);
  const tops = SHADES.map((_, at) => sorted[Math.ceil(((at + 1) * sorted.length) / SHADES.length) - 1] ?? 0);
  return { tops, colourOf: (value) => (value == null ? null : SHADES[tops.findIndex((top) => value <= top)]) };
}

function swatch(spec, colour, ...text) {
  const shape = h(spec);
  if (colour) shape.style.background = colour;
  return h("span.key", {}, shape, text);
}

function legend({ short, unshown }, scale) {
  const customers = scale ? scale.tops.map((top, at) => top !== scale.tops[at - 1] && swatch("span.dot", SHADES[at], `to ${amount(Number(top.toPrecision(3)))}`)) : swatch("span.dot", "#566575", "Customer");
  return h(
    "div.row.faint",
    {},
    swatch("span.pin", "#1c2733", "Open"),
    swatch("span.pin.shut", null, "Not open"),
    customers,
    short.size > 0 && swatch("span.dot.short", null, "Short of goods"),
    unshown > 0 && `${amount(unshown)} more sites are not drawn.`,
  );
}

function siteFacts(site, { customers, short, mainFlow }, costs, unit) {
  const [id, flow] = [site.site, mainFlow.get(site.site)];
  const facts = [
    ["State", (site.in_use ?? site.open) ? site.option : site.open ? "Out of use" : "Not open"],
    ["Throughput", site.throughput > 0 && amount(site.throughput)],
    ["Capacity used", site.utilization != null && percent(site.utilization)],
    ["Its own cost", site.metrics?.cost > 0 && amount(site.metrics.cost)],
    ["Delivered here", customers.has(id) && amount(customers.get(id))],
    ["Not delivered", short.has(id) && amount(short.get(id))],
    ["Mainly from", flow?.origin],
    ["Distance", flow?.distance != null && `${amount(Math.round(flow.distance))} ${unit}`],
    ["Cost to serve, a unit", costs && costs.has(id) && amount(costs.get(id))],
  ];
  return [h("h2", {}, name(site.name ?? id)), h("dl.facts", {}, facts.filter(([, value]) => value).map(([title, value]) => [h("dt.faint", {}, title), h("dd", {}, name(value))]))];
}

function distances({ distance_unit: unit }, { flows, customers }) {
  const legs = flows.filter((flow) => customers.has(flow.destination) && flow.distance != null);
  const farthest = Math.max(0, ...legs.map((leg) => leg.distance));
  if (!farthest) return null;
  const power = 10 ** Math.floor(Math.log10(farthest / 6));
  const step = power * [1, 2, 5, 10].find((factor) => 6 * factor * power >= farthest);
  const within = (most) => legs.reduce((sum, leg) => sum + (leg.distance <= most ? leg.quantity : 0), 0);
  const mean = legs.reduce((sum, leg) => sum + leg.quantity * leg.distance, 0) / within(Infinity);
  const bands = Array.from({ length: Math.ceil(farthest / step) }, (_, at) => step * (at + 1)).map((most) => [most, within(most) / within(Infinity)]);
  return card(
    "Service distance",
    h("p", {}, `The last leg is ${amount(Math.round(mean))} ${unit} on average, and at most ${amount(Math.round(farthest))}.`),
    bars(bands.map(([most, share]) => [`Within ${amount(most)} ${unit}`, share, percent(share)])),
  );
}

function depots(routes, costs, pick, unit) {
  const { sites, flows, customers } = routes;
  const [colours, legs] = [depotColours(routes), Map.groupBy(flows.filter((flow) => customers.has(flow.destination)), (flow) => flow.origin)];
  const mean = (site, of) => {
    const own = (legs.get(site.site) ?? []).filter((leg) => of(leg) != null);
    return own.length ? own.reduce((sum, leg) => sum + leg.quantity * of(leg), 0) / own.reduce((sum, leg) => sum + leg.quantity, 0) : null;
  };
  const button = (site) => h("button.plain", { onclick: () => pick(site) }, swatch(site.open ? "span.pin" : "span.pin.shut", site.open && (colours.get(site.site) ?? "#1c2733"), name(site.name ?? site.site)));
  const columns = [
    column("site", { show: button }),
    { title: "State", value: (site) => (!site.open ? "not open" : site.in_use === false ? "out of use" : "open") },
    { title: "Throughput", value: (site) => site.throughput || null },
    column("utilization", { title: "Capacity used", show: (site) => percent(site.utilization) }),
    { title: "Customers", value: (site) => legs.get(site.site)?.length },
    { title: `Mean distance, ${unit}`, value: (site) => mean(site, (leg) => leg.distance), show: (site) => amount(Math.round(mean(site, (leg) => leg.distance))) },
    { title: "Cost to serve, a unit", value: (site) => (costs ? mean(site, (leg) => costs.get(leg.destination)) : null) },
  ];
  const facilities = sites.filter((site) => site.throughput > 0 || !site.open || !customers.has(site.site));
  return card("Depots and plants", table(columns, facilities.sort((a, b) => legs.has(b.site) - legs.has(a.site)), 12));
}
