// Conveniences only: every page works without scripts.

import { offerCopy } from "./copy.js";
import { suggest } from "./suggest.js";

for (const input of document.querySelectorAll("input")) {
  if (input.dataset.suggest) suggest(input, input.dataset.suggest);
}
for (const button of document.querySelectorAll("button")) {
  if (button.dataset.copy) offerCopy(button, button.dataset.copy);
}
