// Shortens the labels of a network, and chooses those that have room.

export const LINE_HEIGHT = 13;
const LETTER_WIDTH = 6.7;
const LONGEST_LINE = 19;

/**
 * At most two lines. A long heading keeps its end, where a unit differs from the body above it.
 * @param {string} label
 */
export function linesOf(label) {
  const letters = [...label];
  if (letters.length <= LONGEST_LINE) return [label];
  const space = letters.lastIndexOf(" ", LONGEST_LINE);
  const cut = space > 0 ? space : LONGEST_LINE;
  const rest = letters.slice(space > 0 ? cut + 1 : cut);
  const tail = rest.slice(1 - LONGEST_LINE).join("");
  const end = rest.length > LONGEST_LINE ? `…${tail.replace(/^\S{0,9} /, " ")}` : rest.join("");
  return [letters.slice(0, cut).join(""), end];
}

/**
 * The nodes whose labels would cover another node, or the label of a larger one.
 * @param {{x: number, y: number, radius: number, rows: string[]}[]} nodes
 */
export function crowded(nodes) {
  const taken = nodes.map(({ x, y, radius }) => ({ x, y, width: radius, height: radius }));
  /** @type {Set<number>} */
  const hidden = new Set();
  for (const at of [...nodes.keys()].sort((one, other) => nodes[other].radius - nodes[one].radius)) {
    const { x, radius, rows } = nodes[at];
    const width = Math.max(...rows.map((row) => row.length)) * LETTER_WIDTH;
    const height = rows.length * LINE_HEIGHT;
    const y = nodes[at].y + radius + 2 + height / 2;
    const covers = taken.some(
      (it) => Math.abs(it.x - x) < (it.width + width) / 2 && Math.abs(it.y - y) < (it.height + height) / 2,
    );
    if (covers) hidden.add(at);
    else taken.push({ x, y, width, height });
  }
  return hidden;
}
