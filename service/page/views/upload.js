// A planner's own files: what was found in them, the mapping to correct and to copy, and then the job.

import { jobAddress } from "../address.js";
import { post } from "../api.js";
import { action, card, fill, h, heading, place, prose, titled, warnings } from "../parts/dom.js";
import { sheetCard, vocabulary } from "../parts/mapping.js";
import { chosen, dropZone } from "../parts/new_job.js";
import { column, table } from "../parts/table.js";
import { count } from "../parts/words.js";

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

// An open question is left out, so that the service asks it again.
const withoutNulls = (value) => JSON.parse(JSON.stringify(value, (_, each) => each ?? undefined));

export async function uploadView({ page, signal }) {
  const [verdict, sheets, mapping] = [h("div.stack", { "aria-live": "polite" }), h("div.columns"), h("div.stack")];
  const known = await vocabulary(signal);
  let latest;

  // `sent` has the files, the mapping that the planner has settled so far, and other settings.
  async function check(sent) {
    const form = new FormData();
    sent.uploads.forEach((file) => form.append(partName(file), file));
    Object.entries({ ...sent.settings, ...(sent.files && { files: JSON.stringify(sent.files) }) }).forEach((setting) => form.append(...setting));
    latest = sent;
    verdict.ariaBusy = "true";
    if (!verdict.firstChild) fill(verdict, h("p.faint", {}, "Reading…"));
    const answer = await post("/v1/validate", form).catch((error) => error.problem ?? { detail: "The service does not answer." });
    if (latest !== sent) return;
    const files = answer.files ?? sent.files ?? {};
    const change = (alter) => {
      const own = structuredClone(files);
      alter(own);
      check({ ...sent, files: withoutNulls(own) });
    };
    const remedy = (setting, value) =>
      setting.startsWith("files.") ? change((own) => (own[setting.slice(6)] = value)) : check({ ...sent, settings: { ...sent.settings, [setting]: value } });
    const isProposed = JSON.stringify(withoutNulls(files)) !== JSON.stringify(sent.files ?? {});
    const focused = [...sheets.querySelectorAll("select")].indexOf(document.activeElement);
    fill(verdict, answer.size ? ready(answer, form) : refusal(answer, remedy, isProposed && (() => change(() => {}))));
    fill(sheets, (answer.found ?? []).map((sheet) => sheetCard(sheet, files, known, change)));
    fill(mapping, answer.found && mappingCard(files));
    sheets.querySelectorAll("select")[focused]?.focus();
    verdict.ariaBusy = "false";
  }

  const take = (uploads) => uploads.length && check({ uploads, settings: {} });
  fill(page, heading("Upload", [["Jobs", "#/"]]), verdict, sheets, mapping, card("Your files", dropZone(take, signal)));
  await take(chosen.files.splice(0));
}

function ready({ size, warnings: all }, form) {
  const sizes = ["site", "lane", "product", "period"].filter((key) => size[`${key}s`] > (key === "site" || key === "lane" ? 0 : 1)).map((key) => count(size[`${key}s`], key));
  const plan = async () => location.assign(jobAddress((await post("/v1/jobs", form)).id));
  const text = `${[count(size.rows, "row"), ...sizes].join(", ")}. Look over how they were taken, and correct what is wrong.`;
  return [h("section.card.good", {}, h("div.row.spread", {}, h("div", {}, h("h2", {}, "Ready to plan"), h("p", {}, text)), h("div.row", {}, action("Plan it", plan, "button.primary")))), warnings(all)];
}

function refusal({ errors: faults, total, detail }, remedy, takeProposal) {
  if (!faults) return h("section.card.bad", {}, h("h2", {}, "The files were not accepted"), h("p", {}, prose(detail)));
  const remedies = Object.entries(REMEDIES)
    .filter(([setting]) => faults.some(({ message }) => message.includes(setting)))
    .flatMap(([setting, answers]) => Object.entries(answers).map(([value, text]) => h("button", { onclick: () => remedy(setting, value) }, text)));
  const columns = [{ title: "Where", value: place }, column("message", { title: "What is wrong", show: ({ message }) => prose(message) })];
  return h(
    "section.card.bad",
    {},
    h("h2", {}, `The input has ${count(total, "fault")}`),
    table(columns, faults, 10),
    h("div.row", {}, takeProposal && h("button.primary", { onclick: takeProposal }, "Use the mapping shown"), remedies),
  );
}

function mappingCard(files) {
  const text = JSON.stringify({ files }, null, 2);
  const [area, note] = [h("textarea", { readonly: true, rows: Math.min(12, text.split("\n").length), "aria-label": "The mapping" }, text), h("span.faint", { role: "status" })];
  const copy = async () => {
    area.select();
    // A browser lends its clipboard only to a page that came over HTTPS, or from this machine.
    await navigator.clipboard?.writeText(text);
    note.textContent = navigator.clipboard ? "Copied." : "It is selected. Copy it with the keyboard.";
  };
  const advice = prose("Save it as `request.json` beside the files, or post it as the part `request`. Exports of this shape are then read the same way each night.");
  return titled("The mapping, for the nightly job", [note, action("Copy", copy)], h("p.faint", {}, advice), area);
}
