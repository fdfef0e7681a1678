// Scenarios side by side, against a base.

import { planAddress } from "../address.js";
import { get, jobPath } from "../api.js";
import { asOptions, badge, fill, h, name, switcher, titled } from "../parts/dom.js";
import { jobHeading, jobTabs, plansOf, runsOf } from "../parts/job_frame.js";
import { table } from "../parts/table.js";
import { amount, metricTitle, percent, proof, relative, runTitle, signed } from "../parts/words.js";

export async function scenariosView({ page, signal, choices }, id) {
  const [job, runs] = await Promise.all([get(jobPath(id), signal), runsOf(id, signal)]);
  const plans = plansOf(job, runs);
  const hedged = plans.find((plan) => plan.by_scenario && plan.id === choices.plan) ?? plans.find((plan) => plan.by_scenario && plan.isRecommended);
  const rows = hedged ? ofOneDesign(job, hedged) : runs.map((run) => ofRun(run, plans));
  const names = [...new Set(rows.map((row) => row.scenario))];
  const baseName = names.includes(choices.base) ? choices.base : names[0];
  const baseOf = (row) => rows.find((other) => other.scenario === baseName && other.level === row.level);
  const metrics = [...new Set(rows.flatMap((row) => Object.keys(row.metrics ?? {}).filter((metric) => row.metrics[metric])))];
  const compared = (row) => row.plan && baseOf(row).plan && row !== baseOf(row);
  const columns = [
    { title: "Scenario", value: (row) => row.scenario, show: (row) => [row.address ? h("a", { href: row.address }, name(row.scenario)) : name(row.scenario), row.scenario === baseName && [" ", badge("base")]] },
    { title: "Levels", value: (row) => (rows.length > names.length ? row.level : null) },
    ...metrics.flatMap((metric) => metricColumns(job, metric, baseOf)),
    { title: "Futures served", value: (row) => row.plan?.stress?.as_planned.served, show: (row) => percent(row.plan.stress.as_planned.served) },
    { title: "Answer", value: (row) => (row.plan ? proof(row.plan) : row.outcome), show: (row) => (row.plan ? proof(row.plan) : badge(row.outcome)) },
    {
      title: "Against the base",
      value: (row) => (compared(row) ? "" : null),
      show: (row) => h("a", { href: planAddress(id, row.plan.id, "compare", { solution: baseOf(row).plan.id }) }, "What changes"),
    },
  ];
  const designs = plans.map((plan) => [plan.id, `${plan.id}, ${runTitle(plan.run)}${plan.isRecommended ? " (recommended)" : ""}`]);
  const controls = [hedged && plans.length > 1 && switcher("Design", "plan", designs, hedged.id), switcher("Base", "base", asOptions(names), baseName)];
  fill(page, jobHeading(job), jobTabs(job, runs, "scenarios"), titled(hedged ? "One design in each scenario" : "Each scenario's recommended plan", controls, table(columns, rows, 40)));
}

function ofRun(run, plans) {
  const plan = plans.find((each) => each.id === run.recommended);
  const level = runTitle({ ...run, scenario: null });
  return { scenario: run.scenario ?? "As posted", level, outcome: run.outcome ?? "running", plan, metrics: plan?.metrics, address: plan?.address };
}

const ofOneDesign = (job, plan) =>
  Object.entries(plan.by_scenario).map(([scenario, metrics]) => ({ scenario, metrics, address: planAddress(job.id, plan.id, "map", { scenario }) }));

function metricColumns(job, metric, baseOf) {
  const isGain = ["profit", "revenue"].includes(metric) || job.objectives.some((each) => each.metric === metric && each.sense === "max");
  const change = (row) => row.metrics?.[metric] - baseOf(row).metrics?.[metric] || null;
  const show = (row) => {
    const base = baseOf(row).metrics[metric];
    return h(change(row) > 0 === isGain ? "span.better" : "span.worse", {}, signed(change(row)), base ? ` (${relative(change(row), base)})` : "");
  };
  return [
    { title: metricTitle(metric), value: (row) => row.metrics?.[metric], show: (row) => amount(row.metrics[metric]) },
    { title: `Change in ${metricTitle(metric).replace(/^.(?=[a-z])/, (first) => first.toLowerCase())}`, value: change, show },
  ];
}
