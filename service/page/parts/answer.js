// What matters most about a plan: its cost, how sure that is, what is not delivered, and the doubts.

import { planAddress } from "../address.js";
import { figure, h, name } from "./dom.js";
import { amount, count, hasProof, metricTitle, percent, proof, runTitle } from "./words.js";

export function undelivered(job, plan, ofSeveral) {
  const { metrics, delivered } = plan;
  if (!metrics.shortage || delivered === undefined) return null;
  const text = `${amount(metrics.shortage)} of ${amount(metrics.shortage + delivered)} units are not delivered${plan.by_scenario ? ", on average" : ""}`;
  const link = h("a", { href: planAddress(job.id, plan.id, "exceptions") }, "See who goes without", ofSeveral && [" in ", name(runTitle(plan.run))]);
  return h("section.card.bad", {}, h("h2", {}, text), h("p", {}, link));
}

export function answerFigures(job, plan) {
  const doubts = job.warnings.filter(({ doubt }) => doubt).length;
  const range = (metric, [least, , , most] = plan.ranges[metric] ?? []) => least < most && `From ${amount(least)} to ${amount(most)}`;
  const isClean = !doubts && !plan.metrics.shortage;
  const sureness = hasProof(plan) && job.objectives.length > 1 ? "No plan beats it in every objective" : plan.gap === 0 ? "No better plan exists" : hasProof(plan) ? "None is better by more than 0.01%" : plan.gap == null ? "It keeps every rule" : proof(plan);
  return h(
    "div.figures",
    {},
    job.objectives.map(({ metric }) => figure(name(metricTitle(metric)), amount(plan.metrics[metric]), null, range(metric))),
    figure("How sure", hasProof(plan) ? "Proven" : plan.gap == null ? "Not proven" : `${percent(plan.gap)} gap`, hasProof(plan) && isClean && "good", sureness),
    plan.delivered !== undefined && delivery(job, plan),
    plan.stress && figure("Futures served", percent(plan.stress.as_planned.served), null, `${percent(plan.stress.replanned.served)} if replanned`),
    figure("Doubts about the input", doubts ? amount(doubts) : "None", doubts && "warn"),
  );
}

function delivery(job, { id, delivered, metrics: { shortage, lateness } }) {
  const share = shortage ? percent(Math.min(delivered / (delivered + shortage), 0.999)) : "All";
  const late = lateness > 0 && h("a", { href: planAddress(job.id, id, "exceptions") }, "Some of it late");
  return figure("Demand delivered", share, shortage ? "bad" : late ? "warn" : "good", late || count(delivered, "unit"));
}
