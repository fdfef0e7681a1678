// Where each site is drawn, where there is no map.

export const WIDTH = 1000;
const MARGIN = 45;

// From where goods enter on the left to where they end on the right. Sites that move nothing stand below.
export function inLayers(sites, flows, sources) {
  const [leaving, arriving] = ["origin", "destination"].map((end) => Map.groupBy(flows, (flow) => flow[end]));
  const depth = new Map();
  const origins = [...leaving.keys()];
  for (const starts of [origins.filter((site) => !arriving.has(site)), origins.filter((site) => sources.has(site)), origins]) {
    const queue = starts.filter((site) => !depth.has(site));
    queue.forEach((site) => depth.set(site, 0));
    for (const site of queue) {
      for (const { destination } of leaving.get(site) ?? []) {
        if (depth.has(destination)) continue;
        queue.push(destination);
        depth.set(destination, depth.get(site) + 1);
      }
    }
  }
  const last = origins.reduce((most, site) => Math.max(most, depth.get(site)), 0) + 1;
  const layers = [...Map.groupBy(depth.keys(), (site) => (leaving.has(site) ? depth.get(site) : last))].sort(([a], [b]) => a - b);
  const tallest = Math.max(0, ...layers.map(([, own]) => own.length));
  const top = Math.min(800, Math.max(240, 26 * tallest + MARGIN));
  const places = new Map();
  layers.forEach(([, own], at) => {
    // Near the sites that supply it, so that few flows cross.
    const pull = (site) => {
      const known = (arriving.get(site) ?? []).filter(({ origin }) => places.has(origin));
      return known.reduce((sum, { origin }) => sum + places.get(origin).y, 0) / (known.length || 1);
    };
    const x = 3 * MARGIN + ((WIDTH - 6 * MARGIN) * at) / Math.max(1, layers.length - 1);
    const ordered = own.map((site) => [site, pull(site)]).sort((a, b) => a[1] - b[1]);
    ordered.forEach(([site], row) => places.set(site, { x, y: 10 + ((top - 20) * (row + 0.5)) / own.length, isFirst: !at, isBetween: at > 0 && at < layers.length - 1 }));
  });
  const idle = sites.filter(({ site }) => !places.has(site)).slice(0, 48);
  idle.forEach(({ site }, at) => places.set(site, { x: MARGIN + (at % 6) * 155, y: top + 15 + 26 * Math.floor(at / 6) }));
  return { height: top + 26 * Math.ceil(idle.length / 6) + 10 * Boolean(idle.length), places };
}
