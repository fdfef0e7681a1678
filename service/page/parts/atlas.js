// A map with coasts and borders, to pan and zoom.

let countries;

// A ring that crosses the date line goes on beyond it, in place of back across the world.
function unwrapped(ring) {
  let before = ring[0][0];
  return ring.map(([longitude, latitude]) => [latitude, (before = longitude - 360 * Math.round((longitude - before) / 360))]);
}

async function loadCountries() {
  const world = await (await fetch(new URL("../vendor/countries-50m.json", import.meta.url))).json();
  return topojson
    .feature(world, world.objects.countries)
    .features.filter(({ properties }) => properties.name !== "Antarctica")
    .flatMap(({ geometry: { type, coordinates } }) => (type === "Polygon" ? [coordinates] : coordinates))
    .map((polygon) => polygon.map(unwrapped));
}

// `element` is in the page already. `points` are pairs of latitude and longitude.
export async function atlas(element, points, signal) {
  const land = await (countries ??= loadCountries().catch((error) => {
    countries = null;
    throw error;
  }));
  signal.throwIfAborted();
  const map = L.map(element, { renderer: L.canvas({ tolerance: 4 }), zoomSnap: 0.25, minZoom: 1, maxZoom: 14, zoomAnimation: false });
  map.attributionControl.setPrefix(false).addAttribution("Natural Earth · Leaflet");
  map.fitBounds(points, { paddingTopLeft: [40, 30], paddingBottomRight: [70, 30], maxZoom: 9 });
  const renderer = L.canvas({ pane: "tilePane" });
  for (const polygon of land) L.polygon(polygon, { renderer, interactive: false, color: "#b4c0cb", weight: 1, fillColor: "#fbfaf6", fillOpacity: 1 }).addTo(map);
  // Later, since a click that leaves the view is still being handled.
  signal.addEventListener("abort", () => setTimeout(() => map.stop().remove(), 500));
  return map;
}
