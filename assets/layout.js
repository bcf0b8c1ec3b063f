// Gives each node of a network a place. The same network always gets the same picture.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{source: number, target: number}} Link */

/** The length that an edge tends to. */
const REACH = 78;
const ROUNDS = 250;
const GRAVITY = 0.12;
/** Labels are wide, so a picture is stretched sideways, and its parts are kept further apart that way. */
const STRETCH = 1.55;
const GAP = { x: 150, y: 84 };
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * The groups of nodes that edges connect, largest first, each from its best connected node outwards.
 * @param {Set<number>[]} neighbours
 */
function components(neighbours) {
  const seen = new Set();
  const groups = [];
  for (const first of [...neighbours.keys()].sort((a, b) => neighbours[b].size - neighbours[a].size)) {
    if (seen.has(first)) continue;
    const group = new Set([first]);
    for (const node of group) {
      seen.add(node);
      neighbours[node].forEach((other) => group.add(other));
    }
    groups.push([...group]);
  }
  return groups.sort((one, other) => other.length - one.length);
}

/**
 * Fruchterman and Reingold's forces: all nodes repel each other, and edges pull.
 * @param {number[]} group
 * @param {Set<number>[]} neighbours
 * @param {Point[]} points
 */
function relax(group, neighbours, points) {
  group.forEach((node, at) => {
    const [radius, angle] = [REACH * Math.sqrt(at), (at - 1) * GOLDEN_ANGLE + Math.PI / 2];
    points[node] = { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  for (let round = 0; round < ROUNDS; round++) {
    const longestStep = REACH * (1 - round / ROUNDS) ** 2;
    for (const node of group) {
      const point = points[node];
      let [x, y] = [-GRAVITY * point.x, -GRAVITY * point.y];
      for (const other of group) {
        const dx = point.x - points[other].x;
        const dy = point.y - points[other].y;
        const push = (REACH * REACH) / (dx * dx + dy * dy + 1);
        x += dx * push;
        y += dy * push;
      }
      for (const other of neighbours[node]) {
        const dx = point.x - points[other].x;
        const dy = point.y - points[other].y;
        const pull = Math.hypot(dx, dy) / REACH;
        x -= dx * pull;
        y -= dy * pull;
      }
      const step = Math.min(1, longestStep / (Math.hypot(x, y) || 1));
      point.x += x * step;
      point.y += y * step;
    }
  }
  for (const node of group) points[node].x *= STRETCH;
}

/**
 * The box around some points.
 * @param {Point[]} points
 * @param {Point} gap what to add to its width and its height
 */
export function bounds(points, gap) {
  const [xs, ys] = [points.map((point) => point.x), points.map((point) => point.y)];
  const [x, y] = [Math.min(...xs) - gap.x / 2, Math.min(...ys) - gap.y / 2];
  return { x, y, width: Math.max(...xs) + gap.x / 2 - x, height: Math.max(...ys) + gap.y / 2 - y };
}

/**
 * Lays out each connected group alone, and then sets the groups in rows.
 * @param {number} count of nodes
 * @param {Link[]} links
 * @param {{width: number, height: number}} room a larger picture has its shape
 * @returns {Point[]}
 */
export function layOut(count, links, room) {
  /** @type {Set<number>[]} */
  const neighbours = Array.from({ length: count }, () => new Set());
  for (const { source, target } of links) {
    neighbours[source].add(target);
    neighbours[target].add(source);
  }
  /** @type {Point[]} */
  const points = [];
  const parts = components(neighbours).map((group) => {
    relax(group, neighbours, points);
    return { group, ...bounds(group.map((node) => points[node]), GAP) };
  });
  parts.sort((one, other) => other.height - one.height);
  const area = parts.reduce((sum, part) => sum + part.width * part.height, 0);
  const width = Math.max(room.width, Math.sqrt((area * room.width) / room.height), ...parts.map((part) => part.width));
  let [x, y, bottom] = [0, 0, 0];
  for (const part of parts) {
    if (x + part.width > width) [x, y] = [0, bottom];
    for (const node of part.group) {
      points[node].x += x - part.x;
      points[node].y += y - part.y;
    }
    x += part.width;
    bottom = Math.max(bottom, y + part.height);
  }
  return points;
}
