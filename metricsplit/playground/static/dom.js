// Building the page. Strings always become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** A picture from the server, less anything in it that could act or link. */
export function picture(source) {
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  svg.querySelectorAll("script, foreignObject, title").forEach((node) => node.remove());
  svg.querySelectorAll("a").forEach((link) => link.replaceWith(...link.childNodes));
  if (!svg.hasAttribute("viewBox")) {
    svg.setAttribute("viewBox", `0 0 ${svg.width.baseVal.value} ${svg.height.baseVal.value}`);
  }
  return svg;
}

/** Fills a popover with one button for each item, and keeps it under the button that opens it. */
export function menu(id, items) {
  const popover = byId(id);
  for (const { label, hint = "", choose } of items) {
    const onclick = () => {
      popover.hidePopover();
      choose();
    };
    popover.append(element("button", { onclick }, label, " ", element("span", { className: "hint" }, hint)));
  }
  popover.addEventListener("beforetoggle", () => {
    const { left, right, bottom } = byId(`${id}-button`).getBoundingClientRect();
    const side = left < innerWidth / 2 ? { left: `${left}px` } : { right: `${innerWidth - right}px` };
    Object.assign(popover.style, { left: "", right: "", top: `${bottom + 4}px`, ...side });
  });
}
