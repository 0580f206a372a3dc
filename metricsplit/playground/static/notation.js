// The picture of the score, with a target over each measure of each staff.

import { byId, picture } from "./dom.js";

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 380; // around the staff lines, in the picture's own units
const view = byId("notation");
let targets = [];

export const width = () => view.clientWidth;

export function show(source, simplified, onChoose) {
  view.replaceChildren(picture(source));
  byId("simplified").hidden = !simplified;
  byId("simplified").firstChild.textContent = `Exact, but drawn simplified: ${simplified}.`;
  // All are measured before any is added, which spares the browser a layout for each.
  const staves = [...view.querySelectorAll(".measure")].flatMap((node, measure) =>
    [...node.querySelectorAll(":scope > .staff")].map((staff, row) => ({ staff, measure, row, box: boxOf(staff) })),
  );
  targets = staves.map(({ staff, measure, row, box }) => {
    const rect = document.createElementNS(SVG, "rect");
    Object.entries({ ...box, class: "target", rx: 60 }).forEach(([name, value]) => rect.setAttribute(name, value));
    rect.addEventListener("click", () => onChoose(row, measure));
    staff.parentNode.append(rect);
    return { rect, measure, row };
  });
}

function boxOf(staff) {
  const lines = [...staff.querySelectorAll(":scope > path")].map((line) => line.getBBox());
  const [top, bottom = top] = lines.length ? [lines[0], lines.at(-1)] : [staff.getBBox()];
  const margin = lines.length === 1 ? 1.6 * MARGIN : MARGIN;
  return { x: top.x, y: top.y - margin, width: top.width, height: bottom.y - top.y + 2 * margin };
}

/** `row` counts the staves of all parts. */
export function showSelected(row, measure) {
  highlight("selected", (target) => target.row === row && target.measure === measure);
}

export function showPlaying(measure) {
  highlight("playing", (target) => target.measure === measure);
}

function highlight(name, isChosen) {
  for (const target of targets) target.rect.classList.toggle(name, isChosen(target));
  const chosen = targets.find(isChosen)?.rect.getBoundingClientRect();
  const frame = view.getBoundingClientRect();
  if (chosen && (chosen.top < frame.top || chosen.bottom > frame.bottom)) {
    view.scrollTop += chosen.top - frame.top - (frame.height - chosen.height) / 2;
  }
}
