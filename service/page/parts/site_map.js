// A plan's sites and flows on a map. Customers take their depot's colour.

import { atlas } from "./atlas.js";
import { h, name } from "./dom.js";
import { COLOURS, amount } from "./words.js";

const MOST_PINS = 400;
const MOST_LABELS = 14;
const GREY = "#566575";

// After the first few, by the golden angle, so that neighbours in the list differ.
const depotColour = (at) => (at < COLOURS.length - 1 ? COLOURS[at] : `hsl(${(at * 137.5) % 360} ${55 + (at % 3) * 12}% ${34 + (at % 4) * 6}%)`);
const pointOf = (site) => [site.latitude, site.longitude];

export const isLocated = (site) => site.latitude != null && site.longitude != null;

export function depotColours({ customers, mainFlow }) {
  const depots = new Set([...mainFlow.values()].filter((flow) => customers.has(flow.destination)).map((flow) => flow.origin).reverse());
  return new Map([...depots].map((depot, at) => [depot, depotColour(at)]));
}

// `marks` gives some sites a class of their own. The map's `shade` gives the customers other colours.
export async function siteMap(element, routes, signal, { onPick = () => {}, marks = new Map() } = {}) {
  const { customers, short, mainFlow } = routes;
  const places = new Map(routes.sites.filter(isLocated).map((site) => [site.site, site]));
  const [map, colours] = [await atlas(element, [...places.values()].map(pointOf), signal), depotColours(routes)];
  const isCrowded = customers.size > 300;

  const flows = routes.flows.filter(({ origin, destination }) => places.has(origin) && places.has(destination));
  const legs = flows.map(({ origin, destination, quantity }) => {
    const isLast = customers.has(destination);
    const weight = isLast && isCrowded ? 0.6 : 1.2 + (isCrowded ? 2 : 5) * Math.sqrt(quantity / flows[0].quantity);
    const style = isLast ? { color: colours.get(origin) ?? GREY, opacity: isCrowded ? 0.3 : 0.6 } : { color: "#1c2733", opacity: isCrowded ? 0.45 : 0.3 };
    return L.polyline([origin, destination].map((site) => pointOf(places.get(site))), { ...style, weight, interactive: false }).addTo(map);
  });

  const isFacility = (site) => site.throughput > 0 || !site.open || !customers.has(site.site) || marks.has(site.site);
  const facilities = [...places.values()].filter(isFacility).sort((a, b) => marks.has(b.site) - marks.has(a.site)).slice(0, MOST_PINS);
  const [pinned, largest] = [new Set(facilities), Math.max(1e-9, ...customers.values())];
  const group = L.featureGroup().on("click", ({ propagatedFrom }) => onPick(propagatedFrom.options.site));
  const dots = [...places.values()].filter((site) => !pinned.has(site)).map((site) => {
    const radius = isCrowded ? 2.5 : 4 + 9 * Math.sqrt((customers.get(site.site) ?? 0) / largest);
    const edge = short.has(site.site) ? { color: "#a82a2a", weight: 3 } : { color: "#fff", weight: isCrowded ? 0 : 1.5 };
    return L.circleMarker(pointOf(site), { site, radius, fillOpacity: 0.95, fillColor: colours.get(mainFlow.get(site.site)?.origin) ?? GREY, ...edge }).addTo(group);
  });
  group.bindTooltip(({ options: { site } }) => h("span", {}, name(site.name ?? site.site), `: ${amount(customers.get(site.site) ?? 0)}`)).addTo(map);

  const open = facilities.filter((site) => site.open);
  for (const site of facilities) {
    pin(site, colours.get(site.site), marks.get(site.site), marks.has(site.site) || (site.open && open.length <= MOST_LABELS), onPick).addTo(map);
  }

  map.shade = (colourOf) => {
    dots.forEach((dot) => dot.setStyle({ fillColor: colourOf(dot.options.site.site) ?? "#c5cfd9" }));
    legs.forEach((leg) => leg.setStyle({ color: GREY, opacity: 0.15 }));
  };
  return map;
}

function pin(site, colour, mark, isLabelled, onPick) {
  const isWorking = site.in_use ?? site.open;
  const title = site.name ?? site.site;
  const shape = h(`button.pin${isWorking ? "" : ".shut"}${mark ? `.${mark}` : ""}`, { title, "aria-label": `${title}, ${isWorking ? "open" : "not open"}`, onclick: () => onPick(site) });
  if (isWorking) shape.style.background = colour ?? "#1c2733";
  const html = h("div", {}, shape, isLabelled && h("span.label", { "aria-hidden": "true" }, name(title)));
  return L.marker(pointOf(site), { icon: L.divIcon({ html, className: "", iconSize: [18, 18] }), keyboard: false, zIndexOffset: isWorking || mark ? 1000 : 0 });
}
