// Series round a circle, with an arrow wherever one helps to forecast another.

import { svg } from "../dom.js";
import { picture, polyline, text } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {"direct" | "chain" | "instant"} Kind */
/**
 * @typedef {import("./picture.js").Common & {
 *   nodes: {name: string, colour: string}[],
 *   links: {from: number, to: number, kind: Kind, label: string}[],
 * }} Data
 */
/** @typedef {{at: Point, half: Point}} Box */

const KINDS = {
  direct: { dashes: null, words: "Granger-causes, with its first weight" },
  chain: { dashes: "8 5", words: "Helps only further ahead, through others" },
  instant: { dashes: "2 5", words: "Correlated shocks: instantaneous causality" },
};
const [KEY_ROW, HALF_HEIGHT, BEND, POINTS, LETTER_HALF] = [22, 17, 58, 120, 4.2];

/** @param {Point[]} points @param {Kind} kind */
function arrow(points, kind) {
  const group = svg("g", { class: `link ${kind}` });
  group.append(svg("path", { d: polyline(points), "stroke-dasharray": KINDS[kind].dashes }));
  if (kind === "instant" || points.length < 2) return group;
  const [[fromX, fromY], [x, y]] = points.slice(-2);
  const turn = (Math.atan2(y - fromY, x - fromX) * 180) / Math.PI;
  const transform = `translate(${x} ${y}) rotate(${turn})`;
  group.append(svg("path", { d: "M3 0l-13 6v-12z", class: "head", transform }));
  return group;
}

/**
 * Arrows bend to their own left, so that two opposite ones keep apart.
 * @param {Box} from @param {Box} to @param {number} bend @returns {Point[]}
 */
function route(from, to, bend) {
  const [dx, dy] = [to.at[0] - from.at[0], to.at[1] - from.at[1]];
  const length = Math.hypot(dx, dy);
  /** @type {Point[]} */
  const points = Array.from({ length: POINTS + 1 }, (_, k) => {
    const t = k / POINTS;
    const aside = (2 * t * (1 - t) * bend) / length;
    return [from.at[0] + t * dx + aside * dy, from.at[1] + t * dy - aside * dx];
  });
  /** @param {Point} point @param {Box} box */
  const isClear = (point, { at, half }) =>
    [0, 1].some((k) => Math.abs(point[k] - at[k]) > half[k] + 7);
  return points.filter((point) => isClear(point, from) && isClear(point, to));
}

/** @param {Data} data @param {number} width @param {SVGSVGElement} canvas */
function layout({ nodes, links, height }, width, canvas) {
  const kinds = /** @type {Kind[]} */ (Object.keys(KINDS)).filter((kind) =>
    links.some((link) => link.kind === kind),
  );
  const room = height - KEY_ROW * kinds.length - 12;
  // Two names share a row, with room between them for an arrow.
  const most = Math.max(4, Math.floor((width / 4 - 30) / LETTER_HALF));
  const names = nodes.map(({ name }) =>
    [...name].length > most ? `${[...name].slice(0, most - 1).join("")}…` : name,
  );
  const halves = names.map((name) => Math.max(26, 12 + LETTER_HALF * name.length));
  const angles = nodes.map((_, k) => Math.PI * ((2 * k - 1) / nodes.length - 0.5));
  /**
   * Stretched to fill the room.
   * @param {number[]} values @param {number} size @param {number} edge
   */
  const stretch = (values, size, edge) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (high - low < 1e-6) return values.map(() => size / 2);
    return values.map((value) => edge + ((size - 2 * edge) * (value - low)) / (high - low));
  };
  const xs = stretch(angles.map(Math.cos), width, Math.max(...halves, 52) + 8);
  const ys = stretch(angles.map(Math.sin), room, 48);
  /** @type {Box[]} */
  const boxes = nodes.map((_, k) => ({ at: [xs[k], ys[k]], half: [halves[k], HALF_HEIGHT] }));

  const routes = links.map(({ from, to, kind }) =>
    route(boxes[from], boxes[to], kind === "instant" ? 0 : BEND),
  );
  const labels = links.flatMap(({ label, from }, k) => {
    const points = routes[k];
    if (!label || !points.length) return [];
    const [[x0, y0], [x1, y1]] = [points[0], points[points.length - 1]];
    // A label would hide a short, level arrow, so it stands beside that.
    const isShort = Math.abs(x1 - x0) < 110 && Math.abs(y1 - y0) < HALF_HEIGHT;
    // Otherwise it is off the middle, where the diagonals of four series cross.
    const [x, y] = points[Math.floor(points.length * (nodes.length > 3 && !isShort ? 0.72 : 0.5))];
    const aside = isShort ? 13 * Math.sign(y - boxes[from].at[1]) : 0;
    return [text([x, y + 5 + aside], label, "halo weight")];
  });
  const pills = nodes.flatMap(({ colour }, k) => {
    const [[x, y], [w, h]] = [boxes[k].at, boxes[k].half];
    const shape = { x: x - w, y: y - h, width: 2 * w, height: 2 * h, rx: h };
    return [
      svg("rect", { ...shape, stroke: colour, fill: colour, class: "node" }),
      text([x, y + 5], names[k], "title"),
    ];
  });
  const key = kinds.flatMap((kind, k) => {
    const y = room + KEY_ROW * (k + 0.7);
    const sample = arrow(
      [
        [6, y],
        [42, y],
      ],
      kind,
    );
    return [sample, text([54, y + 5], KINDS[kind].words, "start")];
  });
  const arrows = links.map(({ kind }, k) => arrow(routes[k], kind));
  canvas.replaceChildren(...arrows, ...labels, ...pills, ...key);
  return () => {};
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function network(host) {
  return picture(host, layout, [640, 0]);
}
