// All that the pictures show for one position of the sliders or of a root, or for a typed number.

import { blockOf, eigenvalues, groupsOf, verdict } from "./eigenvalues.js";
import { evaluateAll, floatOf, inFloats } from "./expressions.js";
import { correlations, path } from "./series.js";

/** @typedef {import("./expressions.js").Tree} Tree */
/** @typedef {import("./expressions.js").Constant} Constant */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("./eigenvalues.js").Disc} Disc */
/** @typedef {import("./eigenvalues.js").Verdict | "unit root"} Verdict */
/**
 * @typedef {object} Model
 * @property {Tree[][][]} ar
 * @property {Tree[][][]} ma
 * @property {Tree[][]} sigma
 * @property {Tree[]} intercept
 * @property {Record<string, Constant>} values Of the sliders, by address.
 * @property {Matrix} draws
 * @property {number} lags Of the autocorrelations, or 0 for none.
 * @property {string[]} negated Which of "ar" and "ma" the cells hold with the opposite sign.
 * @property {boolean} hasLetters In the cells of Φ.
 */
/**
 * @typedef {object} Results
 * @property {Matrix[]} ar
 * @property {Disc[]} discs
 * @property {Verdict} verdict
 * @property {Matrix | null} path
 * @property {Matrix | null} correlations
 */

/** @param {Model} model */
export function sliderValues({ values }) {
  return Object.fromEntries(Object.entries(values).map(([address, x]) => [address, floatOf(x)]));
}

/** @param {Model} model @param {Record<string, number>} moved @returns {Model} */
export function withSliders(model, moved) {
  const values = Object.entries(moved).map(([address, x]) => [address, { number: String(x) }]);
  return { ...model, values: { ...model.values, ...Object.fromEntries(values) } };
}

/** @param {Model} model */
export function numbersOf(model) {
  const floats = inFloats(sliderValues(model));
  const [sigma, [intercept], ...ma] = evaluateAll(
    [model.sigma, [model.intercept], ...model.ma],
    floats,
  );
  return { ar: evaluateAll(model.ar, floats), ma, sigma, intercept };
}

/** @param {Model} model */
export function discsOf(model) {
  const values = sliderValues(model);
  const [ar, sizes] = [Number, Math.abs].map((each) =>
    evaluateAll(model.ar, inFloats(values, each)),
  );
  const groups = ar.length ? groupsOf(sizes) : [];
  return groups.flatMap((group) => eigenvalues(blockOf(ar, group), blockOf(sizes, group)));
}

/** @param {import("../pictures/root_marks.js").Mark[]} roots Placed exactly. @returns {Verdict} */
function exactVerdict(roots) {
  /** @type {Record<string, Verdict>} */
  const bySide = { inside: "explosive", on: "unit root", near: "undecided" };
  return bySide[roots[0]?.side] ?? "stationary";
}

/**
 * @param {Model} model
 * @param {import("../pictures/root_marks.js").Mark[] | null} roots If they are known.
 * @param {Matrix[]} [moved] Φ during a drag, whose roots are known only in floats.
 * @returns {Results}
 */
export function resultsOf(model, roots = null, moved = undefined) {
  const numbers = { ...numbersOf(model), ...(moved && { ar: moved }) };
  const discs =
    roots?.map(({ eigenvalue }) => ({ centre: eigenvalue, radius: 0 })) ?? discsOf(model);
  const found = roots && !moved ? exactVerdict(roots) : verdict(discs);
  const hasCorrelations = model.lags > 0 && found === "stationary";
  return {
    ar: numbers.ar,
    discs,
    verdict: found,
    path: path(numbers, model.draws),
    correlations: hasCorrelations ? correlations(numbers, model.lags) : null,
  };
}
