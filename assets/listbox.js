// A list of options under a text field, which keeps the focus while the keys move in the list.

export class Listbox {
  /** The place of the chosen option, or -1. */
  chosen = -1;

  /**
   * @param {HTMLInputElement | HTMLTextAreaElement} field
   * @param {() => void} close what Escape does, and leaving the field
   */
  constructor(field, close) {
    this.field = field;
    this.list = document.createElement("ul");
    this.list.id = `${field.name}-suggestions`;
    this.list.className = "suggestions";
    this.list.role = "listbox";
    this.list.hidden = true;
    this.list.tabIndex = -1;
    // Keeps the focus in the field, so that the list outlives a click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
    field.after(this.list);
    field.autocomplete = "off";
    field.ariaAutoComplete = "list";
    field.setAttribute("aria-controls", this.list.id);
    field.onblur = close;
    this.close = close;
  }

  get isOpen() {
    return !this.list.hidden;
  }

  /** @param {HTMLElement[]} contents one for each option; none closes the list */
  show(contents) {
    const options = contents.map((content, at) => {
      const option = document.createElement("li");
      option.id = `${this.list.id}-${at}`;
      option.role = "option";
      option.append(content);
      return option;
    });
    this.list.replaceChildren(...options);
    this.list.hidden = options.length === 0;
    this.choose(-1);
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    [...this.list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    const option = this.list.children[index];
    if (option) this.field.setAttribute("aria-activedescendant", option.id);
    else this.field.removeAttribute("aria-activedescendant");
    option?.scrollIntoView({ block: "nearest" });
  }

  /**
   * Acts as a click on an option would.
   * @param {number} index
   */
  take(index) {
    const content = this.list.children[index].firstElementChild;
    if (content instanceof HTMLElement) content.click();
  }

  /**
   * Enter is left to the field until an arrow key has chosen an option.
   * @param {KeyboardEvent} event
   */
  steer(event) {
    if (!this.isOpen || event.isComposing || event.ctrlKey || event.metaKey) return;
    const places = this.list.children.length + 1;
    if (event.key === "ArrowDown") this.choose(((this.chosen + 2) % places) - 1);
    else if (event.key === "ArrowUp") this.choose(((this.chosen + places) % places) - 1);
    else if (event.key === "Escape") this.close();
    else if (event.key === "Enter" && this.chosen >= 0) this.take(this.chosen);
    else return;
    event.preventDefault();
  }
}
