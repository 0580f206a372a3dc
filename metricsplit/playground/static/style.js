// The Style tab: a control for every parameter that the server lists.

import { byId, element } from "./dom.js";
import { recall, remember } from "./memory.js";

const controls = new Map();
let settings = {};
let defaults = {};
let presets;
let onChange;

export const query = () => ({ preset: byId("preset").value, settings });

export function start(catalogue, listener) {
  presets = catalogue.presets;
  onChange = () => {
    remember("style", JSON.stringify(query()));
    listener();
  };
  byId("preset").append(...presets.map(({ name }) => new Option(name)));
  byId("preset").addEventListener("change", () => adopt({ preset: byId("preset").value, settings: {} }));
  byId("reset").addEventListener("click", () => adopt({ preset: byId("preset").value, settings: {} }));
  for (const [phase, parameters] of Map.groupBy(catalogue.parameters, ({ phase }) => phase)) {
    byId("parameters").append(element("fieldset", {}, element("legend", {}, phase), ...parameters.map(row)));
  }
  show(catalogue.defaults, catalogue.defaults);
  adopt(JSON.parse(recall("style")) ?? query());
}

export function adopt(style) {
  byId("preset").value = style.preset;
  byId("aim").textContent = presets.find(({ name }) => name === style.preset)?.aim ?? "";
  settings = style.settings;
  onChange();
}

/** `values` are in force; `standard` would be without the page's settings. */
export function show(values, standard) {
  defaults = standard;
  for (const [name, control] of controls) {
    control.parentNode.classList.toggle("changed", values[name] !== defaults[name]);
    if (control.type === "checkbox") control.checked = values[name] === "true";
    else if (control === document.activeElement) continue; // the user may be typing in it
    else control.value = values[name] === "auto" && control.type === "number" ? "" : values[name];
  }
}

function row(parameter) {
  const { name, help } = parameter;
  const control = Object.assign(controlFor(parameter), { id: `set-${name}`, onchange: () => change(name) });
  control.setAttribute("aria-describedby", `help-${name}`);
  controls.set(name, control);
  const label = element("label", { htmlFor: control.id }, name);
  const hint = element("span", { className: "hint", id: `help-${name}` }, help);
  return element("div", { className: "parameter" }, label, hint, control);
}

function controlFor({ kind, choices, bounds: [min, max] }) {
  switch (kind) {
    case "switch":
      return element("input", { type: "checkbox" });
    case "choice":
      return element("select", {}, ...choices.map((choice) => new Option(choice)));
    case "integer":
      return element("input", { type: "number", min, max });
    case "number":
      return element("input", { type: "number", min, max, step: "any", placeholder: "auto" });
    default:
      return element("input", { type: "text", spellcheck: false });
  }
}

function change(name) {
  const control = controls.get(name);
  const value = control.type === "checkbox" ? String(control.checked) : control.value;
  const { [name]: _, ...others } = settings;
  settings = value === "" || value === defaults[name] ? others : { ...others, [name]: value };
  onChange();
}
