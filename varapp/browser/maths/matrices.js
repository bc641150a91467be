// Small matrices, as arrays of rows.

import { minus, modulus, reciprocal, scaled, times } from "./complex.js";

/** @typedef {import("./complex.js").Complex} Complex */
/** @typedef {number[][]} Matrix */

/**
 * @template T @param {number} rows @param {number} columns
 * @param {(i: number, j: number) => T} entry
 */
export function build(rows, columns, entry) {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array(columns);
    for (let j = 0; j < columns; j++) row[j] = entry(i, j);
    return /** @type {T[]} */ (row);
  });
}

/** @param {number[]} a @param {number[]} b */
export function dot(a, b) {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** @template T @param {T[][]} a */
export const transposed = (a) => build(a[0].length, a.length, (i, j) => a[j][i]);

/** a·b'. @param {Matrix} a @param {Matrix} b */
export const timesTransposed = (a, b) => build(a.length, b.length, (i, j) => dot(a[i], b[j]));

/** @param {Matrix} a @param {Matrix} b */
export const product = (a, b) => timesTransposed(a, transposed(b));

/** a⁻¹b, by elimination with the largest pivot. @param {Matrix} a @param {Matrix} b */
export function solve(a, b) {
  let rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < a.length; k++) {
    const rest = rows.slice(k).sort((x, y) => Math.abs(y[k]) - Math.abs(x[k]));
    const pivot = rest[0].map((entry) => entry / rest[0][k]);
    rows = [...rows.slice(0, k), ...rest].map((row, i) =>
      i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j]),
    );
  }
  return rows.map((row) => row.slice(a.length));
}

/**
 * The `count` vectors that a square matrix comes nearest to taking to zero, each of length 1, by
 * elimination with the largest pivot. `nullity` counts the pivots that are within `tolerance` of 0.
 * @param {Complex[][]} matrix @param {number} count @param {number} tolerance
 */
export function nullVectors(matrix, count, tolerance = 0) {
  /** @type {Map<number, Complex[]>} */
  const solved = new Map();
  let [rows, nullity] = [matrix, 0];
  while (rows.length) {
    const sizes = rows.flat().map(modulus);
    const largest = Math.max(...sizes);
    if (!(largest > tolerance)) nullity ||= rows.length;
    if (!(largest > 0) || rows.length === count) break;
    const at = sizes.indexOf(largest);
    const [i, j] = [Math.floor(at / matrix.length), at % matrix.length];
    const pivot = rows[i].map((entry) => times(entry, reciprocal(rows[i][j])));
    /** @param {Complex[]} row @returns {Complex[]} */
    const reduced = (row) =>
      row.map((x, k) => (k === j ? [0, 0] : minus(x, times(row[j], pivot[k]))));
    for (const [column, row] of solved) solved.set(column, reduced(row));
    solved.set(j, pivot);
    rows = rows.filter((_, k) => k !== i).map(reduced);
  }
  const free = matrix.map((_, j) => j).filter((j) => !solved.has(j));
  const vectors = free.slice(0, count).map((chosen) => {
    const vector = matrix.map((_, j) =>
      scaled(solved.get(j)?.[chosen] ?? [-(j === chosen), 0], -1),
    );
    return vector.map((entry) => scaled(entry, 1 / Math.hypot(...vector.flat())));
  });
  return { vectors, nullity };
}
