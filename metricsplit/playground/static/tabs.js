// The tabs. The arrow keys move between them.

import { byId } from "./dom.js";

const tabs = [...document.querySelectorAll("[role=tab]")];
const panelOf = (tab) => tab.getAttribute("aria-controls");

export const current = () => panelOf(tabs.find((tab) => tab.ariaSelected === "true"));

export function start(onChange) {
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => {
      open(tab);
      onChange();
    });
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const neighbour = step && tabs.at((index + step) % tabs.length);
      neighbour?.focus();
      neighbour?.click();
    });
  });
  open(tabs[0]);
}

function open(chosen) {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(panelOf(tab)).hidden = tab !== chosen;
  }
}
