// Builds elements. A string always becomes text, never markup.

import { choose } from "../address.js";
import { amount, count } from "./words.js";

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
  element.replaceChildren(...children.flat(9).filter((child) => child !== false && child != null));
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
  return h("label", {}, label, h("select", { onchange }, items));
}

// A button that shows why its work failed.
export function action(text, work, spec = "button") {
  const note = h("span.worse", { role: "alert", hidden: true });
  async function onclick({ currentTarget: button }) {
    button.disabled = note.hidden = true;
    await work().catch((error) => Object.assign(note, { textContent: error.message, hidden: false }));
    button.disabled = false;
  }
  return [h(spec, { onclick }, text), note];
}

// Each line is a label, a length from 0 to 1, a figure and perhaps a class.
export function bars(lines) {
  const cells = lines.map(([label, length, figure, kind]) => {
    const bar = h(kind ? `div.bar.${kind}` : "div.bar");
    bar.style.width = `${100 * Math.min(1, length)}%`;
    return [name(label), h("div.track", {}, bar), h("span.number", {}, figure)];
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

export function undelivered({ metrics: { shortage }, delivered }, where) {
  if (!shortage || delivered === undefined) return null;
  const text = `${amount(shortage)} of ${amount(shortage + delivered)} units are not delivered`;
  return h("section.card.bad", {}, h("h2", {}, text), where && h("p", {}, where));
}

export const place = ({ file, sheet, cell, pointer }) => [file, sheet, cell ?? pointer].filter(Boolean).join(" · ");
