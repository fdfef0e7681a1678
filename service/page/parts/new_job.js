// Choosing files, or an example.

import { jobAddress } from "../address.js";
import { call, download, get, postJson } from "../api.js";
import { action, card, h } from "./dom.js";
import { capital } from "./words.js";

// On their way to the view that checks them.
export const chosen = { files: [] };

export async function newJobCards(signal) {
  const examples = (await get("/examples", signal)).map(({ id, name }) => {
    const submit = async () => location.assign(jobAddress((await postJson("/v1/jobs", await (await call(`/examples/${id}.json`)).json())).id));
    return action(capital(id.replaceAll("-", " ")), submit, "button", { title: name });
  });
  const check = (files) => {
    chosen.files = files;
    location.assign("#/upload");
  };
  return h("div.columns", {}, card("New job", dropZone(check, signal)), card("Or try an example", h("div.row", {}, examples)));
}

export function dropZone(submit, signal) {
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
