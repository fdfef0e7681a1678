// One plan: its metrics, its network, what it spends on, and its tables.

import { choose, compareAddress, jobAddress } from "../address.js";
import { download, get, jobPath, planPath } from "../api.js";
import { action, badge, bars, card, fill, h, heading, name, picker, svg, undelivered, warnings } from "../parts/dom.js";
import { hasMap, network } from "../parts/network.js";
import { inScenario, scenariosCard, stressCard } from "../parts/risk.js";
import { column, table } from "../parts/table.js";
import { amount, capital, count, jobTitle, metricTitle, metricWord, percent, runTitle } from "../parts/words.js";

const TABLES = ["flows", "sites", "supplies", "deliveries", "shortages", "backorders", "processes", "machines", "machine_hours", "vehicles", "returns", "outlets", "storage", "stock_shortfalls", "constraints", "variables"];
const UNSHOWN = ["scenario", "row", "rate", "metrics", "latitude", "longitude"];
const SHOWN_AS = { open: (site) => (site.open ? "open" : "closed"), utilization: (site) => percent(site.utilization), in_use: (site) => (site.in_use ? "yes" : "no") };

export async function planView({ page, signal, choices }, jobId, planId) {
  const paths = [jobPath(jobId), planPath(jobId, planId), `${jobPath(jobId)}/result?partial=true`, "/v1/jobs?status=completed&limit=20"];
  const [job, whole, { runs }, { jobs }] = await Promise.all(paths.map((path) => get(path, signal)));
  const scenarios = Object.keys(whole.by_scenario ?? {});
  const scenario = scenarios.includes(choices.scenario) ? choices.scenario : scenarios[0];
  const plan = scenario == null ? whole : inScenario(whole, scenario);
  const run = runs[Number(plan.id.match(/\d+/)[0])];
  const proof = plan.gap == null ? "not proven best" : plan.gap > 1e-4 ? `within ${percent(plan.gap)} of the best` : "proven best";
  const details = [plan.id === run.recommended && badge("recommended"), h("span.faint", {}, name(runTitle(run)), ` · ${proof}`)];
  const workbook = () => download(`${planPath(jobId, plan.id)}?format=xlsx`, `${jobTitle(job)} ${plan.id}.xlsx`);
  const actions = [comparer(job, plan, runs, jobs), action("Download workbook", workbook, "button.primary")];
  const metrics = Object.keys(plan.metrics).filter((metric) => (plan.metrics[metric] && metric in plan.breakdown) || job.objectives.some((o) => o.metric === metric));

  const filter = { period: choices.period ?? "", product: choices.product ?? "" };
  const keeps = (line) => Object.entries(filter).every(([key, wanted]) => !wanted || !(key in line) || line[key] === wanted);
  const tables = tablesCard(plan, choices.table, keeps);
  fill(
    page,
    heading(`Plan ${plan.id}`, [["Jobs", "#/"], [jobTitle(job), jobAddress(jobId)]], details, actions),
    undelivered(plan),
    warnings([...job.warnings.filter(({ doubt }) => doubt), ...plan.warnings]),
    h("div.figures", {}, metrics.map((metric) => figure(plan, metric))),
    plan.stress && stressCard(plan.stress),
    scenario != null && scenariosCard(plan, metrics, scenario),
    plan.sites && networkCard(plan, choices, filter, keeps, tables.redraw),
    h("div.columns", {}, plan.sites && [breakdown(plan, metrics), utilization(plan)]),
    h("div.columns", {}, shortages(plan), limits(plan)),
    tables,
  );
}

function comparer(job, plan, runs, jobs) {
  const own = runs.flatMap((run) => run.solutions.map(({ id }) => [`${job.id} ${id}`, `${id}, ${runTitle(run)}${id === run.recommended ? " (recommended)" : ""}`]));
  const others = jobs.filter((other) => other.id !== job.id && ["optimal", "feasible"].includes(other.outcome));
  const options = [...own.filter(([value]) => value !== `${job.id} ${plan.id}`), ...others.map((other) => [`${other.id} recommended`, jobTitle(other)])];
  let chosen = options[0]?.[0];
  const onclick = () => {
    const [otherJob, solution] = chosen.split(" ");
    location.assign(compareAddress(job.id, plan.id, { job: otherJob, solution }));
  };
  return chosen && [picker("Against", null, options, chosen, (value) => (chosen = value)), h("button", { onclick }, "Compare")];
}

