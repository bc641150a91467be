// The autocorrelations and partial autocorrelations in floats, as in varlib.

import { build, product, solve, timesTransposed, transposed } from "./matrices.js";
import { perturbed, pivotedCholesky, stateSpace, TOLERANCE } from "./series.js";

/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("./series.js").Numbers} Numbers */

const MAX_DOUBLINGS = 40;
// A prediction error with less than this share of its series' variance is lost in rounding.
const LEAST_SHARE = 1e-9;

/**
 * Each series' own autocorrelations and partial autocorrelations, by lag, for a stationary model.
 * Either is null if a perturbation of the size of rounding would show in the picture.
 * @param {Numbers} model @param {number} lags @param {boolean} wantsPartials
 */
export function correlograms(model, lags, wantsPartials) {
  const [found, check] = [model, perturbed(model)].map(
    (each) => pivotedCholesky(each.sigma) && autocovariancesByDoubling(each, lags),
  );
  /** @param {(gamma: Matrix[]) => Matrix | null} work */
  const checked = (work) => {
    const [a, b] = found && check ? [work(found), work(check)] : [];
    const agree = a && b && a.every((row, h) => row.every((x, i) => isClose(x, b[h][i])));
    return agree ? a : null;
  };
  return {
    correlations: checked(ownCorrelations),
    partials: wantsPartials ? checked((gamma) => ownPartials(gamma, model)) : null,
  };
}

/** A series with no variance has no correlations at all. @param {number} a @param {number} b */
const isClose = (a, b) => !(Math.abs(a - b) > TOLERANCE);

/** @param {Matrix[]} gamma */
export const ownCorrelations = (gamma) =>
  gamma.map((matrix) => matrix.map((row, i) => row[i] / gamma[0][i][i]));

/** a − bc. @param {Matrix} a @param {Matrix} b @param {Matrix} c */
function lessProduct(a, b, c) {
  const taken = product(b, c);
  return a.map((row, i) => row.map((x, j) => x - taken[i][j]));
}

/** Whether a variance on the scale of correlations can be inverted. @param {Matrix} variance */
function isRegular(variance) {
  const inverse = solve(
    variance,
    build(variance.length, variance.length, (i, j) => +(i === j)),
  );
  return inverse.every((row, i) => row[i] > 0 && row[i] < 1 / LEAST_SHARE);
}

/**
 * The diagonal of the last coefficient of each best VAR(h) predictor, by Whittle's recursion.
 * Null if some prediction is exact, or too nearly so.
 * @param {Matrix[]} gamma @param {Pick<Numbers, "ar" | "ma">} model
 */
export function ownPartials(gamma, { ar, ma }) {
  const scale = gamma[0].map((row, i) => Math.sqrt(row[i]));
  const rho = gamma.map((x) => x.map((row, i) => row.map((y, j) => y / scale[i] / scale[j])));
  const isPure = !ma.flat(2).some(Boolean);
  /** @type {Matrix[][]} */
  let [forward, backward] = [[], []];
  let [ahead, behind] = [rho[0], rho[0]];
  const rows = [scale.map(() => 1)];
  for (let h = 1; h < rho.length; h++) {
    if (!isRegular(ahead) || !isRegular(behind)) return null;
    if (isPure && h > ar.length) break;
    const gap = forward.reduce((rest, a, k) => lessProduct(rest, a, rho[h - 1 - k]), rho[h]);
    const [a, b] = [solve(behind, transposed(gap)), solve(ahead, gap)].map(transposed);
    [forward, backward] = [
      [...forward.map((x, k) => lessProduct(x, a, backward[h - 2 - k])), a],
      [...backward.map((x, k) => lessProduct(x, b, forward[h - 2 - k])), b],
    ];
    [ahead, behind] = [lessProduct(ahead, a, transposed(gap)), lessProduct(behind, b, gap)];
    rows.push(a.map((row, i) => row[i]));
  }
  return rho.map((_, h) => rows[h] ?? scale.map(() => 0));
}

/**
 * The state's variance is Σ TᵏRΣR'T'ᵏ, summed in stretches that double.
 * @param {Numbers} model @param {number} lags
 */
function autocovariancesByDoubling({ ar, ma, sigma }, lags) {
  const m = sigma.length;
  const { step, entry } = stateSpace(ar, ma, m, 0, 1);
  let variance = timesTransposed(product(entry, sigma), entry);
  for (let k = 0, power = step; power.some((row) => row.some((x) => !(Math.abs(x) < 1e-16))); k++) {
    if (k === MAX_DOUBLINGS) return null;
    const added = timesTransposed(product(power, variance), power);
    variance = variance.map((row, i) => row.map((x, j) => x + added[i][j]));
    power = product(power, power);
  }
  let covariance = variance.map((row) => row.slice(0, m));
  return Array.from({ length: lags + 1 }, () => {
    const gamma = covariance.slice(0, m);
    covariance = product(step, covariance);
    return gamma;
  });
}
