// Γ(h) in fixed-point BigInts, with the precision doubled until two runs agree. And the check on Σ.

import { transposed } from "../maths/matrices.js";
import { stateSpace } from "../maths/series.js";
import { LimitError } from "./isolation.js";
import * as exact from "./rationals.js";

/** @typedef {import("../maths/expressions.js").Ball} Ball */
/** @typedef {import("../maths/matrices.js").Matrix} Matrix */
/** @typedef {{ar: Ball[][][], ma: Ball[][][], sigma: Ball[][]}} Model */

// In products of two short numbers: about a second.
const BUDGET = 1.5e7;
const TOLERANCE = 1e-11;
// With this many bits after the point, rounding errors are too small for a float.
const PAST_FLOATS = 1200;

/**
 * Whether a symmetric Σ is positive semidefinite, to within the rounding of irrational entries.
 * @param {Ball[][]} sigma
 */
export function isSemidefinite(sigma) {
  let rows = sigma.map((row, i) =>
    row.map(({ value }, j) => (i === j ? row.map((x) => x.error).reduce(exact.add, value) : value)),
  );
  while (rows.length) {
    const [[pivot, ...top], ...rest] = rows;
    if (pivot[0] < 0n || (!pivot[0] && top.some(([n]) => n))) return false;
    rows = rest.map(([first, ...row]) => {
      const share = pivot[0] ? exact.divide(first, pivot) : exact.ZERO;
      return row.map((x, j) => exact.subtract(x, exact.multiply(share, top[j])));
    });
  }
  return true;
}

/**
 * Γ(0), …, Γ(lags) of a stationary model, right to ten digits on the scale of correlations. An
 * entry that does not have seven digits of its own is 0. Throws LimitError, with the reason.
 * @param {Model} model @param {number} lags @returns {Matrix[]}
 */
export function autocovariances(model, lags) {
  const entries = [...model.ar, ...model.ma, model.sigma].flat(2);
  const longest = Math.max(...entries.flatMap(({ value }) => value.map(exact.bitLength)));
  const budget = { left: BUDGET };
  const isRounded = entries.some(({ error }) => error[0]);
  let bits = 96 + longest;
  for (let before = byDoubling(model, lags, bits, budget); ; ) {
    bits *= 2;
    const gamma = byDoubling(model, lags, bits, budget);
    const isClear = bits > 2 * PAST_FLOATS || gamma?.[0].every((row, i) => row[i] > 0);
    if (gamma && !gamma.flat(2).every(Number.isFinite)) {
      if (before) throw new LimitError("They are past the largest float, about 1e308.");
    } else if (before && gamma && isClear && agree(gamma, before)) {
      const other = isRounded ? byDoubling(model, lags, bits, budget, true) : before;
      if (!other || !agree(gamma, other)) {
        throw new LimitError("They depend on more digits of the irrational entries than it has.");
      }
      const hasDigits = (/** @type {number} */ x, /** @type {number} */ y) =>
        Math.abs(x - y) <= 1e-8 * Math.abs(x);
      return gamma.map((matrix, h) =>
        matrix.map((row, i) => row.map((x, j) => (hasDigits(x, other[h][i][j]) ? x : 0))),
      );
    }
    before = gamma;
  }
}

/** @param {Matrix[]} gamma @param {Matrix[]} other */
function agree(gamma, other) {
  const scale = gamma[0].map((row, i) => Math.sqrt(row[i]));
  return gamma.every((matrix, h) =>
    matrix.every((row, i) =>
      row.every((x, j) => Math.abs(x - other[h][i][j]) <= TOLERANCE * scale[i] * scale[j]),
    ),
  );
}

/**
 * The state's variance is Σ TᵏRΣR'T'ᵏ, summed in stretches that double. Null if rounding makes that
 * diverge.
 * @param {Model} model @param {number} lags @param {number} precision
 * @param {{left: number}} budget
 * @param {boolean} isPerturbed Whether to move each rounded entry by up to its error.
 */
function byDoubling({ ar, ma, sigma }, lags, precision, budget, isPerturbed = false) {
  const bits = BigInt(precision);
  const [one, half, cost] = [1n << bits, 1n << (bits - 1n), 1 + (precision / 500) ** 2];
  const fixed = (/** @type {exact.Rational} */ [n, d]) => exact.nearest(n << bits, d);
  const [noise, ...lagged] = [sigma, ...ar, ...ma].map((matrix, k) =>
    matrix.map((row, i) =>
      row.map(({ value, error }, j) => {
        return fixed(value) + (isPerturbed ? fixed(error) / BigInt(1 + k + i * j) : 0n);
      }),
    ),
  );
  /** a·b'. @param {bigint[][]} a @param {bigint[][]} b */
  const timesTransposed = (a, b) =>
    a.map((row) => {
      const used = row.flatMap((x, k) => (x ? [k] : []));
      budget.left -= b.length * (1 + used.length * cost);
      if (budget.left < 0) throw new LimitError("They need more digits than it has time for.");
      return b.map((other) => used.reduce((sum, k) => sum + row[k] * other[k], half) >> bits);
    });

  const m = sigma.length;
  const { step, entry } = stateSpace(
    lagged.slice(0, ar.length),
    lagged.slice(ar.length),
    m,
    0n,
    one,
  );
  let variance = timesTransposed(entry, timesTransposed(entry, noise));
  for (let power = step; power.some((row) => row.some(Boolean)); ) {
    if (power.some((row) => row.some((x) => exact.abs(x) >> (3n * bits)))) return null;
    const added = timesTransposed(power, timesTransposed(power, variance));
    variance = variance.map((row, i) => row.map((x, j) => x + added[i][j]));
    power = timesTransposed(power, transposed(power));
  }
  let covariance = variance.map((row) => row.slice(0, m));
  return Array.from({ length: lags + 1 }, () => {
    const gamma = covariance.slice(0, m).map((row) => row.map((x) => exact.toFloat([x, one])));
    covariance = timesTransposed(step, transposed(covariance));
    return gamma;
  });
}
