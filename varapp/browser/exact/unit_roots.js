// Rounding a Φ in floats to short exact entries, with its unit roots kept exactly on the circle.
//
// Such roots span an invariant subspace of the companion matrix C: CX = XT, for a small T whose
// eigenvalues have modulus 1. X and T are rounded so that T keeps that property. Then a few columns
// of the rounded Φ are solved for, to make CX = XT hold exactly.

import { build, dot, nullVectors, product, solve, transposed } from "../maths/matrices.js";
import * as exact from "./rationals.js";

/** @typedef {import("../maths/matrices.js").Matrix} Matrix */
/** @typedef {exact.Rational[][]} Exact */

// How far, in units of the last decimal place, each entry of a 2×2 T is varied.
const SEARCHED_STEPS = 20;
const MIN_PIVOT_SHARE = 1e-3;

/** @param {Matrix} row [Φ₁ … Φ_p] */
function companion(row) {
  const [m, n] = [row.length, row[0].length];
  return build(n, n, (i, j) => (i < m ? row[i][j] : +(i === j + m)));
}

/** @param {Matrix} matrix @param {number} places */
const rounded = (matrix, places) =>
  matrix.map((row) => row.map((x) => exact.roundToPlaces(x, places)));

/** @param {Exact} a @param {Exact} b */
function exactProduct(a, b) {
  return build(a.length, b[0].length, (i, j) =>
    a[i].map((x, k) => exact.multiply(x, b[k][j])).reduce(exact.add),
  );
}

/**
 * A basis X of the invariant subspace of each distinct eigenvalue, or conjugate pair.
 * @param {Matrix} row @param {import("../maths/complex.js").Complex[]} onCircle @returns {Matrix[]}
 */
export function unitRootSubspaces(row, onCircle) {
  const c = companion(row);
  const [n, square] = [c.length, product(c, c)];
  const cosines = onCircle.map(([x]) => Number(x.toFixed(11)));
  return [...new Set(cosines)].map((cosine) => {
    const [count, isReal] = [cosines.filter((x) => x === cosine).length, Math.abs(cosine) === 1];
    const factor = build(n, n, (i, j) =>
      isReal ? c[i][j] - cosine * +(i === j) : square[i][j] - 2 * cosine * c[i][j] + +(i === j),
    );
    /** @type {Matrix} */
    const vanishing = Array(isReal ? count : count >> 1)
      .fill(factor)
      .reduce(product);
    const { vectors } = nullVectors(
      build(n, n, (i, j) => [vanishing[i][j], 0]),
      count,
    );
    return build(n, count, (i, j) => vectors[j]?.[i][0] ?? 0);
  });
}

/**
 * Adjust `short`, the rounded `row`, to have its unit roots exactly. Null if rounding has made the
 * columns of X dependent.
 * @param {Matrix} row @param {Exact} short @param {Matrix[]} bases
 * @param {number} series Whose columns are the first choice to change.
 * @param {number} places For T. @param {number} statePlaces For X.
 */
