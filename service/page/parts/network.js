// A network without coordinates, in layers: sites open and closed, and flows by width.

import { h, name, svg } from "./dom.js";
import { WIDTH, inLayers } from "./layout.js";
import { COLOURS, amount, colour, percent } from "./words.js";

const MOST_FLOWS = 2000;
const MOST_SITES = 3000;
const KINDS = { open: "Open site", customer: "Customer", short: "Short of goods", unused: "Open, but not used", closed: "Not open" };

export function layers(plan) {
  const { customers, short, sources } = plan;
  const layout = inLayers(plan.sites, plan.flows, sources);
  const busy = new Set([...plan.flows.flatMap((flow) => [flow.origin, flow.destination]), ...sources]);
  const kindOf = ({ site, open }) => (!open ? "closed" : short.has(site) ? "short" : customers.has(site) ? "customer" : busy.has(site) ? "open" : "unused");
  const { groupOf, groups } = colouring(plan.flows, customers);
  const flows = totalled(plan.flows, groupOf);
  const rank = (site) => Object.keys(KINDS).indexOf(kindOf(site));
  const sites = plan.sites.filter(({ site }) => layout.places.has(site)).sort((a, b) => rank(a) - rank(b)).slice(0, MOST_SITES);

  const widest = flows.length > 300 ? 7 : 14;
  const paths = flows.slice(0, MOST_FLOWS).map((flow) => {
    const at = groups.indexOf(groupOf(flow));
    const width = Math.max(1, (widest * flow.quantity) / flows[0].quantity);
    const d = curve(layout.places.get(flow.origin), layout.places.get(flow.destination), groupOf(flow) === flow.mode ? at : 0);
    const about = `${flow.origin} → ${flow.destination} (${groupOf(flow)}): ${amount(flow.quantity)}`;
    return svg("path.flow", { d, stroke: colour(at), "stroke-width": width }, svg("title", {}, about));
  });
  const taken = sites.length > 60 ? [] : sites.map(({ site }) => layout.places.get(site)).map(({ x, y }) => ({ x: x - 7, y, length: 14 }));
  const marks = sites.map((site) => mark(site, kindOf(site), layout.places.get(site.site), sites.length, taken));
  const label = `The network: ${sites.length} sites and ${flows.length} flows. The tables list them.`;
  const key = (text, ...shapes) => h("span.key", {}, svg("svg", { width: 18, height: 18, viewBox: "-9 -9 18 18" }, shapes), name(text));
  return [
    h("div.scroll", { tabindex: 0, role: "group", "aria-label": "The network" }, svg("svg.network", { viewBox: `0 0 ${WIDTH} ${layout.height}`, role: "img", "aria-label": label }, paths, marks.reverse())),
    h(
      "div.row.faint",
      {},
      [...new Set(sites.map(kindOf))].map((kind) => key(KINDS[kind], svg(`g.${kind}`, {}, shape(kind, 6)))),
      groups.map((group, at) => key(group, svg("path", { d: "M-8 0H8", stroke: colour(at), "stroke-width": 5 }))),
      flows.length > 0 && `Widest flow: ${amount(flows[0].quantity)}.`,
      flows.length > MOST_FLOWS && ` The ${amount(MOST_FLOWS)} largest of ${amount(flows.length)} are drawn.`,
    ),
  ];
}

// By mode, where there are few enough to tell apart, and else by stage.
function colouring(flows, customers) {
  const modes = new Set(flows.map((flow) => flow.mode));
  const stageOf = (flow) => (customers.has(flow.destination) ? "To customers" : customers.has(flow.origin) ? "From customers" : "Between sites");
  const groupOf = !modes.has(null) && modes.size <= COLOURS.length ? (flow) => flow.mode : stageOf;
  return { groupOf, groups: [...new Set(flows.map(groupOf))].sort() };
}

function totalled(flows, groupOf) {
  const routes = Map.groupBy(flows, (flow) => JSON.stringify([flow.origin, flow.destination, groupOf(flow)]));
  const totals = [...routes.values()].map((own) => ({ ...own[0], quantity: own.reduce((sum, flow) => sum + flow.quantity, 0) }));
  return totals.sort((a, b) => b.quantity - a.quantity);
}

// Bent, so that a return does not hide its delivery, nor one mode another.
function curve(from, to, lane) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  if (dx > 0) {
    const [middle, aside] = [from.x + dx / 2, 18 * lane];
    return `M${from.x} ${from.y}C${middle} ${from.y + aside} ${middle} ${to.y + aside} ${to.x} ${to.y}`;
  }
  const bend = 0.1 + 0.08 * lane;
  return `M${from.x} ${from.y}Q${from.x + dx / 2 - dy * bend} ${from.y + dy / 2 + dx * bend} ${to.x} ${to.y}`;
}

function shape(kind, size) {
  if (kind === "customer" || kind === "short") return svg("circle.site", { r: 0.75 * size });
  return svg("rect.site", { x: -size, y: -size, width: 2 * size, height: 2 * size, rx: 2 });
}

// A label that would cover an earlier one tries the other side, and is else left to the tooltip.
function mark(site, kind, { x, y, isFirst, isBetween }, siteCount, taken) {
  const title = site.name ?? site.site;
  const text = title.length > 20 ? `${title.slice(0, 19)}…` : title;
  const length = 7.5 * text.length;
  const startOn = (side) => (side > 0 ? x + 11 : x - 11 - length);
  const isClear = (side) => !taken.some((box) => Math.abs(box.y - y) < 14 && box.x < startOn(side) + length && startOn(side) < box.x + box.length);
  const side = (siteCount <= 60 || (kind === "open" && taken.length < 80)) && (isFirst ? [-1, 1] : [1, -1]).find(isClear);
  if (side) taken.push({ x: startOn(side), y, length });
  // Between two layers, flows run on both sides.
  const beside = isBetween ? { y: -13, "text-anchor": "middle" } : { x: 11 * side, y: 4, "text-anchor": side > 0 ? "start" : "end" };
  const used = site.utilization != null && `${percent(site.utilization)} used`;
  return svg(
    `g.${kind}`,
    { transform: `translate(${x} ${y})` },
    shape(kind, siteCount > 200 ? (kind === "open" ? 5 : 3) : 7),
    side ? svg("text", beside, text) : null,
    svg("title", {}, [title, KINDS[kind], site.option, used].filter(Boolean).join(" · ")),
  );
}
