// Lines on the spectrum at the angles of the roots.

import { svg } from "../dom.js";
import { modulus } from "../maths/complex.js";
import { angleOf } from "../maths/spectrum.js";
import { clamp, formatNumber } from "../numbers.js";
import { highlighted } from "./highlighted.js";
import { text } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */

const MAX_MARKS = 4;
// A pair whose eigenvalues are smaller than this raises no peak to speak of.
const LEAST_MODULUS = 0.5;
// Floats scatter a repeated real root by less than this angle.
const REAL = 1e-4;
const HALF_LABEL = 72;

/**
 * One for each of the AR pairs nearest the circle, and a labelled one for the highlighted root.
 * @param {Complex[]} eigenvalues Of the AR part. @param {import("./picture.js").Box} box
 * @param {Complex[]} curves Their points, in pixels, for the label to keep off.
 */
export function frequencyMarks(eigenvalues, { left, right, top, bottom }, curves) {
  const across = (/** @type {number} */ angle) => left + ((right - left) * angle) / Math.PI;
  const line = (/** @type {number} */ angle, /** @type {string} */ kind) =>
    svg("path", { d: `M${across(angle).toFixed(1)} ${top}V${bottom}`, class: kind });
  const pairs = eigenvalues
    .filter((each) => each[1] > REAL * modulus(each) && modulus(each) >= LEAST_MODULUS)
    .sort((a, b) => modulus(b) - modulus(a));
  const angles = [...new Set(pairs.map(angleOf))].slice(0, MAX_MARKS);
  const marks = angles.map((angle) =>
    svg("g", { "data-angle": angle }, line(angle, "angle-reach"), line(angle, "angle")),
  );
  const lit = highlighted();
  const angle = lit?.angle ?? angles[0];
  if (angle === undefined) return marks;
  const cycle = angle < REAL ? "" : `, cycle ${formatNumber((2 * Math.PI) / angle)}`;
  const words = `ω ${angle ? "≈" : "="} ${formatNumber(angle)}${cycle}`;
  // Beside the line, on the side with more room, as a peak is on the line itself.
  const beside = across(angle) + (angle < Math.PI / 2 ? 1 : -1) * (HALF_LABEL + 8);
  const x = clamp(beside, left + HALF_LABEL, right - HALF_LABEL);
  const [high, low] = [top + 10, bottom - 10].map(
    (y) =>
      curves.filter((at) => Math.abs(at[0] - x) < HALF_LABEL && Math.abs(at[1] - y) < 9).length,
  );
  const label = text([x, high > low ? bottom - 5 : top + 14], words, "halo tick");
  return [...(lit ? [line(angle, "angle lit")] : []), ...marks, label];
}