export function imposeUnitRoots(row, short, bases, series, places, statePlaces) {
  const [m, n] = [row.length, row[0].length];
  const order = build(m, n / m, (i, k) => n - m * (k + 1) + ((series + i) % m)).flat();
  /** The path that X and T make, newest first, with a column for each unit root. @type {Exact} */
  const path = build(n + m, 0, () => exact.ZERO);
  for (const basis of bases) {
    const pivots = independentRows(basis, order);
    if (!pivots) return null;
    const states = transposed(solve(transposed(pivots.map((k) => basis[k])), transposed(basis)));
    const next = product(companion(row), states);
    const floats = pivots.map((k) => next[k]);
    if (![...floats, ...states].flat().every((x) => Math.abs(x) < 1e15)) return null;
    const step =
      floats.length === 2 ? withUnitDeterminant(floats, places) : rounded(floats, places);
    let values = rounded(states.slice(-m), statePlaces);
    for (let at = n; at >= 0; at -= m) {
      for (const [i, entries] of values.entries()) path[at + i].push(...entries);
      values = exactProduct(values, step);
    }
  }
  const states = path.slice(m);
  const columns = independentRows(
    states.map((entries) => entries.map(exact.toFloat)),
    order,
  );
  if (!columns) return null;
  // One equation for each unit root: the changes' weights, and then what each series lacks.
  const made = exactProduct(short, states);
  let equations = columns.map((_, j) => [
    ...columns.map((k) => states[k][j]),
    ...made.map((entries, i) => exact.subtract(path[i][j], entries[j])),
  ]);
  for (let k = 0; k < columns.length; k++) {
    const at = equations.findIndex((equation, j) => j >= k && equation[k][0]);
    if (at < 0) return null;
    const pivot = equations[at].map((x) => exact.divide(x, equations[at][k]));
    equations[at] = equations[k];
    equations = equations.map((equation, j) =>
      j === k
        ? pivot
        : equation.map((x, l) => exact.subtract(x, exact.multiply(equation[k], pivot[l]))),
    );
  }
  return short.map((entries, i) =>
    entries.map((x, j) =>
      exact.add(x, equations[columns.indexOf(j)]?.[columns.length + i] ?? exact.ZERO),
    ),
  );
}

/**
 * The first rows, in this order, that form a well-conditioned square matrix.
 * @param {Matrix} matrix @param {number[]} order
 */
function independentRows(matrix, order) {
  const chosen = [];
  while (chosen.length < matrix[0].length) {
    const sizes = matrix.map((row) => Math.hypot(...row));
    const first = order.find((i) => sizes[i] > MIN_PIVOT_SHARE * Math.max(...sizes));
    if (first === undefined) return null;
    chosen.push(first);
    const direction = matrix[first].map((x) => x / sizes[first]);
    matrix = matrix.map((row) => row.map((x, j) => x - dot(row, direction) * direction[j]));
  }
  return chosen;
}

/**
 * A near 2×2 matrix with ad − bc = 1: in decimals if a search finds one, and else in fractions.
 * @param {Matrix} matrix @param {number} places @returns {Exact}
 */
function withUnitDeterminant(matrix, places) {
  const near = rounded(matrix, places);
  const lacking = exact.subtract(exact.multiply(near[0][0], near[1][1]), exact.ONE);
  if (!exact.compare(lacking, exact.multiply(near[0][1], near[1][0]))) return near;
  if (Math.abs(matrix[0][1]) < Math.abs(matrix[1][0])) {
    return transposed(withUnitDeterminant(transposed(matrix), places));
  }
  const scale = 10 ** places;
  const [a0, b0, c0, d0] = matrix.flat().map((x) => x * scale);
  const around = (/** @type {number} */ x) =>
    Array.from({ length: 2 * SEARCHED_STEPS + 1 }, (_, k) => Math.round(x) + k - SEARCHED_STEPS);
  let best = { cost: Infinity, entries: [0] };
  // Past this size, floats no longer hold the products exactly.
  if (Math.max(scale, ...[a0, b0, d0].map(Math.abs)) < 6e7) {
    const [firsts, seconds, lasts] = [a0, b0, d0].map(around);
    for (const a of firsts) {
      for (const d of lasts) {
        for (const b of seconds.filter((b) => (a * d - scale * scale) % b === 0)) {
          const c = (a * d - scale * scale) / b;
          const gaps = [a - a0, b - b0, c - c0, d - d0];
          // The trace alone sets the angle of the roots.
          const cost = Math.max(...gaps.map(Math.abs)) + 4 * Math.abs(gaps[0] + gaps[3]);
          if (cost < best.cost) best = { cost, entries: [a, b, c, d] };
        }
      }
    }
  }
  if (best.cost < Infinity) {
    return build(2, 2, (i, j) => exact.ratio(BigInt(best.entries[2 * i + j]), BigInt(scale)));
  }
  if (near[0][1][0]) near[1][0] = exact.divide(lacking, near[0][1]);
  return near;
}
