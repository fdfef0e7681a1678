// A job's plans as charts. Each point carries its plan's address.

import { chart } from "./chart.js";
import { amount, colour, metricTitle, percent, runTitle } from "./words.js";

const MOST_SERIES = 12;
const GOLD = "#ffc247";

function plansChart(type, description, signal) {
  const pointOf = ({ datasetIndex, index }) => element.drawn.data.datasets[datasetIndex].data[index];
  const element = chart(type, `${description} The table lists the same plans.`, signal, {
    interaction: { mode: "nearest", intersect: true },
    plugins: {
      legend: { labels: { usePointStyle: true, boxHeight: 7, generateLabels: legendLabels } },
      tooltip: { displayColors: false, callbacks: { title: () => "", label: ({ raw }) => raw.lines } },
    },
    onHover: (_, [active]) => element.classList.toggle("pointing", Boolean(active)),
    onClick: (_, [active]) => active && location.assign(pointOf(active).address),
  });

  element.plot = (series, xTitle, yTitle) => {
    const datasets = series.slice(0, MOST_SERIES).map((own, at) => ({
      borderColor: colour(at),
      backgroundColor: colour(at),
      pointRadius: own.data.map(({ isMarked }) => (isMarked ? 9 : own.data.length > 60 ? 2.5 : 5)),
      pointBackgroundColor: own.data.map(({ isMarked }) => (isMarked ? GOLD : colour(at))),
      pointBorderWidth: own.data.map(({ isMarked }) => (isMarked ? 3 : 1)),
      clip: false,
      ...own,
    }));
    element.draw(datasets, xTitle, yTitle);
  };
  return element;
}

const legendLabels = (drawn) =>
  Chart.defaults.plugins.legend.labels.generateLabels(drawn).map((label) => ({ ...label, fillStyle: colour(label.datasetIndex), lineWidth: 0 }));

const point = (plan, x, y, metrics) => ({
  x,
  y,
  address: plan.address,
  lines: [`${plan.id}, ${runTitle(plan.run)}`, ...metrics.map((metric) => `${metricTitle(metric)}: ${amount(plan.metrics[metric])}`)],
});

export function frontChart(signal, metrics) {
  const element = plansChart("scatter", "The trade-off between two objectives.", signal);
  element.show = (plans, x, y) => {
    const series = [...Map.groupBy(plans, (plan) => plan.run)].map(([run, own]) => ({
      label: runTitle(run),
      // With more objectives, neighbours on these two axes are no neighbours.
      showLine: metrics.length === 2,
      data: own.map((plan) => ({ ...point(plan, plan.metrics[x], plan.metrics[y], metrics), isMarked: plan.isRecommended })),
    }));
    element.plot(series, metricTitle(x), metricTitle(y));
  };
  return element;
}

export function sweepChart(signal, metrics) {
  const element = plansChart("scatter", "The recommended plan at each level of caution.", signal);
  element.show = (plans, metric) => {
    const series = [...Map.groupBy(plans, (plan) => runTitle(plan.run, false))].map(([label, own]) => ({
      label,
      showLine: true,
      data: own.map((plan) => point(plan, plan.run.alpha, plan.metrics[metric], metrics)).sort((a, b) => a.x - b.x),
    }));
    element.plot(series, "α (1 is the most cautious)", metricTitle(metric));
  };
  return element;
}

export function runsChart(signal, metrics) {
  const element = plansChart("bar", "The recommended plan of each run.", signal);
  element.show = (plans, metric) => {
    const data = plans.map((plan) => point(plan, runTitle(plan.run, false), plan.metrics[metric], metrics));
    element.plot([{ data }], "", metricTitle(metric));
  };
  return element;
}

export function servedChart(signal, plans, metric, ways) {
  const element = plansChart("scatter", "What each plan costs, against the share of futures that it serves.", signal);
  const served = (plan, way) => plan.stress[way].served;
  const series = Object.entries(ways).map(([way, label]) => ({
    label,
    showLine: new Set(plans.map((plan) => runTitle(plan.run, false))).size === 1,
    data: plans
      .map((plan) => {
        const own = point(plan, plan.metrics[metric], 100 * served(plan, way), [metric]);
        return { ...own, lines: [...own.lines, `${label}: ${percent(served(plan, way))}`] };
      })
      .sort((a, b) => a.x - b.x),
  }));
  Object.assign(element.drawn.options.scales.y, { min: 0, max: 100 });
  element.plot(series, metricTitle(metric), "Futures served in full, in %");
  return element;
}
