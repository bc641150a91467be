// All that the pictures show for one position of the sliders or of a root, or for a typed number.

import { touch, withoutCommonRoots } from "./common_roots.js";
import { modulus } from "./complex.js";
import { correlograms } from "./correlations.js";
import { blockOf, eigenvalues, groupsOf, verdict } from "./eigenvalues.js";
import { evaluateAll, floatOf, inFloats } from "./expressions.js";
import { path } from "./series.js";
import { spectrum } from "./spectrum.js";

/** @typedef {import("./expressions.js").Tree} Tree */
/** @typedef {import("./expressions.js").Constant} Constant */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("./eigenvalues.js").Disc} Disc */
/** @typedef {import("../pictures/root_marks.js").Mark} Mark */
/** @typedef {import("./eigenvalues.js").Verdict | "unit root" | "shared root"} Verdict */
/** @typedef {"ar" | "ma"} Part */
/** @template T @typedef {Partial<Record<Part, T | null>>} ByPart */
/**
 * @typedef {object} Model
 * @property {Tree[][][]} ar
 * @property {Tree[][][]} ma
 * @property {Tree[][]} sigma
 * @property {Tree[]} intercept
 * @property {Record<string, Constant>} values Of the sliders, by address.
 * @property {Matrix} draws
 * @property {number} lags Of the autocorrelations, or 0 for none.
 * @property {boolean} hasSpectrum Whether it is shown, and the partial autocorrelations with it.
 * @property {string[]} negated Which of "ar" and "ma" the cells hold with the opposite sign.
 * @property {Part[]} lettered The parts with letters in their cells.
 */
/**
 * The verdicts and the pictures are for the model that is left once common roots are cancelled.
 * @typedef {object} Results
 * @property {Matrix[]} ar
 * @property {Matrix[]} ma
 * @property {Disc[]} discs
 * @property {Disc[]} maDiscs
 * @property {Disc[]} kept Those of `discs` that do not cancel.
 * @property {Verdict} verdict
 * @property {Verdict | null} invertibility The verdict on −Θ as if it were Φ; null with no MA root.
 * @property {Matrix | null} path
 * @property {Matrix | null} correlations
 * @property {Matrix | null} partials
 * @property {Matrix | null} spectrum
 */

/** @type {Part[]} */
export const PARTS = ["ar", "ma"];

/**
 * Θ(z) is the AR polynomial of −Θ, so with this sign one piece of code serves both parts. It turns
 * such coefficients back as well.
 * @param {Tree[][][]} lags @param {Part} part @returns {Tree[][][]}
 */
export function asAr(lags, part) {
  if (part === "ar") return lags;
  return lags.map((lag) => lag.map((row) => row.map((x) => ({ product: [{ number: "-1" }, x] }))));
}

/** @param {Pick<Model, "values">} model */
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

/** @param {Model} model @param {Part} part */
export function discsOf(model, part = "ar") {
  const [values, trees] = [sliderValues(model), asAr(model[part], part)];
  const [ar, sizes] = [Number, Math.abs].map((each) => evaluateAll(trees, inFloats(values, each)));
  const groups = ar.length ? groupsOf(sizes) : [];
  return groups.flatMap((group) => eigenvalues(blockOf(ar, group), blockOf(sizes, group)));
}

/** Each root as often as it repeats. @param {Mark[]} roots @returns {(Disc & {side: string})[]} */
const asDiscs = (roots) =>
  roots.flatMap(({ eigenvalue, side, multiplicity }) =>
    Array.from({ length: multiplicity }, () => ({ centre: eigenvalue, radius: 0, side })),
  );

/**
 * @param {(Disc & {side?: string})[]} discs @param {boolean} isExact Whether their sides are.
 * @param {Disc[]} others Of the other part, which may cancel these. @returns {Verdict}
 */
function verdictOf(discs, isExact, others) {
  /** @type {Record<string, Verdict>} */
  const bySide = { inside: "explosive", on: "unit root", near: "undecided" };
  const judge = (/** @type {typeof discs} */ some) =>
    isExact ? (bySide[some[0]?.side ?? ""] ?? "stationary") : verdict(some);
  const [found, alone] = [discs, discs.filter((x) => !others.some((y) => touch(x, y)))].map(judge);
  return found === alone ? found : "shared root";
}

/**
 * @param {Model} model
 * @param {ByPart<Mark[]>} roots Where they are known.
 * @param {ByPart<Matrix[]>} moved Φ or Θ during a drag, whose roots are known only in floats.
 * @returns {Results}
 */
export function resultsOf(model, roots = {}, moved = {}) {
  const given = numbersOf(model);
  const typed = { ...given, ar: moved.ar ?? given.ar, ma: moved.ma ?? given.ma };
  const [discs, maDiscs] = PARTS.map((part) =>
    roots[part] ? asDiscs(roots[part]) : discsOf(model, part),
  );
  const reduced = withoutCommonRoots(typed, discs, maDiscs);
  const { numbers, ar, ma } = reduced ?? { numbers: typed, ar: discs, ma: maDiscs };
  const found = verdictOf(ar, Boolean(roots.ar && !moved.ar), ma);
  const hasMoments = model.lags > 0 && found === "stationary";
  const centres = [...ar, ...ma].map(({ centre }) => centre).filter(modulus);
  return {
    ar: typed.ar,
    ma: typed.ma,
    discs,
    maDiscs,
    kept: ar,
    verdict: found,
    invertibility: ma.length ? verdictOf(ma, Boolean(roots.ma && !moved.ma), ar) : null,
    path: path(numbers, model.draws),
    ...(hasMoments
      ? correlograms(numbers, model.lags, model.hasSpectrum)
      : { correlations: null, partials: null }),
    spectrum: hasMoments && model.hasSpectrum ? spectrum(numbers, centres) : null,
  };
}
