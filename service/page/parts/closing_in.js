// A running job's best plan, and the bound that closes in on it.

import { chart } from "./chart.js";
import { card, h } from "./dom.js";
import { amount, colour, metricTitle, metricWord } from "./words.js";

export function closingIn({ metric, sense }, signal) {
  const drawing = chart("scatter", "The best plan and its bound, since this page was opened.", signal);
  const words = h("p.lead");
  const element = card("Still searching", words, drawing);
  const series = ["Best plan", "Bound"].map((label, at) => ({ label, data: [], showLine: true, stepped: true, borderWidth: 2.5, pointRadius: 2, borderColor: colour(at), backgroundColor: colour(at) }));
  let followed;
  drawing.classList.add("low");
  drawing.drawn.options.scales.x.beginAtZero = true;

  element.show = (job, run) => {
    const [best] = run?.solutions ?? [];
    element.hidden = !best;
    if (!best) return;
    if (followed !== best.id.split("-")[0]) series.forEach((own) => own.data.splice(0));
    [followed] = best.id.split("-");
    const [x, value] = [Math.max(0, Math.round((Date.now() - new Date(job.started_at)) / 1000)), best.metrics[metric]];
    const bound = best.gap == null ? null : value + (sense === "min" ? -1 : 1) * best.gap * Math.abs(value);
    series[0].data.push({ x, y: value });
    if (bound != null) series[1].data.push({ x, y: bound });
    const beyond = bound == null ? "There is no bound yet." : `No plan can have ${sense === "min" ? "less" : "more"} than ${amount(bound)}.`;
    words.textContent = `The best plan so far has a ${metricWord(metric)} of ${amount(value)}. ${beyond}`;
    drawing.draw(series, "Seconds", metricTitle(metric));
  };
  return element;
}
