// All that the pictures show for one position of the sliders, or of a root.

import { eigenvalues, verdict } from "./eigenvalues.js";
import { evaluate } from "./expressions.js";
import { correlations, path } from "./series.js";

/** @typedef {import("./expressions.js").Tree} Tree */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("./eigenvalues.js").Disc} Disc */
/** @typedef {Record<string, number>} Values */
/**
 * @typedef {object} Model
 * @property {Tree[][][]} ar
 * @property {Tree[][][]} ma
 * @property {Tree[][]} sigma
 * @property {Tree[]} intercept
 * @property {Values} values Where the sliders are at rest.
 * @property {Matrix} draws
 * @property {number} lags Of the autocorrelations, or 0 for none.
 * @property {1 | -1 | 0} cellSign The sign with which the cells show Φ, or 0 if they hold letters.
 */
/**
 * @typedef {object} Results
 * @property {Matrix[]} ar
 * @property {Disc[]} discs
 * @property {import("./eigenvalues.js").Verdict} verdict
 * @property {Matrix | null} path
 * @property {Matrix | null} correlations
 */

/** @param {Tree[][][]} stack @param {Values} values @param {(x: number) => number} [leaf] */
export function matricesAt(stack, values, leaf) {
  return stack.map((matrix) => matrix.map((row) => row.map((x) => evaluate(x, values, leaf))));
}

/** @param {Model} model @param {Values} values */
export function discsAt({ ar }, values) {
  return ar.length ? eigenvalues(matricesAt(ar, values), matricesAt(ar, values, Math.abs)) : [];
}

/**
 * A root that is dragged gives Φ and the eigenvalues itself.
 * @param {Model} model @param {Values} values @param {Matrix[]} ar @param {Disc[]} discs
 * @returns {Results}
 */
export function resultsAt(
  model,
  values,
  ar = matricesAt(model.ar, values),
  discs = discsAt(model, values),
) {
  const [sigma, [intercept], ...ma] = matricesAt(
    [model.sigma, [model.intercept], ...model.ma],
    values,
  );
  const numbers = { ar, ma, sigma, intercept };
  const found = verdict(discs);
  const hasCorrelations = model.lags > 0 && found === "stationary";
  return {
    ar,
    discs,
    verdict: found,
    path: path(numbers, model.draws),
    correlations: hasCorrelations ? correlations(numbers, model.lags) : null,
  };
}
