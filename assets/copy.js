// Copies a heading or a URI with one click.

const CONFIRMATION_MS = 2000;

/**
 * A site without HTTPS has no `navigator.clipboard`, and a frame may be refused it.
 * @param {string} text
 * @returns {boolean} whether the browser has copied it
 */
function copyByCommand(text) {
  /** @param {ClipboardEvent} event */
  function supply(event) {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  }
  document.addEventListener("copy", supply);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return isCopied;
}

/**
 * @param {HTMLButtonElement} button
 * @param {string} text
 */
export function offerCopy(button, text) {
  const caption = button.textContent;
  let timer = 0;
  button.hidden = false;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      if (!copyByCommand(text)) return;
    }
    button.textContent = button.dataset.done ?? caption;
    clearTimeout(timer);
    timer = setTimeout(() => (button.textContent = caption), CONFIRMATION_MS);
  });
}
