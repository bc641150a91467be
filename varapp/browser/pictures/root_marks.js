// The roots' markers: their order, their labels and their descriptions.

import { svg } from "../dom.js";
import { distance, modulus } from "../maths/complex.js";
import { PARTS } from "../maths/frames.js";
import { clamp, complexText, formatNumber } from "../numbers.js";
import { legendEntry } from "./legend.js";
import { markers } from "./markers.js";
import { text } from "./picture.js";
import { rootOrEigenvalue } from "./snapping.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/**
 * @typedef {object} Mark
 * @property {Complex} eigenvalue
 * @property {"outside" | "on" | "inside" | "near"} side Of the root. A preview is never "on".
 * @property {number} multiplicity
 */
/** @typedef {import("../maths/frames.js").Part} Part */
/** @typedef {Mark & {of: Part, index: number}} Numbered Each part counts its own roots. */

const MAX_LABELS = 8;
// A root that floats cannot place this well is not drawn.
const MAX_UNCERTAINTY = 0.02;
// For a root, and for its eigenvalue.
const SIDES = {
  outside: ["outside", "inside"],
  inside: ["inside", "outside"],
  on: ["on the circle", "on the circle"],
  near: ["at the circle", "at the circle"],
};

const SHAPES = { outside: "circle", inside: "square", on: "diamond", near: "diamond" };

/** Both parts' roots in one list. @param {Record<Part, Mark[]>} roots @returns {Numbered[]} */
export const numbered = (roots) =>
  PARTS.flatMap((of) => roots[of].map((mark, index) => ({ ...mark, of, index })));

/** @param {Part} of @param {number} number */
export const nameOf = (of, number) => `${of === "ma" ? "MA root" : "Root"} ${number}`;

/**
 * A marker's attributes. An MA root is a larger triangle, which shows behind an AR root.
 * @param {Pick<Numbered, "side" | "of">} mark @param {number} size
 */
export const markerFor = ({ side, of }, size) => ({
  d: markers([[0, 0]], of === "ma" ? "triangle-up" : SHAPES[side], of === "ma" ? 1.6 * size : size),
  class: `marker ${of} ${side}`,
});

/**
 * The pinned model's roots, which are wider than the markers that may lie on them.
 * @param {Pick<Numbered, "of">} mark @param {Complex} at @param {number} size Of those markers.
 */
export function ghostMarker({ of }, at, size) {
  const d =
    of === "ma" ? markers([at], "triangle-up", 2.1 * size) : markers([at], "circle", 1.5 * size);
  return svg("path", { d, class: "ghost-root" });
}

/**
 * What each kind of marker means.
 * @param {Numbered[]} marks @param {boolean} asEigenvalues
 * @param {boolean} namesSides On the page, the line under the plot says where a root is.
 */
export function legendFor(marks, asEigenvalues, namesSides) {
  const hasMa = marks.some(({ of }) => of === "ma");
  const entries = (hasMa || namesSides ? marks : []).map((mark) => {
    const where = SIDES[mark.side][asEigenvalues ? 1 : 0].replace(/side$/, "side the circle");
    const what = asEigenvalues ? "Eigenvalue" : "Root";
    const kind = hasMa ? `${mark.of.toUpperCase()} ${what.toLowerCase()}` : what;
    return /** @type {const} */ ([namesSides ? `${kind} ${where}` : `${kind}s`, mark]);
  });
  return [...new Map(entries)].map(([name, mark]) =>
    legendEntry(name, svg("path", markerFor(mark, mark.of === "ma" ? 8 : 12))),
  );
}

/** @param {Complex} eigenvalue @param {number} radius @returns {Mark["side"]} */
export function sideInFloats(eigenvalue, radius = 0) {
  const gap = modulus(eigenvalue) - 1;
  return Math.abs(gap) <= radius + 1e-6 ? "near" : gap < 0 ? "outside" : "inside";
}

/**
 * In the order of the table: nearest first, and the upper of a pair.
 * @param {import("../maths/eigenvalues.js").Disc[]} discs
 */
export function marksOf(discs) {
  const size = (/** @type {Mark} */ mark) => Number(modulus(mark.eigenvalue).toPrecision(6));
  const sharp = discs.filter(({ centre, radius }) => radius < MAX_UNCERTAINTY * modulus(centre));
  const marks = sharp
    .map(({ centre, radius }) => {
      return { eigenvalue: centre, side: sideInFloats(centre, radius), multiplicity: 1 };
    })
    .sort((a, b) => size(b) - size(a) || a.eigenvalue[1] - b.eigenvalue[1]);
  // An eigenvalue that is next to zero is a root next to infinity, which is no loss.
  const lost = discs.filter((disc) => !sharp.includes(disc));
  return {
    marks,
    isComplete: lost.every(({ centre, radius }) => modulus(centre) + radius < MAX_UNCERTAINTY),
  };
}

