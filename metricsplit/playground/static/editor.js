// The editor: a text area over a backdrop that shows line numbers and marks. Lines and columns count from 1.

import { byId, element } from "./dom.js";

const area = byId("text");
let marks = [];

export const text = () => area.value;

export function start(initial, { onChange, onCursor }) {
  area.value = initial;
  area.setSelectionRange(0, 0);
  paint();
  area.addEventListener("input", () => {
    paint();
    onChange();
  });
  for (const type of ["keyup", "click"]) area.addEventListener(type, onCursor);
}

/** Replaces what differs, as one edit that Ctrl+Z undoes. */
export function replace(wanted) {
  const old = area.value;
  if (wanted === old) return;
  const [before, after] = [[...old], [...wanted]];
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && before[head] === after[head]) head++;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const units = (count) => before.slice(0, count).join("").length;
  const focused = document.activeElement;
  area.focus({ preventScroll: true });
  area.setSelectionRange(units(head), units(before.length - tail));
  // Only this old command keeps the undo history.
  document.execCommand("insertText", false, after.slice(head, after.length - tail).join(""));
  if (area.value !== wanted) {
    area.value = wanted;
    area.dispatchEvent(new Event("input"));
  }
  area.blur();
  focused?.focus({ preventScroll: true });
}

export function rewind() {
  area.setSelectionRange(0, 0);
  byId("editor").scrollTop = 0;
}

export function cursor() {
  const lines = area.value.slice(0, area.selectionStart).split("\n");
  return { line: lines.length, column: [...lines.at(-1)].length + 1 };
}

export function goTo({ line, column }) {
  const lines = area.value.split("\n").slice(0, line);
  const index = [...lines.slice(0, -1), [...lines.at(-1)].slice(0, column - 1).join("")].join("\n").length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(index, index);
  byId("backdrop").children[line - 1]?.scrollIntoView({ block: "nearest" });
}

export function mark(messages) {
  marks = messages;
  paint();
}

function paint() {
  const rows = document.createDocumentFragment();
  area.value.split("\n").forEach((line, index) => {
    const message = marks.find((each) => each.line === index + 1);
    rows.append(element("div", {}, ...(message ? marked(line, message) : [line])));
  });
  byId("backdrop").replaceChildren(rows);
}

function marked(line, { column, kind }) {
  const before = [...line].slice(0, column - 1).join("");
  const [, word, after] = line.slice(before.length).match(/^(\S+|\s?)(.*)$/s);
  return [before, element("mark", { className: kind }, word || " "), after];
}
