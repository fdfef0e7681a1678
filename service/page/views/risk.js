// What caution buys: each plan's cost against the share of futures that it serves, and what is in the way.

import { planAddress } from "../address.js";
import { get, jobPath } from "../api.js";
import { card, fill, h, name, switcher, titled } from "../parts/dom.js";
import { servedChart } from "../parts/job_charts.js";
import { jobHeading, jobTabs, plansOf, runsOf } from "../parts/job_frame.js";
import { column, table } from "../parts/table.js";
import { amount, metricTitle, metricWord, percent, runTitle, sentence } from "../parts/words.js";

const WAYS = { as_planned: "As planned", replanned: "If replanned" };

const withInterval = (share, interval) => [percent(share), h("span.faint", {}, ` (${interval.map(percent).join(" to ")})`)];

export async function riskView({ page, signal, choices }, id) {
  const [job, runs] = await Promise.all([get(jobPath(id), signal), runsOf(id, signal)]);
  const plans = plansOf(job, runs).filter((plan) => plan.stress);
  const { metric } = job.objectives[0];
  const cards = plans.length
    ? [
        h("div.columns", {}, card(`${metricTitle(metric)} against futures served`, servedChart(signal, plans, metric, WAYS)), steps(plans, metric)),
        card("Each plan against the same drawn futures", table(planColumns(metric), plans), h("p.faint", {}, "In brackets: where the true share lies, with 95% confidence.")),
        bottlenecks(job, plans, plans.find((plan) => plan.id === choices.plan) ?? plans.at(-1)),
      ]
    : card("No stress test", h("p", {}, "None of this job's plans has had one."));
  fill(page, jobHeading(job), jobTabs(job, runs, "risk"), cards);
}

function steps(plans, metric) {
  const sweeps = Map.groupBy(plans.filter((plan) => plan.isRecommended), (plan) => runTitle(plan.run, false));
  const items = [...sweeps].flatMap(([scenario, own]) =>
    own.toSorted((a, b) => a.run.alpha - b.run.alpha).flatMap((after, at, all) => {
      if (!at) return [];
      const [was, now] = [all[at - 1].metrics[metric], after.metrics[metric]];
      const price = now === was ? "The same" : `${was ? percent(Math.abs(now / was - 1)) : amount(Math.abs(now))} ${now > was ? "more" : "less"}`;
      const shares = [all[at - 1], after].map((plan) => percent(plan.stress.as_planned.served));
      const levels = h("div.faint", {}, scenario && [name(scenario), ", "], `α from ${all[at - 1].run.alpha} to ${after.run.alpha}`);
      return h("li", {}, levels, h("strong", {}, `${price} ${metricWord(metric)}`), ` takes the futures served as planned from ${shares[0]} to `, h("strong", {}, shares[1]), ".");
    }),
  );
  const ways = "As planned, nothing more may be bought or made than the plan says. If replanned, only its sites, machines, set-ups and vehicles are held.";
  return card("What caution buys", items.length ? h("ul.steps", {}, items.slice(0, 12)) : h("p", {}, "Post several levels of α to see it."), h("p.faint", {}, ways));
}

function planColumns(metric) {
  const range = (plan) => plan.stress.metrics[metric];
  const served = ([way, title]) => ({
    title: `Served ${title.toLowerCase()}`,
    value: (plan) => plan.stress[way].served,
    show: (plan) => withInterval(plan.stress[way].served, plan.stress[way].served_interval),
  });
  return [
    column("id", { title: "Plan", show: (plan) => h("a", { href: plan.address }, plan.id) }),
    { title: "Run", value: (plan) => runTitle(plan.run) },
    { title: metricTitle(metric), value: (plan) => plan.metrics[metric] },
    { title: "In nine futures of ten", value: (plan) => range(plan).p95, show: (plan) => `${amount(range(plan).p05)} to ${amount(range(plan).p95)}` },
    ...Object.entries(WAYS).map(served),
    { title: "Mean fill rate", value: (plan) => plan.stress.as_planned.fill_rate.mean, show: (plan) => percent(plan.stress.as_planned.fill_rate.mean) },
    { title: "Samples", value: (plan) => plan.stress.samples },
  ];
}

function bottlenecks(job, plans, chosen) {
  const rows = Object.entries(WAYS).flatMap(([way, title]) => chosen.stress[way].bottlenecks.map((each) => ({ ...each, way: title })));
  const mayChange = new Set(chosen.stress.replanned.bottlenecks.map(({ pointer }) => pointer));
  const limit = ({ limit: words, pointer }) =>
    mayChange.has(pointer) ? h("a", { href: planAddress(job.id, chosen.id, "what-if", { limit: pointer }) }, name(sentence(words))) : name(sentence(words));
  const columns = [column("way", { title: "Flows" }), column("limit", { show: limit }), column("period"), column("share", { title: "In the way in", show: (row) => withInterval(row.share, row.share_interval) })];
  const options = plans.map((plan) => [plan.id, `${plan.id}, ${runTitle(plan.run)}`]);
  return titled("Bottlenecks", plans.length > 1 && switcher("Plan", "plan", options, chosen.id), rows.length ? table(columns, rows) : h("p.faint", {}, "No limit holds deliveries back."));
}