function figure(plan, metric) {
  const [value, corners] = [plan.metrics[metric], plan.ranges[metric]];
  const parts = [h("dt.faint", {}, name(metricTitle(metric))), h("dd.figure", { title: value }, amount(value))];
  if (corners && corners[3] > corners[0]) {
    const [a, b, c, d] = corners;
    const x = (at) => (100 * (at - a)) / (d - a);
    const shapes = [svg("polygon", { points: `0,10 ${x(b)},0 ${x(c)},0 100,10` }), svg("line", { x1: x(value), x2: x(value), y1: 0, y2: 10 })];
    const ends = [`at least ${amount(a)}`, `at most ${amount(d)}`].map((text) => h("span", {}, text));
    const likely = `Most likely ${amount(b)}${c > b ? ` to ${amount(c)}` : ""}`;
    parts.push(h("dd", { title: likely }, svg("svg.range", { viewBox: "0 0 100 10", preserveAspectRatio: "none", role: "img", "aria-label": likely }, shapes)));
    parts.push(h("dd.row.spread.faint", {}, ends));
  }
  return h("dl.card", {}, parts);
}

function networkCard(plan, choices, filter, keeps, onFilter) {
  const drawing = h("div.stack");
  let asMap = hasMap(plan) && choices.layout !== "layers";
  const draw = () => fill(drawing, network(plan, { keeps, asMap }));
  const filters = Object.keys(filter).map((key) => {
    const values = [...new Set(plan.flows.map((flow) => flow[key]))].filter((value) => value != null);
    const pick = (value) => {
      filter[key] = value;
      draw();
      onFilter();
    };
    values.sort(new Intl.Collator("en", { numeric: true }).compare);
    return values.length > 1 && picker(capital(key), key, [["", "All"], ...values.map((value) => [value, value])], filter[key], pick);
  });
  const layouts = [["", "On the map"], ["layers", "In layers"]];
  const layout = hasMap(plan) && picker("Sites", "layout", layouts, asMap ? "" : "layers", (value) => draw((asMap = !value)));
  draw();
  return h("section.card", {}, h("div.row.spread", {}, h("h2", {}, "The network"), h("div.row", {}, filters, layout)), drawing);
}

function breakdown(plan, metrics) {
  const sections = metrics.filter((metric) => metric !== "shortage").map((metric) => {
    const parts = Object.entries(plan.breakdown[metric] ?? {}).sort((a, b) => b[1] - a[1]);
    const largest = Math.max(...parts.map(([, value]) => Math.abs(value)));
    const lines = parts.map(([source, value]) => [capital(source), Math.abs(value) / largest, amount(value), value < 0 && "gain"]);
    return parts.length > 0 && [h("h2", {}, "Where the ", name(metricWord(metric)), " comes from"), bars(lines)];
  });
  return sections.some(Boolean) && h("section.card", {}, sections);
}

function utilization(plan) {
  const sites = plan.sites.filter((site) => site.utilization != null).sort((a, b) => b.utilization - a.utilization);
  const label = (site) => (site.name ?? site.site) + (site.option ? ` (${site.option})` : "");
  const lines = sites.slice(0, 10).map((site) => [label(site), site.utilization, percent(site.utilization), site.utilization > 0.995 && "full"]);
  const rest = sites.length > 10 && h("p.faint", {}, `The table of sites has the other ${amount(sites.length - 10)}.`);
  return sites.length > 0 && card("Utilization", bars(lines), rest);
}

function shortages({ shortages: lines = [] }) {
  const total = lines.reduce((sum, line) => sum + line.quantity, 0);
  const columns = ["site", "product", "period", "quantity"].map((key) => column(key));
  const largestFirst = [...lines].sort((a, b) => b.quantity - a.quantity);
  return lines.length > 0 && h("section.card.bad", {}, h("h2", {}, `${count(total, "unit")} not delivered`), table(columns, largestFirst, 6));
}

function limits(plan) {
  const prices = (plan.shadow_prices ?? []).filter(({ worth }) => worth > 0);
  if (!prices.length) return null;
  const columns = [{ title: "Limit", value: ({ limit }) => `T${limit.slice(1)}` }, column("period"), column("worth", { title: "Gain for one more" })];
  const note = `The gain in ${metricWord(prices[0].metric)}, with the design held and the other objectives no worse.`;
  return card("The limits most worth raising", table(columns, prices, 6), h("p.faint", {}, note));
}

function tablesCard(plan, chosen, keeps) {
  const names = TABLES.filter((each) => plan[each]?.length);
  const holder = h("div.stack");
  let shown = names.includes(chosen) ? chosen : names[0];
  const tabs = names.map((each) => {
    const onclick = () => {
      choose("table", (shown = each));
      element.redraw();
    };
    return h("button", { onclick }, capital(each));
  });
  const element = h("section.card", { hidden: !shown }, h("div.row", {}, tabs), holder);
  element.redraw = () => {
    tabs.forEach((tab, at) => (tab.ariaPressed = String(names[at] === shown)));
    const keys = Object.keys(plan[shown]?.[0] ?? {}).filter((key) => !UNSHOWN.includes(key));
    fill(holder, table(keys.map((key) => column(key, { show: SHOWN_AS[key] })), (plan[shown] ?? []).filter(keeps), 15));
  };
  element.redraw();
  return element;
}
