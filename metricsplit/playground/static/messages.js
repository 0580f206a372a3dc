// The list of messages. Each activity has its own, which last until it speaks again.

import { byId, element } from "./dom.js";
import * as editor from "./editor.js";

const EDITOR = "<editor>";
const byActivity = new Map();

export function report(activity, messages) {
  byActivity.set(activity, messages);
  const all = [...byActivity.values()].flat();
  const distinct = [...new Map(all.map((message) => [JSON.stringify(message), message])).values()];
  byId("messages").replaceChildren(...distinct.map(item));
  editor.mark(distinct.filter(isInEditor));
}

const isInEditor = ({ file, line }) => file === EDITOR && line;

function item(message) {
  const { kind, problem, remedy, file, line, column } = message;
  const label = kind === "error" ? "Error" : "Warning";
  const where = [file === EDITOR ? "" : file, line, column].filter(Boolean).join(":");
  const heading = isInEditor(message)
    ? element("button", { className: "link", onclick: () => editor.goTo(message) }, `${label} at ${where}`)
    : element("b", {}, where ? `${label} in ${where}` : label);
  return element("li", { className: kind }, heading, " ", problem, element("small", {}, remedy));
}
