// The Bar tab: alternatives, trees and events.

import { byId, element, picture } from "./dom.js";

export function show(bar, onPin) {
  byId("bar-view").hidden = !bar;
  if (!bar) return;
  showAlternatives(bar, onPin);
  byId("meter").textContent = bar.meter;
  byId("tree-remark").textContent = bar.pinned ? "by the style; the pin takes its place" : "";
  showTree(byId("specified"), bar.specified);
  const row = rowsOf(bar.extended) + 0.2;
  showTree(byId("extended"), [...bar.extended, ...bar.events.map((event) => eventBox(event, row))]);
  byId("events").replaceChildren(...bar.events.map(eventRow));
}

function showAlternatives({ alternatives, pinned }, onPin) {
  const list = byId("alternatives");
  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  const cards = alternatives.map((each, index) => card(each, index + 1, each.notation === pinned, onPin));
  list.replaceChildren(...cards.map((button) => element("li", {}, button)));
  cards[focused]?.focus({ preventScroll: true });
}

function card({ notation, cost, costs, picture: source, simplified }, rank, isPinned, onPin) {
  const why = Object.entries(costs).filter(([, amount]) => amount).map((entry) => entry.join(" "));
  const remark = simplified && `Drawn simplified: ${simplified}`;
  const properties = {
    ariaPressed: String(isPinned),
    ariaLabel: `${notation}, cost ${cost}`,
    title: [why.join(" + "), remark, isPinned ? "Remove the pin" : "Pin this spelling"].filter(Boolean).join("\n"),
    onclick: () => onPin(isPinned ? "" : notation),
  };
  const heading = element(
    "span",
    { className: "heading" },
    element("b", {}, isPinned ? `${rank} · pinned` : String(rank)),
    element("span", { className: "hint" }, `${simplified ? "simplified · " : ""}cost ${cost}`),
  );
  return element("button", properties, heading, picture(source), element("code", {}, notation));
}

const rowsOf = (boxes) => boxes.reduce((rows, { row }) => Math.max(rows, row + 1), 0);

function eventBox({ left, width, onset, duration, sound }, row) {
  return { row, left, width, start: onset, length: duration, kind: sound === "rest" ? "event silent" : "event" };
}

function showTree(view, boxes) {
  view.style.setProperty("--rows", rowsOf(boxes));
  view.replaceChildren(...boxes.map(node));
}

function node({ row, left, width, start, length, kind, covers = "", ratio = "" }) {
  const properties = { className: `node ${kind} ${covers}`, title: `${ratio} ${length} from ${start}`.trim() };
  const box = element("div", properties, element("span", {}, ratio || length));
  Object.entries({ row, left, width }).forEach(([name, value]) => box.style.setProperty(`--${name}`, value));
  return box;
}

function eventRow({ onset, duration, sound, tiedIn, tiedOut }) {
  const cells = [onset, `${tiedIn ? "~" : ""}${duration}${tiedOut ? "~" : ""}`, sound];
  return element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
}
