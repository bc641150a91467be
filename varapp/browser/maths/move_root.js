// Φ with one root moved. varlib/roots/move_roots.py has the formula, and computes its parts.

import { horner } from "./complex.js";
import { product, solve, transposed } from "./matrices.js";

/** @typedef {import("./complex.js").Complex} Complex */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/**
 * @typedef {object} Move
 * @property {Complex[][][]} top
 * @property {Complex[][][]} bottom
 * @property {Matrix} left
 * @property {boolean} isPair
 */

const OFF_AXIS = 1e-6;

/** @param {Matrix[]} ar @param {Move} move @param {Complex} eigenvalue @returns {Matrix[]} */
export function arAt(ar, { top, bottom, left, isPair }, eigenvalue) {
  /** @type {Complex} */
  const place = [eigenvalue[0], isPair ? Math.max(Math.abs(eigenvalue[1]), OFF_AXIS) : 0];
  /** @param {Complex[][][]} terms */
  const value = (terms) =>
    terms[0].map((row, i) => {
      const entries = row.map((_, j) =>
        horner(
          terms.map((term) => term[i][j]),
          place,
        ),
      );
      return [...entries.map(([x]) => x), ...(isPair ? entries.map(([, y]) => y) : [])];
    });
  const change = product(value(top), solve(value(bottom), transposed(left)));
  return ar.map((phi, k) =>
    phi.map((row, i) => row.map((entry, j) => entry + change[i][k * row.length + j])),
  );
}
