// A job's plans as charts. Each point carries its plan's address.

import { h } from "./dom.js";
import { amount, colour, metricTitle, runTitle } from "./words.js";

const MOST_SERIES = 12;
const GOLD = "#ffc247";

function chart(type, description, signal) {
  const canvas = h("canvas", { role: "img", "aria-label": `${description} The table below lists the same plans.` });
  const element = h("div.chart", {}, canvas);
  const pointOf = ({ datasetIndex, index }) => drawn.data.datasets[datasetIndex].data[index];
  const axis = () => ({ title: { display: true }, grid: { color: "#e9eef3" }, ticks: { maxTicksLimit: type === "bar" ? 30 : 7, maxRotation: 0 } });
  Chart.defaults.font.family = getComputedStyle(document.documentElement).fontFamily;
  Chart.defaults.font.size = 13;
  const drawn = new Chart(canvas, {
    type,
    data: { datasets: [] },
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: "en",
      interaction: { mode: "nearest", intersect: true },
      elements: { point: { hitRadius: 10, hoverRadius: 9 }, line: { borderWidth: 1.5 } },
      scales: { x: axis(), y: axis() },
      plugins: {
        legend: { labels: { usePointStyle: true, boxHeight: 7, generateLabels: legendLabels } },
        tooltip: { displayColors: false, callbacks: { title: () => "", label: ({ raw }) => raw.lines } },
      },
      onHover: (_, [active]) => (canvas.style.cursor = active ? "pointer" : ""),
      onClick: (_, [active]) => active && location.assign(pointOf(active).address),
    },
  });
  // Later, since a click that leaves the view is still being handled.
  signal.addEventListener("abort", () => setTimeout(() => drawn.destroy()));

  element.draw = (series, xTitle, yTitle) => {
    const { x, y } = drawn.options.scales;
    [x.title.text, y.title.text] = [xTitle, yTitle];
    drawn.options.plugins.legend.display = series.length > 1;
    const datasets = series.slice(0, MOST_SERIES).map((own, at) => {
      const size = own.data.length > 60 ? 2.5 : 5;
      return Object.assign(drawn.data.datasets[at] ?? {}, {
        borderColor: colour(at),
        backgroundColor: colour(at),
        pointRadius: own.data.map(({ isMarked }) => (isMarked ? 9 : size)),
        pointBackgroundColor: own.data.map(({ isMarked }) => (isMarked ? GOLD : colour(at))),
        pointBorderWidth: own.data.map(({ isMarked }) => (isMarked ? 3 : 1)),
        maxBarThickness: 70,
        clip: false,
        ...own,
      });
    });
    drawn.data.labels = [];
    drawn.data.datasets = datasets;
    drawn.update();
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
  const element = chart("scatter", "The trade-off between two objectives.", signal);
  element.show = (plans, x, y) => {
    const series = [...Map.groupBy(plans, (plan) => plan.run)].map(([run, own]) => ({
      label: runTitle(run),
      // With more objectives, neighbours on these two axes are no neighbours.
      showLine: metrics.length === 2,
      data: own.map((plan) => ({ ...point(plan, plan.metrics[x], plan.metrics[y], metrics), isMarked: plan.isRecommended })),
    }));
    element.draw(series, metricTitle(x), metricTitle(y));
  };
  return element;
}

export function sweepChart(signal, metrics) {
  const element = chart("scatter", "The recommended plan at each level of caution.", signal);
  element.show = (plans, metric) => {
    const series = [...Map.groupBy(plans, (plan) => runTitle(plan.run, false))].map(([label, own]) => ({
      label,
      showLine: true,
      data: own.map((plan) => point(plan, plan.run.alpha, plan.metrics[metric], metrics)).sort((a, b) => a.x - b.x),
    }));
    element.draw(series, "α (1 is the most cautious)", metricTitle(metric));
  };
  return element;
}

export function runsChart(signal, metrics) {
  const element = chart("bar", "The recommended plan of each run.", signal);
  element.show = (plans, metric) => {
    const data = plans.map((plan) => point(plan, runTitle(plan.run, false), plan.metrics[metric], metrics));
    element.draw([{ data }], "", metricTitle(metric));
  };
  return element;
}