/** @param {Mark} mark @param {boolean} asEigenvalues */
function valueText({ eigenvalue, side }, asEigenvalues) {
  if (Math.abs(Math.log10(modulus(eigenvalue))) > 99) return "out of range";
  const words = complexText(rootOrEigenvalue(eigenvalue, asEigenvalues));
  return side !== "on" && /^−?1i?$/.test(words) ? `≈ ${words}` : words;
}

/** @param {Numbered} mark @param {number} number @param {boolean} asEigenvalues */
export function describeRoot(mark, number, asEigenvalues) {
  const [x, y] = mark.eigenvalue;
  const isReal = Math.abs(y) <= 1e-7 * Math.abs(x);
  const terms = isReal ? [-x] : [-2 * x, x * x + y * y];
  const sizes = terms.map((term) => formatNumber(Math.abs(term), 4));
  const written = terms.map((term, k) =>
    term ? ` ${term < 0 ? "−" : "+"} ${sizes[k].replace(/^1$/, "")}${k ? "z²" : "z"}` : "",
  );
  const isRounded =
    mark.side === "near" ||
    terms.some((term) => Math.abs(term - Number(term.toPrecision(4))) > 1e-14 * Math.abs(term));
  // Rounded to 1, the last term would show a unit root where there is none.
  const misleads = /side$/.test(mark.side) && sizes[sizes.length - 1] === "1";
  const factor = misleads ? "" : ` Factor${isRounded ? " ≈" : ":"} 1${written.join("")}`;
  const side = SIDES[mark.side][asEigenvalues ? 1 : 0];
  const value = valueText(mark, asEigenvalues).replace("≈ ", "");
  const repeats = mark.multiplicity > 1 ? `, ${mark.multiplicity} times over` : "";
  const sign = mark.side === "on" && isReal ? "=" : "≈";
  const name = asEigenvalues ? "1/z" : "z";
  return `${nameOf(mark.of, number)}: ${name} ${sign} ${value}${repeats}, ${side}.${factor}`;
}

/** @param {Mark} a @param {Mark} b */
export const isOn = (a, b) => distance(a.eigenvalue, b.eigenvalue) <= 1e-12 * modulus(a.eigenvalue);

/**
 * Put each root's value in the first free place near its marker, or leave it out.
 * @param {Mark[]} marks @param {Complex[]} places @param {boolean} asEigenvalues
 * @param {number[][]} taken Boxes, as the centre and half the width and height.
 * @param {Complex} size Of the picture.
 */
export function labels(marks, places, taken, asEigenvalues, size) {
  const boxes = [...places.map((at) => [...at, 11, 11]), ...taken];
  return marks.flatMap((mark, k) => {
    const repeats = mark.multiplicity > 1 ? ` ×${mark.multiplicity}` : "";
    const isNamed = marks.slice(0, k).some((other) => isOn(mark, other));
    const hasValue = marks.length <= MAX_LABELS && !isNamed;
    const words = (hasValue ? valueText(mark, asEigenvalues) : "") + repeats;
    const half = 3.6 * words.length;
    const down = places[k][1] > size[1] / 2 + 1 ? 24 : -24;
    const out = (places[k][0] < size[0] / 2 ? -1 : 1) * (half + 19);
    // On the axis, a label would pass for a tick.
    const heights = Math.abs(places[k][1] - size[1] / 2) < 10 ? [1, 1.8, -1] : [1, 0, -1, 1.8];
    const offsets = [0, 0.5, -0.5, 1, -1].flatMap((across) =>
      heights.map((up) => [across * out, up * down]),
    );
    offsets.sort((a, b) => Math.hypot(a[0] / 3, a[1]) - Math.hypot(b[0] / 3, b[1]));
    for (const offset of words ? offsets : []) {
      const x = clamp(places[k][0] + offset[0], half, size[0] - half);
      const y = places[k][1] + offset[1];
      const hits = (/** @type {number[]} */ box) =>
        Math.abs(box[0] - x) < box[2] + half && Math.abs(box[1] - y) < box[3] + 8;
      if (y < 8 || y > size[1] - 8 || boxes.some(hits)) continue;
      boxes.push([x, y, half + 2, 8]);
      return [text([x, y + 5], words, "halo")];
    }
    return [];
  });
}
