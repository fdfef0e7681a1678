// A plan's sites, and its flows summed over products and periods.

const MOST = 20_000;

export async function routesOf({ lines }) {
  const bySite = (table) => lines(table, { by: "site", limit: MOST });
  const [sites, flows, ...ends] = await Promise.all([
    lines("sites", { sort: "-throughput", limit: MOST }),
    lines("flows", { by: ["origin", "destination", "mode"], sort: "-quantity", limit: MOST }),
    ...["deliveries", "shortages", "supplies"].map(bySite),
  ]);
  const [customers, short, sources] = ends.map((own) => new Map(own.lines.map(({ site, quantity }) => [site, quantity])));
  for (const site of short.keys()) customers.set(site, customers.get(site) ?? 0);
  // The flows are largest first, so each site is left with its main one.
  const mainFlow = new Map(flows.lines.toReversed().map((flow) => [flow.destination, flow]));
  return { sites: sites.lines, flows: flows.lines, customers, short, sources, mainFlow, unshown: sites.total - sites.lines.length };
}
