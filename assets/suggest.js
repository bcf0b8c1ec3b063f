// Makes a search box a combobox that offers names while one types.

import { Listbox } from "./listbox.js";

/** @typedef {{label: string, description?: string, page: string, matched: {name: string, kind: string}}} Hit */

const PAUSE_MS = 120;

/** @param {Hit} hit */
function suggestion(hit) {
  const link = document.createElement("a");
  link.href = hit.page;
  link.tabIndex = -1;
  link.textContent = hit.label;
  if (hit.matched.name !== hit.label) {
    link.appendChild(document.createElement("small")).textContent = hit.matched.name;
  }
  if (hit.description) link.appendChild(document.createElement("small")).textContent = hit.description;
  return link;
}

/**
 * @param {HTMLInputElement} input
 * @param {string} endpoint
 */
export function suggest(input, endpoint) {
  const box = new Listbox(input, close);
  let timer = 0;
  let request = new AbortController();

  /** @param {Hit[]} hits */
  function show(hits) {
    box.show(hits.map(suggestion));
    input.ariaExpanded = String(box.isOpen);
  }

  function cancel() {
    clearTimeout(timer);
    request.abort();
  }

  function close() {
    cancel();
    show([]);
  }

  function ask() {
    request = new AbortController();
    const query = new URLSearchParams({ q: input.value, limit: "8", format: "json" });
    fetch(`${endpoint}?${query}`, { signal: request.signal })
      .then((reply) => reply.json())
      .then((found) => show(found.results))
      // The form still works, and says what is wrong when it is sent.
      .catch(() => undefined);
  }

  input.role = "combobox";
  input.addEventListener("input", () => {
    cancel();
    if (input.value.trim().length < 2) show([]);
    else timer = setTimeout(ask, PAUSE_MS);
  });
  input.addEventListener("keydown", (event) => box.steer(event));
  close();
}
