// The path in floats, as varlib's path_from_zero, and what the other previews share with it.

import { build, dot, timesTransposed } from "./matrices.js";

/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {{ar: Matrix[], ma: Matrix[], sigma: Matrix, intercept: number[]}} Numbers */

const PERTURBATION = 1e-13;
/** What a picture cannot show, relative to its scale. */
export const TOLERANCE = 2e-3;

/**
 * L with LL' = Σ, the largest pivot first, or null if Σ is no covariance matrix.
 * @param {Matrix} sigma
 */
export function pivotedCholesky(sigma) {
  const m = sigma.length;
  const scale = sigma.map((row, i) => (row[i] > 0 ? row[i] : 1));
  const root = build(m, m, () => 0);
  const left = (/** @type {number} */ i, /** @type {number} */ j) =>
    sigma[i][j] - dot(root[i], root[j]);
  const share = (/** @type {number} */ i) => left(i, i) / scale[i];
  let open = sigma.map((_, i) => i);
  for (let k = 0; k < m; k++) {
    const pivot = open.reduce((best, i) => (share(i) > share(best) ? i : best));
    if (!(share(pivot) > m * 1e-15)) break;
    const column = open.map((i) => left(i, pivot) / Math.sqrt(left(pivot, pivot)));
    open.forEach((i, place) => {
      root[i][k] = column[place];
    });
    open = open.filter((i) => i !== pivot);
  }
  const isExact = sigma.every((row, i) =>
    row.every((_, j) => Math.abs(left(i, j)) <= 1e-9 * Math.sqrt(scale[i] * scale[j])),
  );
  return isExact ? root : null;
}

/**
 * The model with Φ and Θ changed by a little more than rounding changes them.
 * @param {Numbers} model @returns {Numbers}
 */
export function perturbed(model) {
  const [ar, ma] = [model.ar, model.ma].map((stack) =>
    stack.map((matrix, k) =>
      matrix.map((row, i) =>
        row.map((entry, j) => entry * (1 + PERTURBATION * Math.cos(k * k + 2 * i + j))),
      ),
    ),
  );
  return { ...model, ar, ma };
}

/**
 * x_1, x_2, … from zero. Null if a perturbation of the size of rounding would show in the picture.
 * @param {Numbers} model @param {Matrix} draws Standard normals, by time.
 */
export function path(model, draws) {
  const root = pivotedCholesky(model.sigma);
  if (!root) return null;
  const shocks = timesTransposed(draws, root);
  const [found, check] = [model, perturbed(model)].map((each) => recursion(each, shocks));
  let largest = 0;
  const differs = found.some((row, t) => {
    largest = Math.max(largest, ...row.map(Math.abs));
    return row.some((x, i) => Math.abs(x - check[t][i]) > TOLERANCE * largest);
  });
  return differs ? null : found;
}

/** @param {Numbers} model @param {Matrix} shocks */
function recursion({ ar, ma, intercept }, shocks) {
  /** @type {Matrix} */
  const values = [];
  /** @param {Matrix[]} lags @param {Matrix} past @param {number} t @param {number} i */
  const laggedSum = (lags, past, t, i) =>
    lags.reduce((total, lag, k) => (k < t ? total + dot(lag[i], past[t - 1 - k]) : total), 0);
  shocks.forEach((shock, t) => {
    const next = shock.map((e, i) => intercept[i] + e + laggedSum(ma, shocks, t, i));
    values.push(next.map((input, i) => input + laggedSum(ar, values, t, i)));
  });
  return values;
}

/**
 * T and R in the state-space form α_t = Tα_{t−1} + Rε_t, whose first m values are x_t.
 * @template T @param {T[][][]} ar @param {T[][][]} ma @param {number} m @param {T} zero
 * @param {T} one
 */
export function stateSpace(ar, ma, m, zero, one) {
  const n = m * Math.max(ar.length, ma.length + 1);
  const block = (/** @type {number} */ i) => Math.floor(i / m);
  const flag = (/** @type {boolean} */ isOne) => (isOne ? one : zero);
  return {
    step: build(n, n, (i, j) => (j < m ? (ar[block(i)]?.[i % m][j] ?? zero) : flag(j === i + m))),
    entry: build(n, m, (i, j) => (i < m ? flag(i === j) : (ma[block(i) - 1]?.[i % m][j] ?? zero))),
  };
}
