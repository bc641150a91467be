// Enclosing a polynomial's eigenvalues 1/z in discs, by Weierstrass's iteration in BigInts.
//
// With W the correction at a point and n the degree, the discs of radius n|W| hold every
// eigenvalue, and a group of k that touch no other holds k of them. The polynomial is evaluated
// exactly.

import { abs, bitLength, nearest } from "./rationals.js";

/** @typedef {import("./polynomials.js").Polynomial} Polynomial */
/** @typedef {[real: bigint, imaginary: bigint]} Point In units of 2^−bits. */
/** @typedef {{centre: Point, radius: bigint}} Disc */
/** @typedef {{left: number}} Budget About 1e9 is a millisecond's work. */

/** Thrown when a calculation is past a limit. Its message is for the user. */
export class LimitError extends Error {}

// A point stays where it is once its correction is this small.
const SETTLED = 16n;

/** @param {Point} a @param {Point} b @returns {Point} */
const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** No less than the modulus. @param {Point} a */
export const sizeOf = (a) => abs(a[0]) + abs(a[1]);

/** @param {Disc} a @param {Disc} b */
export function overlap(a, b, widening = 1n) {
  const [x, y] = [a.centre[0] - b.centre[0], a.centre[1] - b.centre[1]];
  return x * x + y * y <= (widening * (a.radius + b.radius)) ** 2n;
}

/**
 * The base-2 logarithms of the eigenvalues' moduli, roughly, from the Newton polygon.
 * @param {Polynomial} f
 */
function logModuli(f) {
  const sizes = f.map((c) => (c ? bitLength(c) : -Infinity));
  /** @type {number[]} */
  const found = [];
  for (let from = 0; from < f.length - 1; from = found.length) {
    const slopes = sizes.slice(from + 1).map((size, k) => (size - sizes[from]) / (k + 1));
    const steepest = Math.max(...slopes);
    found.push(...new Array(slopes.lastIndexOf(steepest) + 1).fill(steepest));
  }
  return found;
}

/**
 * Yields discs at ever higher precision, for as long as the caller asks.
 * @param {Polynomial} f @param {Budget} budget
 * @param {number} wanted Bits after the point that the caller is sure to need.
 * @param {Polynomial} errors Bounds on the errors in f's coefficients, which the discs allow for.
 * @returns {Generator<{discs: Disc[], bits: bigint}, never>}
 */
export function* enclosures(f, budget, wanted = 0, errors = []) {
  const [n, logs] = [f.length - 1, logModuli(f)];
  let bits = BigInt(80 - Math.min(0, Math.floor(logs[n - 1])));
  let points = logs.map((log, k) => {
    // The golden angle spreads any run of the points round its circle.
    const [angle, size] = [0.4 + 2.39996 * k, 2 ** (30 + log - Math.floor(log))];
    const parts = [Math.cos(angle), Math.sin(angle)].map((x) => BigInt(Math.round(size * x)));
    return /** @type {Point} */ (parts.map((x) => x << (bits + BigInt(Math.floor(log) - 30))));
  });

  /** Move a point, or else give its disc. @param {number} k @returns {Disc | null} */
  function step(k) {
    budget.left -= n * (n * Number(bits) ** 2 + 2e6);
    if (budget.left < 0) throw new LimitError("Its roots take too long to tell apart.");
    const centre = points[k];
    /** @type {Point[]} */
    let [value, below] = [
      [0n, 0n],
      [f[0], 0n],
    ];
    let error = 0n;
    for (const [j, c] of f.entries()) {
      const shift = BigInt(j) * bits;
      value = times(value, centre);
      value[0] += c << shift;
      if (errors.length) error = error * sizeOf(centre) + (errors[j] << shift);
      if (j < n && j !== k)
        below = times(below, [centre[0] - points[j][0], centre[1] - points[j][1]]);
    }
    const square = below[0] ** 2n + below[1] ** 2n;
    const change = square
      ? times(value, [below[0], -below[1]]).map((x) => nearest(x, square))
      : [2n * SETTLED, SETTLED];
    const size = abs(change[0]) + abs(change[1]);
    if (!square || (size > SETTLED && sizeOf(value) > error)) {
      points[k] = [centre[0] - change[0], centre[1] - change[1]];
      return null;
    }
    return { centre, radius: BigInt(n) * (size + (error * sizeOf(below)) / square + 2n) };
  }

  while (true) {
    // The discs count only if they come from one pass in which no point moved.
    const discs = points.map((_, k) => step(k));
    let moving = discs.flatMap((disc, k) => (disc ? [] : [k]));
    if (!moving.length) {
      yield { discs: /** @type {Disc[]} */ (discs), bits };
      const lacking = BigInt(wanted) - bits;
      const more = lacking > 0n && lacking < bits ? lacking : bits;
      [points, bits] = [points.map(([x, y]) => [x << more, y << more]), bits + more];
    }
    while (moving.length) moving = moving.filter((k) => !step(k));
  }
}
