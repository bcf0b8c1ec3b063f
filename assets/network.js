// Draws a list of edges as a network that can be moved and magnified. Text keeps its size.

import { LINE_HEIGHT, crowded, linesOf } from "./labels.js";
import { bounds, layOut } from "./layout.js";

/** @typedef {import("./layout.js").Point} Point */
/** @typedef {{source: number, target: number, label: string | null, weight: number}} Edge */
/** @typedef {{nodes: {label: string, href: string | null}[], edges: Edge[], isDirected: boolean}} Network */

const TALLEST = 1500;
/** Around the picture, for labels, which do not shrink with it. */
const MARGIN = { x: 64, y: 44 };
const ARROW = 7;
/** A pointer that moves less has clicked. */
const LEAST_DRAG = 4;

/**
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
function add(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * A line that ends in an arrowhead short of `to`.
 * @param {Point} from
 * @param {Point} to
 * @param {number} short
 */
function arrow(from, to, short) {
  const angle = Math.atan2(from.y - to.y, from.x - to.x);
  const [x, y] = [to.x + short * Math.cos(angle), to.y + short * Math.sin(angle)];
  const [left, right] = [angle - 0.4, angle + 0.4].map(
    (barb) => `${x + ARROW * Math.cos(barb)} ${y + ARROW * Math.sin(barb)}`,
  );
  return `M${from.x} ${from.y}L${x} ${y}M${left}L${x} ${y}L${right}`;
}

/**
 * Makes the elements.
 * @param {SVGSVGElement} svg
 * @param {Network} network
 * @returns {(places: Point[]) => void} puts them in their places
 */
function draw(svg, { nodes, edges, isDirected }) {
  const heaviest = Math.max(1, ...edges.map((edge) => edge.weight));
  const degrees = nodes.map(() => 0);
  const lines = edges.map(({ source, target, label, weight }) => {
    degrees[source]++;
    degrees[target]++;
    const thickness = heaviest > 1 ? 1 + (3 * Math.max(weight, 0)) / heaviest : 1.2;
    const line = add(svg, "path", { class: "tie", "stroke-width": thickness });
    const words = [nodes[source].label, label, nodes[target].label].filter(Boolean).join(isDirected ? " → " : " – ");
    add(line, "title", {}, weight === 1 ? words : `${words} (${weight})`);
    return line;
  });
  const marks = nodes.map(({ label, href }, at) => {
    const radius = Math.min(3.5 + 1.5 * Math.sqrt(degrees[at]), 14);
    const rows = linesOf(label);
    const element = href ? add(svg, "a", { class: "node", href }) : add(svg, "g", { class: "node" });
    add(element, "title", {}, label);
    add(element, "circle", { r: radius });
    rows.forEach((row, line) => add(element, "text", { y: radius + (line + 1) * LINE_HEIGHT }, row));
    /** @param {boolean} isLit */
    const light = (isLit) =>
      edges.forEach(({ source, target }, line) => {
        if (source === at || target === at) lines[line].classList.toggle("lit", isLit);
      });
    for (const name of ["pointerenter", "focus"]) element.addEventListener(name, () => light(true));
    for (const name of ["pointerleave", "blur"]) element.addEventListener(name, () => light(false));
    return { element, radius, rows };
  });

  return (places) => {
    edges.forEach(({ source, target }, at) => {
      const [from, to] = [places[source], places[target]];
      const path = isDirected ? arrow(from, to, marks[target].radius + 2) : `M${from.x} ${from.y}L${to.x} ${to.y}`;
      lines[at].setAttribute("d", path);
    });
    const hidden = crowded(marks.map((mark, at) => ({ ...mark, ...places[at] })));
    marks.forEach(({ element }, at) => {
      element.classList.toggle("crowded", hidden.has(at));
      element.setAttribute("transform", `translate(${places[at].x} ${places[at].y})`);
    });
  };
}

/**
 * @param {HTMLElement} panel holds the picture and its buttons
 * @param {SVGSVGElement} svg
 * @param {Network} network
 */
function show(panel, svg, network) {
  const points = layOut(network.nodes.length, network.edges, { width: svg.clientWidth * 1.15, height: TALLEST });
  const box = bounds(points, { x: 1, y: 1 });
  const place = draw(svg, network);
  let [scale, centre, dragged] = [1, { x: 0, y: 0 }, 0];

  function render() {
    const [x, y] = [svg.clientWidth / 2, svg.clientHeight / 2];
    place(points.map((it) => ({ x: x + (it.x - centre.x) * scale, y: y + (it.y - centre.y) * scale })));
  }

  function fit() {
    scale = Math.min(1.2, (svg.clientWidth - 2 * MARGIN.x) / box.width, TALLEST / box.height);
    centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    svg.style.touchAction = "";
    svg.style.height = `${box.height * scale + 2 * MARGIN.y}px`;
    render();
  }

  for (const button of panel.querySelectorAll("button")) {
    button.addEventListener("click", () => {
      if (!button.dataset.zoom) return fit();
      scale *= Number(button.dataset.zoom);
      // A finger now moves the picture, and no longer the page.
      svg.style.touchAction = "none";
      render();
    });
  }
  let last = { x: 0, y: 0 };
  svg.addEventListener("pointerdown", (event) => ([last, dragged] = [event, 0]));
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) return;
    const [dx, dy] = [event.x - last.x, event.y - last.y];
    [last, dragged] = [event, dragged + Math.hypot(dx, dy)];
    centre = { x: centre.x - dx / scale, y: centre.y - dy / scale };
    render();
  });
  svg.addEventListener("dragstart", (event) => event.preventDefault());
  svg.addEventListener("click", (event) => {
    if (event.detail > 0 && dragged > LEAST_DRAG) event.preventDefault();
  });
  addEventListener("resize", render);
  fit();
}

/**
 * Draws the network when its panel is first open.
 * @param {HTMLDetailsElement} panel
 * @param {Network} network
 */
export function offerNetwork(panel, network) {
  const svg = panel.querySelector("svg");
  function showOnce() {
    if (panel.open && svg && !svg.firstChild) show(panel, svg, network);
  }
  panel.hidden = false;
  panel.addEventListener("toggle", showOnce);
  showOnce();
}
