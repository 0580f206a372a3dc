// Files in and out of the page. They travel in Base64.

import { byId, element } from "./dom.js";

const LABELS = {
  ly: "LilyPond",
  musicxml: "MusicXML",
  mxl: "Compressed MusicXML",
  pdf: "PDF",
  svg: "SVG",
  png: "PNG",
  midi: "MIDI",
  rhy: "Normalized rhythm",
  text: "Text notation",
  json: "JSON",
};
const ENOUGH_TO_REFUSE = 4 * 2 ** 20; // bytes; there is no need to read more of a file that is too large

/** The formats with their labels: ours in order of use, then those of other packages. */
export function labelled(formats) {
  const ordered = new Set([...Object.keys(LABELS).filter((name) => formats.includes(name)), ...formats]);
  return [...ordered].map((format) => [format, LABELS[format] ?? format]);
}

export const bytesOf = (data) => Uint8Array.from(atob(data), (character) => character.charCodeAt(0));
export const textOf = (data) => new TextDecoder().decode(bytesOf(data));

export async function encoded(file) {
  const bytes = new Uint8Array(await file.slice(0, ENOUGH_TO_REFUSE).arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function save(content, title, suffix) {
  const stem = title.toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "rhythm";
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: stem + suffix }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function accept(onFile) {
  const input = byId("file");
  byId("open").addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    if (input.files.length) onFile(input.files[0]);
    input.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") onFile(event.dataTransfer.files[0]);
    });
  }
}
