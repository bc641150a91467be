// All that a live page works out for a model: its roots, what cancels, Γ(h) and the small plots.

import { cancel } from "../exact/cancel.js";
import { autocovariances } from "../exact/covariances.js";
import { LimitError } from "../exact/isolation.js";
import { analyse } from "../exact/roots.js";
import { ownCorrelations, ownPartials } from "../maths/correlations.js";
import { constant, evaluateAll, exactly } from "../maths/expressions.js";
import { asAr, numbersOf, PARTS } from "../maths/frames.js";
import { path } from "../maths/series.js";
import { spectrum } from "../maths/spectrum.js";

/** @typedef {import("../maths/frames.js").Model} Model */
/** @typedef {import("../exact/roots.js").Analysis} Analysis */
/** @typedef {ReturnType<typeof solve>} Solution */
/** @typedef {Record<import("../maths/frames.js").Part, Analysis | string>} Analyses Or why not. */

/** @template T @param {() => T} work @returns {T | string} Its result, or why there is none. */
function unlessTooLong(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}

/** @param {Model} model @returns {Analyses} */
function analysesOf(model) {
  const [ar, ma] = PARTS.map((part) =>
    unlessTooLong(() => analyse(evaluateAll(asAr(model[part], part), exactly(model.values)))),
  );
  return { ar, ma };
}

/** @param {Analysis | string} analysis */
export const rootsOf = (analysis) => (typeof analysis === "string" ? [] : analysis.roots);

/**
 * The model without its common factor, or null if it has none, or "unknown".
 * @param {Model} model
 */
function cancelled(model) {
  const stacks = [model.ar, model.ma, [[model.intercept]]].map((x) =>
    evaluateAll(x, exactly(model.values)),
  );
  if (!stacks.slice(0, 2).every((x) => x.flat(2).some(({ value }) => value[0]))) return null;
  if (stacks.flat(3).some(({ error }) => error[0])) return "unknown";
  const [ar, ma, [[intercept]]] = stacks.map((x) =>
    x.map((y) => y.map((z) => z.map((b) => b.value))),
  );
  const found = unlessTooLong(() => cancel(ar, ma, intercept));
  if (!found || typeof found === "string") return found ? "unknown" : null;
  const [phi, theta] = [found.ar, found.ma].map((x) => x.map((y) => y.map((z) => z.map(constant))));
  return {
    exact: found,
    model: {
      ...model,
      ar: phi,
      ma: theta,
      intercept: found.intercept.map(constant),
    },
  };
}

/**
 * `kept`, `side` and `gamma` are for the model that is left once a common factor is cancelled.
 * @param {Model} model @param {boolean} wantsGamma
 */
export function solve(model, wantsGamma) {
  const [typed, found] = [analysesOf(model), cancelled(model)];
  const common = typeof found === "string" ? null : found;
  const [reduced, kept] = common ? [common.model, analysesOf(common.model)] : [model, typed];
  const [ar, ma, [sigma]] = [reduced.ar, reduced.ma, [reduced.sigma]].map((x) =>
    evaluateAll(x, exactly(model.values)),
  );
  const side = typeof kept.ar === "string" ? "near" : (kept.ar.roots[0]?.side ?? "outside");
  const gamma =
    side === "outside" && wantsGamma
      ? unlessTooLong(() => autocovariances({ ar, ma, sigma }, model.lags))
      : null;
  const isUndecided = found === "unknown";
  return { model, typed, common: common?.exact ?? null, isUndecided, reduced, kept, side, gamma };
}

/**
 * The rows of one of the small plots, or null if they are withheld.
 * @param {Solution} solution @param {import("../pictures/series.js").Data["kind"]} kind
 */
export function plotted({ model, common, reduced, kept, side, gamma }, kind) {
  const numbers = numbersOf(reduced);
  if (kind === "path")
    return path(common?.level === "trend" ? numbersOf(model) : numbers, model.draws);
  if (kind === "spectrum") {
    const eigenvalues = PARTS.flatMap((part) => rootsOf(kept[part]).map((x) => x.eigenvalue));
    return side === "outside" ? spectrum(numbers, eigenvalues) : null;
  }
  if (!Array.isArray(gamma)) return null;
  return kind === "partials" ? ownPartials(gamma, numbers) : ownCorrelations(gamma);
}
