// Opens the view that the address names.

import { current } from "./address.js";
import { hasKey, setKey } from "./api.js";
import { card, h, prose } from "./parts/dom.js";
import { compareView } from "./views/compare.js";
import { jobView } from "./views/job.js";
import { jobsView } from "./views/jobs.js";
import { planView } from "./views/plan.js";

const VIEWS = [
  [/^\/$/, jobsView],
  [/^\/jobs\/(\w+)$/, jobView],
  [/^\/jobs\/(\w+)\/plans\/([\w-]+)$/, planView],
  [/^\/jobs\/(\w+)\/plans\/([\w-]+)\/compare$/, compareView],
];
const main = document.querySelector("main");
let visit = new AbortController();

async function open() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const { path, choices } = current();
  const [pattern, view] = VIEWS.find(([pattern]) => pattern.test(path)) ?? [];
  const page = h("div", {}, h("p.faint", {}, "Loading…"));
  main.replaceChildren(page);
  main.focus();
  scrollTo(0, 0);
  try {
    if (!view) throw new Error("There is no such page.");
    await view({ page, signal, choices }, ...path.match(pattern).slice(1));
  } catch (error) {
    if (!signal.aborted) page.replaceChildren(error.problem?.status === 401 ? keyForm() : trouble(error));
    page.querySelector("input")?.focus();
  }
}

function keyForm() {
  const input = h("input", { type: "password", required: true, autocomplete: "off", size: 40 });
  const onsubmit = (event) => {
    event.preventDefault();
    setKey(input.value);
    open();
  };
  return card(
    "This service needs a key",
    h("p", {}, hasKey() ? "That key was not accepted." : "It is kept in this tab, until you close it."),
    h("form.row", { onsubmit }, h("label", {}, "API key", input), h("button.primary", {}, "Open")),
  );
}

function trouble(error) {
  const message = error instanceof TypeError ? "The service does not answer." : error.message;
  const ways = h("div.row", {}, h("button", { onclick: open }, "Try again"), h("a", { href: "#/" }, "All jobs"));
  return h("section.card.bad", { role: "alert" }, h("p.lead", {}, prose(message)), ways);
}

addEventListener("hashchange", open);
open();
