// A chart in the page's own look.

import { h } from "./dom.js";

export function chart(type, description, signal, options = {}) {
  const canvas = h("canvas", { role: "img", "aria-label": description });
  const element = h("div.chart", {}, canvas);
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
      interaction: { mode: "index", intersect: false },
      datasets: { bar: { maxBarThickness: 70 } },
      elements: { point: { hitRadius: 10, hoverRadius: 9 }, line: { borderWidth: 1.5 } },
      scales: { x: axis(), y: axis() },
      plugins: { legend: { labels: { boxWidth: 14, boxHeight: 10 } } },
      ...options,
    },
  });
  // Later, since a click that leaves the view is still being handled.
  signal.addEventListener("abort", () => setTimeout(() => drawn.destroy()));

  element.drawn = drawn;
  element.draw = (datasets, xTitle, yTitle, labels = []) => {
    const { x, y } = drawn.options.scales;
    [x.title.text, y.title.text] = [xTitle, yTitle];
    drawn.options.plugins.legend.display = datasets.length > 1;
    // The same objects, so that a series that the planner has hidden stays so.
    drawn.data = { labels, datasets: datasets.map((own, at) => Object.assign(drawn.data.datasets[at] ?? {}, own)) };
    drawn.update();
  };
  return element;
}

// Bars and lines over periods. A series has a `label`, a `colour`, `data`, and perhaps a `stack` or `isLine`.
export function periodChart(description, signal, periods, series, unit) {
  const element = chart("bar", `${description} The table has the same figures.`, signal);
  const datasets = series
    .filter(({ data, isKept }) => isKept || data.some(Boolean))
    .map(({ label, colour, data, stack, isLine, ...more }) => ({
      ...{ label, data, stack: stack ?? label, borderColor: colour, backgroundColor: colour },
      ...(isLine ? { type: "line", borderWidth: 2.5, pointRadius: 3, order: -1 } : {}),
      ...more,
    }));
  const { x, y } = element.drawn.options.scales;
  x.stacked = y.stacked = y.beginAtZero = true;
  x.grid.display = false;
  element.classList.add("low");
  element.draw(datasets, "", unit, periods.map((period) => period ?? "The horizon"));
  return element;
}
