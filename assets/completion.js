// Offers terms at the caret of the query editor.

import { Listbox } from "./listbox.js";
import { completionsFor } from "./terms.js";

/**
 * Puts the list under the end of a text. The editor's lines do not wrap.
 * @param {HTMLElement} list
 * @param {HTMLTextAreaElement} editor
 * @param {string} text
 */
function placeAfter(list, editor, text) {
  const style = getComputedStyle(editor);
  const pen = document.createElement("canvas").getContext("2d");
  if (pen) pen.font = `${style.fontSize} ${style.fontFamily}`;
  const lines = text.split("\n");
  const width = pen?.measureText(lines[lines.length - 1].replaceAll("\t", "  ")).width ?? 0;
  const left = Math.min(width - editor.scrollLeft, editor.offsetWidth - list.offsetWidth);
  const top = parseFloat(style.paddingTop) + lines.length * parseFloat(style.lineHeight) - editor.scrollTop;
  list.style.left = `${editor.offsetLeft + Math.max(left, 0)}px`;
  list.style.top = `${editor.offsetTop + Math.min(top, editor.offsetHeight) + 4}px`;
}

/**
 * @param {HTMLTextAreaElement} editor
 * @param {import("./terms.js").Vocabulary} vocabulary
 */
export function complete(editor, vocabulary) {
  const box = new Listbox(editor, close);
  const caption = editor.dataset.completions ?? "";
  box.list.ariaLabel = caption;
  // A text area cannot be a combobox, so a screen reader is told in words that the list is open.
  const status = document.createElement("span");
  status.className = "unseen";
  status.role = "status";
  box.list.after(status);
  editor.ariaHasPopup = "listbox";

  function close() {
    box.show([]);
    status.textContent = "";
  }

  /**
   * Replaces the whole word at the caret.
   * @param {number} start
   * @param {string} text
   */
  function insert(start, text) {
    const rest = editor.value.slice(editor.selectionEnd).match(/^[\w-]*/)?.[0] ?? "";
    editor.setSelectionRange(start, editor.selectionEnd + rest.length);
    // Only the command keeps the browser's history for Ctrl+Z.
    if (!document.execCommand("insertText", false, text)) {
      editor.setRangeText(text, start, editor.selectionEnd, "end");
    }
    if (text.endsWith(":")) offer(true);
    else close();
  }

  /** @param {boolean} isAsked */
  function offer(isAsked) {
    const before = editor.value.slice(0, editor.selectionStart);
    const { word, completions } = completionsFor(vocabulary, before, isAsked);
    if (completions.length === 0) return close();
    const start = before.length - word.length;
    const options = completions.map(({ text, hint }) => {
      const option = document.createElement("span");
      option.appendChild(document.createElement("code")).textContent = text;
      option.appendChild(document.createElement("small")).textContent = hint;
      option.addEventListener("click", () => insert(start, text));
      return option;
    });
    box.show(options);
    placeAfter(box.list, editor, before.slice(0, start));
    status.textContent = `${caption}: ${completions.length}`;
  }

  editor.addEventListener("input", () => offer(false));
  editor.addEventListener("pointerdown", close);
  editor.addEventListener("keydown", (event) => {
    if (event.key === " " && event.ctrlKey) {
      event.preventDefault();
      offer(true);
    } else if (event.key === "Tab" && !event.shiftKey && box.isOpen) {
      event.preventDefault();
      box.take(Math.max(box.chosen, 0));
    } else if (/^(ArrowLeft|ArrowRight|Home|End|PageUp|PageDown)$/.test(event.key)) {
      close();
    } else {
      box.steer(event);
    }
  });
}
