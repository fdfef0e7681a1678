// Numbers and names, as a planner reads them.

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 5 });
const PERCENT = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 1 });
const TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

// Told apart under the common kinds of colour blindness.
export const COLOURS = ["#1763a6", "#d55e00", "#009e73", "#8e5bb5", "#b58900", "#56b4e9", "#cc79a7", "#566575"];
export const colour = (at) => COLOURS[at % COLOURS.length];

export const amount = (value) => (Math.abs(value) >= 1000 ? WHOLE : SMALL).format(value);
export const signed = (value) => (value > 0 ? "+" : value < 0 ? "−" : "") + amount(Math.abs(value));
export const percent = (value) => (value > 0 && value < 0.0005 ? "< 0.1%" : PERCENT.format(value));
export const moment = (text) => TIME.format(new Date(text));
export const count = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1).replaceAll("_", " ");
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const metricWord = (metric) => metric.replace(/(^|_)co2$/, "$1CO2").replace(/^(worst|tail)_/, "$1 ");
export const relative = (change, before) => (change > 0 ? "+" : "−") + percent(Math.abs(change / before));
export const hasProof = (plan) => plan.gap != null && plan.gap <= 1e-4;
export const proof = (plan) => (plan.gap == null ? "Not proven best" : hasProof(plan) ? "Proven best" : `Within ${percent(plan.gap)} of the best`);
export const metricTitle = (metric) => capital(metricWord(metric));
export const jobTitle = (job) => job.name || `Job ${job.id.slice(0, 8)}`;

export function runTitle(run, withAlpha = true) {
  const rows = Object.entries(run.alpha_by_row).map(([row, level]) => `${row} at ${level}`);
  return [run.scenario, withAlpha && `α = ${run.alpha}`, ...rows].filter(Boolean).join(", ");
}

// "1,200 more cost saves 340 CO2"
export function step(from, to, objectives) {
  const changes = objectives.map(({ metric, sense }) => {
    const by = to.metrics[metric] - from.metrics[metric];
    return { by, size: amount(Math.abs(by)), word: metricWord(metric), isLoss: by > 0 === (sense === "min") };
  });
  const losses = changes.filter(({ by, isLoss }) => by && isLoss);
  const gains = changes.filter(({ by, isLoss }) => by && !isLoss);
  if (!losses.length || !gains.length) return null;
  const paid = losses.map(({ by, size, word }) => `${size} ${by > 0 ? "more" : "less"} ${word}`).join(" and ");
  const got = gains.map(({ by, size, word }) => `${by < 0 ? "saves" : "gains"} ${size} ${word}`).join(" and ");
  const rate = changes.length === 2 && Number(Math.abs(losses[0].by / gains[0].by).toPrecision(3));
  return `${paid} ${got}${rate ? `, at ${amount(rate)} a unit` : ""}`;
}
