// The companion matrix's eigenvalues in floats, each in a disc that allows for all the rounding.

import { distance, horner, minus, modulus, reciprocal, scaled, times } from "./complex.js";

/** @typedef {import("./complex.js").Complex} Complex */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {{centre: Complex, radius: number}} Disc */
/** @typedef {"stationary" | "explosive" | "undecided"} Verdict */

// Relative to the sizes of the terms: room for some thousand roundings in a row.
const ROUNDING = 2e-13;
const MARGIN = 1e-6;
const MAX_STEPS = 200;

/**
 * det(I − Σ Φ_k z^k), lowest power first, expanded row by row over the sets of columns used.
 * With `sign` +1 and sizes for entries, every term counts as positive.
 * @param {Matrix[]} ar @param {1 | -1} sign
 */
export function determinant(ar, sign = -1) {
  const m = ar[0].length;
  /** @type {number[][]} */
  const minors = [[1]];
  for (let used = 1; used < 2 ** m; used++) {
    const columns = ar[0].map((_, j) => j).filter((j) => used & (1 << j));
    const i = columns.length - 1;
    const total = new Array(columns.length * ar.length + 1).fill(0);
    columns.forEach((j, place) => {
      const minor = minors[used ^ (1 << j)];
      for (let k = 0; k <= ar.length; k++) {
        const entry = sign ** (i + place) * (k ? sign * ar[k - 1][i][j] : Number(i === j));
        if (entry) for (let n = 0; n < minor.length; n++) total[n + k] += entry * minor[n];
      }
    });
    minors.push(total);
  }
  return minors[minors.length - 1];
}

/**
 * The groups of series that all feed one another. Φ is block triangular in them, so each has its
 * own eigenvalues, and one that repeats between groups loses no accuracy.
 * @param {Matrix[]} sizes Of the entries.
 */
export function groupsOf(sizes) {
  const series = sizes[0].map((_, i) => i);
  const feeds = series.map((i) => series.map((j) => i === j || sizes.some((x) => x[i][j] !== 0)));
  for (const k of series) {
    for (const i of series) for (const j of series) feeds[i][j] ||= feeds[i][k] && feeds[k][j];
  }
  return series
    .map((i) => series.filter((j) => feeds[i][j] && feeds[j][i]))
    .filter(([first], i) => first === i);
}

/** @template T @param {T[][][]} ar @param {number[]} group */
export const blockOf = (ar, group) =>
  ar.map((phi) => group.map((i) => group.map((j) => phi[i][j])));

/**
 * By Weierstrass's iteration. Together the discs hold every eigenvalue that is not surely zero,
 * and a group of k that touch no other holds k of them.
 * @param {Matrix[]} ar @param {Matrix[]} sizes Of the terms that make up each entry.
 * @returns {Disc[]}
 */
export function eigenvalues(ar, sizes) {
  const bounds = determinant(sizes, 1);
  while (bounds[bounds.length - 1] === 0) bounds.pop();
  const n = bounds.length - 1;
  const terms = determinant(ar)
    .slice(0, n + 1)
    .map((term) => /** @type {Complex} */ ([term, 0]));
  const reach = Math.max(0.1, ...terms.slice(1).map(([c], k) => Math.abs(c) ** (1 / (k + 1))));
  /** @type {Complex[]} */
  const points = Array.from({ length: n }, (_, k) => {
    const angle = (2 * Math.PI * k) / n + 0.4;
    return scaled([Math.cos(angle), Math.sin(angle)], reach);
  });
  /** @param {number} k */
  const productOfDifferences = (k) =>
    points.reduce((all, other, j) => (j === k ? all : times(all, minus(points[k], other))), [1, 0]);
  /** @param {number} k */
  const errorBound = (k) => bounds.reduce((total, bound) => total * modulus(points[k]) + bound);

  for (let step = 0, isMoving = true; isMoving && step < MAX_STEPS; step++) {
    isMoving = false;
    for (let k = 0; k < n; k++) {
      const value = horner(terms, points[k]);
      if (modulus(value) <= 4 * Number.EPSILON * errorBound(k)) continue;
      points[k] = minus(points[k], times(value, reciprocal(productOfDifferences(k))));
      isMoving = true;
    }
  }
  return points.map((centre, k) => {
    const residual = modulus(horner(terms, centre)) + ROUNDING * errorBound(k);
    return { centre, radius: (n * residual) / modulus(productOfDifferences(k)) };
  });
}

/** A verdict only where no rounding could change it. @param {Disc[]} discs @returns {Verdict} */
export function verdict(discs) {
  const gap = (/** @type {Disc} */ disc) => modulus(disc.centre) - 1;
  if (!discs.every((disc) => Number.isFinite(gap(disc) + disc.radius))) return "undecided";
  if (discs.every((disc) => gap(disc) + disc.radius < -MARGIN)) return "stationary";
  const isBeyond = (/** @type {Disc} */ disc) => gap(disc) - disc.radius > MARGIN;
  const doubtful = new Set(discs.filter((disc) => !isBeyond(disc)));
  for (const one of doubtful) {
    for (const other of discs) {
      if (distance(one.centre, other.centre) <= one.radius + other.radius) doubtful.add(other);
    }
  }
  return doubtful.size < discs.length ? "explosive" : "undecided";
}
