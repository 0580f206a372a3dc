// The dialog that mends a MusicXML score. It works on the file itself, not on the text in the editor.

import { ask, coalesced } from "./api.js";
import { byId, element } from "./dom.js";
import * as files from "./files.js";

const SCORE = /\.(musicxml|mxl|xml)$/i;
const dialog = byId("respelling");

let score = null; // the file that was last opened
let mended = null; // its new bytes, in Base64
let styleQuery;

/** Remembers a score that is opened, and says whether the dialog has taken the file for itself. */
export function offer(file) {
  if (dialog.open || SCORE.test(file.name)) score = file;
  if (dialog.open) refresh();
  return dialog.open;
}

export function start(style) {
  styleQuery = style;
  byId("respell").addEventListener("click", () => {
    dialog.showModal();
    refresh();
  });
  byId("respell-open").addEventListener("click", () => byId("file").click());
  byId("respell-all").addEventListener("change", refresh);
  byId("respell-close").addEventListener("click", () => dialog.close());
  byId("respell-save").addEventListener("click", () => {
    const [, stem, suffix = ".musicxml"] = score.name.match(/^(.*?)(\.\w+)?$/s);
    files.save(files.bytesOf(mended), `${stem} respelled`, suffix);
  });
}

const refresh = coalesced(async () => {
  if (!score) return;
  const [file, all] = [score, byId("respell-all").checked];
  show(`Respelling ${file.name}…`, null, []);
  const asked = { ...styleQuery(), name: file.name, data: await files.encoded(file), all };
  const { result, messages } = await ask("respell", asked);
  if (file === score) show(summary(file.name, result), result, messages);
});

function summary(name, result) {
  if (!result) return `${name} cannot be respelled.`;
  const { count, changes } = result;
  if (!count) return `${name} needs no change.`;
  const listed = changes.length < count ? `, of which the first ${changes.length} are listed` : "";
  return `${name}: ${count} ${count === 1 ? "change" : "changes"}${listed}.`;
}

function show(words, result, messages) {
  mended = result?.data;
  byId("respell-summary").textContent = words;
  byId("respell-messages").replaceChildren(...messages.map(message));
  byId("respell-changes").replaceChildren(...(result?.changes ?? []).map(row));
  byId("respell-list").hidden = !result?.count;
  byId("respell-save").disabled = !result;
}

const message = ({ problem, remedy }) => element("li", {}, [problem, remedy].filter(Boolean).join(". "));

function row({ bar, part, voice, faults, before, after }) {
  const cell = (...content) => element("td", {}, ...content);
  const spellings = cell(element("code", { className: "hint" }, before), element("code", {}, after));
  return element("tr", {}, cell(bar), cell(`${part}, ${voice}`), cell(faults.join("; ")), spellings);
}
