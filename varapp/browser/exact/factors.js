// Factors with rational coefficients, found by multiplying out groups of accurate eigenvalues.
// Each is confirmed by exact division. What is left over is exact too, but may split further.

import { height, primitive, product, quotient } from "./polynomials.js";
import { nearest, toFloat } from "./rationals.js";

/** @typedef {import("./polynomials.js").Polynomial} Polynomial */
/** @typedef {import("./isolation.js").Point} Point */

// Of real eigenvalues and pairs in one factor. Larger groups are too many to try.
const LARGEST_GROUP = 4;

/** The bits after the point that let a factor's coefficients be rounded. @param {Polynomial} f */
export const bitsToFactor = (f) => height(f) + f.length + 48;

/** @param {number[]} items @param {number} size @returns {Generator<number[]>} */
function* groups(items, size) {
  if (!size) yield [];
  for (let k = 0; size && k + size <= items.length; k++) {
    for (const rest of groups(items.slice(k + 1), size - 1)) yield [items[k], ...rest];
  }
}

/**
 * @param {Polynomial} f @param {bigint} bits
 * @param {Point[]} points The real eigenvalues, with no imaginary part at all, and one of each
 *   pair.
 * @returns {{factor: Polynomial, members: number[]}[]} With the indices of each one's points.
 */
export function rationalFactors(f, points, bits) {
  const one = 1n << bits;
  const pieces = points.map(([x, y]) => (y ? [one, -2n * x, (x * x + y * y) >> bits] : [one, -x]));
  // Scaled to f's constant term, a factor has whole coefficients. The next one rules out most
  // groups.
  const fractions = pieces.map((piece) => toFloat([(f[0] * piece[1]) % one, one]));
  const found = [];
  let [rest, open] = [f, points.map((_, k) => k)];
  for (let size = 1; size <= LARGEST_GROUP && 2 * size <= open.length; size++) {
    for (const members of groups(open, size)) {
      const sum = members.reduce((total, k) => total + fractions[k], 0);
      if (Math.abs(sum - Math.round(sum)) > 1e-6) continue;
      if (!members.every((k) => open.includes(k))) continue;
      const terms = members.map((k) => pieces[k]).reduce(product);
      const factor = primitive(terms.map((c) => nearest(f[0] * c, terms[0])));
      const left = factor[factor.length - 1] ? quotient(rest, factor) : null;
      if (!left) continue;
      found.push({ factor, members });
      [rest, open] = [left, open.filter((k) => !members.includes(k))];
    }
  }
  return open.length ? [...found, { factor: rest, members: open }] : found;
}
