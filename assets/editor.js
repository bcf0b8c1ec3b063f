// The query editor's conveniences. Queries run without them.

import { complete } from "./completion.js";
import { offerNetwork } from "./network.js";

/**
 * Selects the line where an error was found.
 * @param {HTMLTextAreaElement} editor
 * @param {number} line from 1
 */
function select(editor, line) {
  const lines = editor.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  editor.focus();
  editor.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
}

const editor = document.querySelector("textarea");
if (editor?.dataset.vocabulary) {
  complete(editor, JSON.parse(editor.dataset.vocabulary));
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.form?.requestSubmit();
  });
  document.getElementById("keys")?.removeAttribute("hidden");
  if (editor.dataset.errorLine) select(editor, Number(editor.dataset.errorLine));
}
for (const details of document.querySelectorAll("details")) {
  if (details.dataset.network) offerNetwork(details, JSON.parse(details.dataset.network));
}
