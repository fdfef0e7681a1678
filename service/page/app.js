// Opens the view that the address names.

import { current } from "./address.js";
import { hasKey, setKey } from "./api.js";
import { h, prose } from "./parts/dom.js";
import { inPlanFrame } from "./parts/plan_frame.js";
import { compareView } from "./views/compare.js";
import { exceptionsView } from "./views/exceptions.js";
import { jobView } from "./views/job.js";
import { jobsView } from "./views/jobs.js";
import { machinesView } from "./views/machines.js";
import { mapView } from "./views/map.js";
import { ordersView } from "./views/orders.js";
import { planView } from "./views/plan.js";
import { riskView } from "./views/risk.js";
import { scenariosView } from "./views/scenarios.js";
import { stockView } from "./views/stock.js";
import { tablesView } from "./views/tables.js";
import { uploadView } from "./views/upload.js";
import { whatIfView } from "./views/what_if.js";

const OF_A_PLAN = {
  "": planView,
  exceptions: exceptionsView,
  stock: stockView,
  machines: machinesView,
  orders: ordersView,
  map: mapView,
  tables: tablesView,
  "what-if": whatIfView,
};
const VIEWS = [
  [/^\/$/, jobsView],
  [/^\/jobs\/(\w+)$/, jobView],
  [/^\/upload$/, uploadView],
  [/^\/jobs\/(\w+)\/scenarios$/, scenariosView],
  [/^\/jobs\/(\w+)\/risk$/, riskView],
  ...Object.entries(OF_A_PLAN).map(([key, view]) => [new RegExp(`^/jobs/(\\w+)/plans/([\\w-]+)${key && `/${key}`}$`), inPlanFrame(key, view)]),
  [/^\/jobs\/(\w+)\/plans\/([\w-]+)\/compare$/, compareView],
];
const main = document.querySelector("main");
let visit = new AbortController();

// `kept` is the key of a control that has changed the view, which then stays where it is.
async function open(kept) {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const { path, choices } = current();
  const [pattern, view] = VIEWS.find(([each]) => each.test(path)) ?? [];
  const page = h("div", { "aria-busy": "true" }, h("p.faint", {}, "Loading…"));
  main.style.minHeight = kept ? `${main.offsetHeight}px` : "";
  main.replaceChildren(page);
  main.focus({ preventScroll: true });
  if (!kept) scrollTo(0, 0);
  try {
    if (!view) throw new Error("There is no such page.");
    await view({ page, signal, choices }, ...path.match(pattern).slice(1));
    if (kept) page.querySelector(`[name="${kept}"]`)?.focus({ preventScroll: true });
  } catch (error) {
    if (!signal.aborted) page.replaceChildren(error.problem?.status === 401 ? keyForm() : trouble(error));
    page.querySelector("input")?.focus();
  }
  page.ariaBusy = "false";
}

function keyForm() {
  const input = h("input", { type: "password", required: true, autocomplete: "off", size: 40 });
  const onsubmit = (event) => {
    event.preventDefault();
    setKey(input.value);
    open();
  };
  return h(
    "section.card",
    {},
    h("h1", {}, "This service needs a key"),
    h("p", {}, hasKey() ? "That key was not accepted." : "It is kept in this tab, until you close it."),
    h("form.row", { onsubmit }, h("label", {}, "API key", input), h("button.primary", {}, "Open")),
  );
}

function trouble(error) {
  const message = error instanceof TypeError ? "The service does not answer." : error.message;
  const ways = h("div.row", {}, h("button", { onclick: () => open() }, "Try again"), h("a", { href: "#/" }, "All jobs"));
  return h("section.card.bad", { role: "alert" }, h("h1", {}, "That did not work"), h("p.lead", {}, prose(message)), ways);
}

addEventListener("hashchange", () => open());
addEventListener("reopen", ({ detail }) => open(detail));
open();
