// The whole complex plane in one disc. The scale is linear out to the modulus `reach`. Beyond that
// is a ring, linear in 1/r, whose rim is infinity.

import { svg } from "../dom.js";
import { modulus, scaled } from "../maths/complex.js";
import { formatNumber } from "../numbers.js";
import { text } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {ReturnType<typeof complexPlane>} ComplexPlane */

const LINEAR_RADII = [1.25, 1.5, 2, 2.5, 3, 3.5, 4, 4.5];
const RING_SHARE = 0.16;
const PADDING = 1.05;

/**
 * The smallest `reach` that holds all the points with a modulus up to `farthest`.
 * @param {Complex[]} points @param {number} least @param {number} farthest
 */
export function linearRadiusFor(points, least, farthest) {
  const sizes = points.map((point) => PADDING * modulus(point)).filter((size) => size <= farthest);
  return LINEAR_RADII.find((reach) => reach >= Math.max(least, ...sizes)) ?? farthest;
}

/** @param {number} width @param {number} height @param {number} reach */
export function complexPlane(width, height, reach) {
  const [x, y] = [width / 2, height / 2];
  const rim = Math.min(x, y) - 4;
  const band = Math.max(26, RING_SHARE * rim);
  const unit = (rim - band) / reach;
  const radius = (/** @type {number} */ r) => (r <= reach ? r * unit : rim - (band * reach) / r);
  return {
    unit,
    reach,
    rim,
    radius,
    /** @param {Complex} value @returns {Complex} */
    toPixels(value) {
      const size = modulus(value);
      const [across, up] = size ? scaled(value, radius(size) / size) : value;
      return [x + across, y - up];
    },
    /** @param {Complex} at @returns {Complex} */
    toValue(at) {
      const far = Math.hypot(at[0] - x, y - at[1]);
      const size = far <= reach * unit ? far / unit : (band * reach) / Math.max(rim - far, 0.01);
      return scaled([at[0] - x, y - at[1]], far ? size / far : 0);
    },
  };
}

/**
 * The circle, the axes and the ring, and the boxes that other labels should keep off.
 * @param {ComplexPlane} plane @param {boolean} asEigenvalues
 */
export function backdrop(plane, asEigenvalues) {
  const { unit, reach, rim, radius, toPixels } = plane;
  const [cx, cy] = toPixels([0, 0]);
  const inner = reach * unit;
  const circle = (/** @type {number} */ r, /** @type {string} */ kind) =>
    svg("circle", { cx, cy, r, class: kind });
  const band = circle((inner + rim) / 2, "ring");
  band.style.strokeWidth = `${rim - inner}px`;
  const group = svg("g", {}, band, circle(inner, "rule"), circle(unit, "unit"));
  /** @type {Complex[]} */
  const labelled = [];
  /** @param {Complex} at @param {string} words @param {string} kind */
  const label = (at, words, kind) => {
    labelled.push([at[0], at[1] - 5]);
    group.append(text(at, words, kind));
  };

  let lines = `M${cx - inner} ${cy}H${cx + inner}M${cx} ${cy - inner}V${cy + inner}`;
  for (let k = -Math.floor(reach); k <= reach; k++) {
    if (!k || Math.abs(k) === reach || (unit < 26 && Math.abs(k) % 2 === 0)) continue;
    const beside = Math.abs(k) === 1 ? 9 * k : 0;
    lines += `M${cx + k * unit} ${cy - 4}v8M${cx - 4} ${cy - k * unit}h8`;
    label([cx + k * unit + beside, cy + 27], formatNumber(k), "tick");
    const words = Math.abs(k) === 1 ? `${k < 0 ? "−" : ""}i` : `${formatNumber(k)}i`;
    label([cx - 7, cy - k * unit + 5 - beside], words, "tick end");
  }
  group.append(svg("path", { d: lines, class: "axis" }));

  // The ring's own scale is marked down one diagonal.
  const middle = [2, 5, 10].find((r) => r >= 1.6 * reach) ?? 10;
  group.append(circle(radius(middle), "rule dashed"));
  for (const [k, r] of [reach, middle, Infinity].entries()) {
    const [far, angle] = [r === Infinity ? rim : radius(r), 0.75 + (k - 1) * (12 / rim)];
    const words = r === Infinity ? "∞" : formatNumber(r);
    label([cx + far * Math.cos(angle), cy + far * Math.sin(angle) + 5], words, "tick halo");
  }
  group.append(
    text([2 * cx - 2, 2 * cy - 19], "Ring: scale", "tick end"),
    text([2 * cx - 2, 2 * cy - 4], "compressed", "tick end"),
    text([2, 16], asEigenvalues ? "Eigenvalues 1/z" : "Roots z", "start title"),
    text([2, 2 * cy - 19], "Bold circle:", "tick start"),
    text([2, 2 * cy - 4], "modulus 1", "tick start"),
  );
  const turns = Array.from({ length: 48 }, (_, k) => (k * Math.PI) / 24);
  const onCircle = turns.map((angle) => [...toPixels([Math.cos(angle), Math.sin(angle)]), 0, 0]);
  return { group, taken: [...labelled.map((at) => [...at, 7, 5]), ...onCircle] };
}
