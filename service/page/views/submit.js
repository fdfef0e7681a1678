// Posting files or an example.

import { jobAddress } from "../address.js";
import { call, download, get, post } from "../api.js";
import { action, card, fill, h, place, prose } from "../parts/dom.js";
import { column, table } from "../parts/table.js";
import { capital, count } from "../parts/words.js";

const WORKBOOKS = Object.fromEntries(["xlsx", "xlsm", "xlsb", "xls", "ods"].map((ending) => [ending, "workbook"]));
const PARTS = { json: "request", zip: "archive", mps: "model", lp: "model", ...WORKBOOKS };
// What a fault's message may ask for, and the answers to offer.
const REMEDIES = {
  "files.extra_columns": { ignore: "Ignore extra columns" },
  "files.extra_sheets": { ignore: "Ignore extra sheets" },
  "files.decimal": { ".": "1.5 is one and a half", ",": "1,5 is one and a half" },
  "files.dates": { day_first: "Days come first", month_first: "Months come first" },
  "uncertainty.unordered": { sort: "Sort the corners" },
};

function partName(file) {
  const pieces = file.name.replace(/\.gz$/i, "").split(".");
  return PARTS[pieces.at(-1).toLowerCase()] ?? pieces[0];
}

export async function submitCards(signal) {
  const outcome = h("div.stack", { "aria-live": "polite" });

  async function submit(files, settings = {}) {
    const form = new FormData();
    files.forEach((file) => form.append(partName(file), file));
    Object.entries(settings).forEach((setting) => form.append(...setting));
    fill(outcome, h("p.faint", {}, "Sending…"));
    try {
      location.assign(jobAddress((await post("/v1/jobs", form)).id));
    } catch (error) {
      fill(outcome, refusal(error, (more) => submit(files, { ...settings, ...more })));
    }
  }

  const examples = (await get("/examples", signal)).map(({ id, name }) => {
    const load = async () => submit([new File([await (await call(`/examples/${id}.json`)).blob()], `${id}.json`)]);
    return h("button", { onclick: load, title: name }, capital(id.replaceAll("-", " ")));
  });
  const cards = h("div.columns", {}, card("New job", dropZone(submit, signal)), card("Or try an example", h("div.row", {}, examples)));
  return [cards, outcome];
}

function dropZone(submit, signal) {
  const input = h("input", { type: "file", multiple: true, hidden: true });
  input.onchange = () => {
    submit([...input.files]);
    input.value = "";
  };
  const zone = h(
    "div.drop",
    {},
    h("p", {}, "Drop a JSON request, workbooks, CSV files or a zip of them."),
    h(
      "div.row",
      {},
      h("button.primary", { onclick: () => input.click() }, "Choose files"),
      action("Get a template", () => download("/v1/template.xlsx", "template.xlsx")),
    ),
    input,
  );
  // Anywhere on the page: beside the zone, the browser would open the file in place of the page.
  for (const type of ["dragover", "dragleave", "drop"]) {
    const handle = (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop" && event.dataTransfer.files.length) submit([...event.dataTransfer.files]);
    };
    addEventListener(type, handle, { signal });
  }
  return zone;
}

function refusal(error, again) {
  const faults = error.problem?.errors;
  if (!faults) return h("section.card.bad", {}, h("h2", {}, "The job was not accepted"), h("p", {}, prose(error.message)));
  const remedies = Object.entries(REMEDIES)
    .filter(([setting]) => faults.some(({ message }) => message.includes(setting)))
    .flatMap(([setting, answers]) =>
      Object.entries(answers).map(([value, text]) => h("button", { onclick: () => again({ [setting]: value }) }, text)),
    );
  const columns = [{ title: "Where", value: place }, column("message", { title: "What is wrong", show: ({ message }) => prose(message) })];
  return h(
    "section.card.bad",
    {},
    h("h2", {}, `The input has ${count(error.problem.total, "fault")}`),
    table(columns, faults, 10),
    remedies.length > 0 && h("div.row", {}, "Send it again:", remedies),
  );
}
