// Conveniences only: every page works without this script.

/** @typedef {{label: string, page: string, matched: {name: string, kind: string}}} Hit */

const PAUSE_MS = 120;

/**
 * @param {Hit} hit
 * @param {string} id
 * @returns {HTMLLIElement}
 */
function suggestion(hit, id) {
  const link = document.createElement("a");
  link.href = hit.page;
  link.tabIndex = -1;
  link.textContent = hit.label;
  if (hit.matched.name !== hit.label) {
    link.appendChild(document.createElement("small")).textContent = hit.matched.name;
  }
  const item = document.createElement("li");
  item.id = id;
  item.role = "option";
  item.append(link);
  return item;
}

/**
 * Makes a search box a combobox that offers names while one types.
 * @param {HTMLInputElement} input
 * @param {string} endpoint
 */
function suggest(input, endpoint) {
  const list = document.createElement("ul");
  list.id = `${input.id}-suggestions`;
  list.className = "suggestions";
  list.role = "listbox";
  input.after(list);
  input.role = "combobox";
  input.autocomplete = "off";
  input.ariaAutoComplete = "list";
  input.setAttribute("aria-controls", list.id);
  let chosen = -1;
  let timer = 0;
  let request = new AbortController();

  /** @param {number} index */
  function choose(index) {
    chosen = index;
    [...list.children].forEach((item, at) => (item.ariaSelected = String(at === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  /** @param {Hit[]} hits */
  function show(hits) {
    list.replaceChildren(...hits.map((hit, at) => suggestion(hit, `${list.id}-${at}`)));
    list.hidden = hits.length === 0;
    input.ariaExpanded = String(!list.hidden);
    choose(-1);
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

  input.addEventListener("input", () => {
    cancel();
    if (input.value.trim().length < 2) show([]);
    else timer = setTimeout(ask, PAUSE_MS);
  });
  input.addEventListener("keydown", (event) => {
    if (list.hidden) return;
    const places = list.children.length + 1;
    if (event.key === "ArrowDown") choose(((chosen + 2) % places) - 1);
    else if (event.key === "ArrowUp") choose(((chosen + places) % places) - 1);
    else if (event.key === "Escape") close();
    else if (event.key === "Enter" && chosen >= 0) list.children[chosen].querySelector("a")?.click();
    else return;
    event.preventDefault();
  });
  input.addEventListener("blur", close);
  // Keeps the focus in the box, so that the list outlives the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  close();
}

/**
 * Runs the query on Ctrl+Enter, and puts the caret where an error was found.
 * @param {HTMLTextAreaElement} editor
 */
function edit(editor) {
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.form?.requestSubmit();
  });
  const line = Number(editor.dataset.errorLine);
  if (line) {
    const lines = editor.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    editor.focus();
    editor.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
  }
}

for (const input of document.querySelectorAll("input")) {
  if (input.dataset.suggest) suggest(input, input.dataset.suggest);
}
document.querySelectorAll("textarea").forEach(edit);
