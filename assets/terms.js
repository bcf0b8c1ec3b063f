// Finds the prefixes and terms that may complete what has been typed of a query.

/**
 * @typedef {object} Vocabulary
 * @property {[string, string][]} prefixes each prefix with its namespace
 * @property {Record<string, [string, string][]>} terms by namespace, each name with its label
 */
/** @typedef {{text: string, hint: string}} Completion */

const MOST = 40;
/** A comment, a string that may still be open, or an IRI. */
const OPAQUE = /#.*|"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|<[^<>"\s]*>?/g;
const WORD = /[?$@]?[\p{L}\p{N}_-]*(?::[\p{L}\p{N}_-]*)?$/u;
const DECLARATION = /PREFIX\s+([\w-]*):\s*<([^<>\s]*)>/gi;
/** No term is longer, and looking further back would make a long query slow. */
const LONGEST_WORD = 100;

/**
 * Those that begin with the typed letters come first, then those that have them in name or label.
 * @param {[string, string][]} terms
 * @param {string} typed
 */
function matching(terms, typed) {
  const letters = typed.toLowerCase();
  /** @param {[string, string]} term */
  const rank = ([name, label]) =>
    [
      name.startsWith(typed),
      name.toLowerCase().startsWith(letters),
      name.toLowerCase().includes(letters),
      label.toLowerCase().includes(letters),
    ].indexOf(true);
  const found = terms.filter((term) => rank(term) >= 0);
  return found.sort((one, other) => rank(one) - rank(other) || (typed ? one[0].length - other[0].length : 0));
}

/**
 * @param {Vocabulary} vocabulary
 * @param {string} before the query up to the caret
 * @param {boolean} isAsked whether to offer something where little or nothing has been typed
 * @returns {{word: string, completions: Completion[]}} `word` is what a completion replaces
 */
export function completionsFor(vocabulary, before, isAsked) {
  const tail = before.slice(-LONGEST_WORD);
  const word = tail.match(WORD)?.[0] ?? "";
  const isOpaque = [...before.matchAll(OPAQUE)].some((it) => it.index + it[0].length === before.length);
  const namespaces = new Map(vocabulary.prefixes);
  for (const [, prefix, namespace] of before.matchAll(DECLARATION)) namespaces.set(prefix, namespace);

  /**
   * @param {string} prefix
   * @param {string} typed
   */
  const terms = (prefix, typed) =>
    matching(vocabulary.terms[namespaces.get(prefix) ?? ""] ?? [], typed).map(([name, hint]) => ({
      text: `${prefix}:${name}`,
      hint,
    }));
  const prefixes = [...namespaces].filter(([prefix]) => `${prefix}:`.startsWith(word));

  /** @type {Completion[]} */
  let completions = [];
  if (isOpaque || /^[?$@]/.test(word)) return { word, completions };
  if (/\bPREFIX\s+$/i.test(tail.slice(0, tail.length - word.length))) {
    completions = prefixes.map(([prefix, namespace]) => ({ text: `${prefix}: <${namespace}>`, hint: "" }));
  } else if (word.includes(":")) {
    const [prefix, typed] = word.split(":");
    completions = terms(prefix, typed);
  } else if (isAsked || (word.length >= 2 && word !== word.toUpperCase())) {
    completions = prefixes.map(([prefix, hint]) => ({ text: `${prefix}:`, hint }));
    if (word.length >= 3) completions.push(...[...namespaces.keys()].flatMap((prefix) => terms(prefix, word)));
  }
  const isWhole = completions[0]?.text === word && !isAsked;
  return { word, completions: isWhole ? [] : completions.slice(0, MOST) };
}
