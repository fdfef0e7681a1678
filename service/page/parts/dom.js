// Builds elements. A string always becomes text, never markup.

import { choose, reopen } from "../address.js";
import { count } from "./words.js";

function filled(element, classes, attributes, children) {
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  fill(element, children);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(9).filter((child) => child !== false && child != null && child !== ""));
}

export function h(spec, attributes = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  return filled(document.createElement(tag), classes, attributes, children);
}

export function svg(spec, attributes = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, attributes, children);
}

// Isolated, so that a right-to-left name does not reorder what stands beside it.
export const name = (text) => h("bdi", {}, text);
export const card = (title, ...children) => h("section.card", {}, h("h2", {}, title), children);
export const badge = (word) => word && h(`span.badge.${word}`, {}, word.replace("_", " "));
export const prose = (text) => text.split(/`([\w.]+)`/).map((piece, at) => (at % 2 ? h("code", {}, piece) : piece));

export function heading(title, trail, details, actions) {
  document.title = `${title} · Lanewise`;
  const links = trail.map(([text, href]) => [h("a", { href }, name(text)), " / "]);
  return h(
    "div.row.spread",
    {},
    h("div", {}, h("div.faint", {}, links), h("div.row", {}, h("h1", {}, name(title)), details)),
    h("div.row", {}, actions),
  );
}

// `options` are pairs of value and text. The choice goes into the address under `key`.
export function picker(label, key, options, chosen, onPick) {
  const onchange = ({ target }) => {
    if (key) choose(key, target.value);
    onPick(target.value);
  };
  const items = options.map(([value, text]) => h("option", { value, selected: value === chosen }, text));
  return h("label", {}, label, h("select", { onchange, name: key }, items));
}

// One whose choice opens the view anew. `resets` are the choices that then no longer hold.
export function switcher(label, key, options, chosen, resets = {}) {
  return picker(label, key, options, chosen, (value) => reopen({ ...resets, [key]: value }, key));
}

export const asOptions = (ids) => ids.map((id) => [id, id]);

// Links to views that belong together. Each is a text, an address and whether it is this one.
export const tabs = (label, links) =>
  h("nav.tabs", { "aria-label": label }, links.map(([text, href, isCurrent]) => h("a", { href, "aria-current": isCurrent && "page" }, text)));

export const titled = (title, controls, ...rest) =>
  h("section.card", {}, h("div.row.spread", {}, h("h2", {}, title), h("div.row", {}, controls)), rest);

// One large figure. `tone` is good, warn or bad.
export const figure = (title, value, tone, ...more) =>
  h(tone ? `dl.card.tile.${tone}` : "dl.card.tile", {}, h("dt.faint", {}, title), h("dd.figure", {}, value), more.filter(Boolean).map((each) => h("dd.faint", {}, each)));

// A button that shows why its work failed.
export function action(text, work, spec = "button", attributes = {}) {
  const note = h("span.worse", { role: "alert", hidden: true });
  async function onclick({ currentTarget: button }) {
    button.disabled = note.hidden = true;
    await work().catch((error) => Object.assign(note, { textContent: error.message, hidden: false }));
    Object.assign(button, { disabled: false });
  }
  return [h(spec, { onclick, ...attributes }, text), note];
}

// Each line is a label, a length from 0 to 1, a figure and perhaps a class.
export function bars(lines) {
  const cells = lines.map(([label, length, text, kind]) => {
    const bar = h(kind ? `div.bar.${kind}` : "div.bar");
    bar.style.width = `${100 * Math.min(1, length)}%`;
    return [name(label), h("div.track", {}, bar), h("span.number", {}, text)];
  });
  return h("div.bars", {}, cells);
}

// Doubts stand open, since they may make the plan wrong.
export function warnings(all) {
  const items = (list) => h("ul", {}, list.map((each) => h("li", {}, prose(each.message), " ", h("span.faint", {}, place(each)))));
  const [doubts, others] = [all.filter(({ doubt }) => doubt), all.filter(({ doubt }) => !doubt)];
  return [
    doubts.length > 0 && h("section.card.warn", {}, h("h2", {}, `${count(doubts.length, "doubt")} about the input`), items(doubts)),
    others.length > 0 && h("details.card.warn", {}, h("summary", {}, count(others.length, "warning")), items(others)),
  ];
}

export const place = ({ file, sheet, cell, pointer }) => [file, sheet, cell ?? pointer].filter(Boolean).join(" · ");
