// The verdicts on stationarity and on invertibility, in words.

import { html } from "../dom.js";
import * as exact from "../exact/rationals.js";
import { constant } from "../maths/expressions.js";
import { determinant, joined, math, node, typesetter, variable } from "./mathml.js";
import { isInRange, modulusOf, realFactors, rootValue, sizeMath } from "./root_working.js";

/** @typedef {import("../exact/roots.js").Analysis} Analysis */
/** @typedef {import("./solution.js").Solution} Solution */
/** @typedef {{tone: string, title: string, words: (Node | string)[]}} Verdict */

const LONGEST_FACTOR = 5;
const DOUBT =
  " is too near to be told from the unit circle, as this page rounds " +
  "irrational entries to 40 digits.";

/** @param {string} tone @param {string} title @param {Verdict["words"]} words */
const said = (tone, title, ...words) => ({ tone, title, words });

/** @param {Verdict} verdict */
export const sentence = ({ title, words }) =>
  html("span", {}, html("b", {}, `${title}.`), " ", ...words);

/** The root nearest the origin, by name and with its modulus. @param {Analysis} analysis */
function nearest(analysis) {
  const [factor] = realFactors(analysis);
  const [[root], { sign, value }] = [factor.roots, rootValue(factor)];
  const named = math(variable("z"), sign, value);
  return { root, named, where: [named, ", with modulus ", math(sizeMath(modulusOf(root), root))] };
}

/** @param {Solution} solution @param {import("../maths/frames.js").Part} of @returns {Verdict} */
export function verdict({ model, kept, common, isUndecided }, of) {
  const [analysis, m] = [kept[of], model.sigma.length];
  if (typeof analysis === "string") {
    return said("none", "No verdict here", `${analysis} This model needs the full app.`);
  }
  const det = math(determinant(of, m));
  const unless = isUndecided ? `, unless the ${of === "ar" ? "MA" : "AR"} part cancels it` : "";
  const found = (of === "ar" ? stationarity : invertibility)(analysis, det, unless);
  if (!common) return found;
  const writer = typesetter(10);
  const terms = writer.polynomial(common.factor.map(constant));
  const isShort = m === 1 && common.factor.length <= LONGEST_FACTOR && !writer.hasRounded;
  const factor = isShort ? ["The factor ", math(joined(terms))] : ["A common left factor"];
  const hasTrend = common.level === "trend" && of === "ar";
  const trend = hasTrend ? ", and turns the intercept into a trend" : "";
  const title = found.title + (hasTrend && found.tone === "good" ? " around a trend" : "");
  return {
    tone: hasTrend && found.tone === "good" ? "caution" : found.tone,
    title: `A factor cancels. ${title}`,
    words: [...factor, ` is on both sides${trend}. In what is left: `, ...found.words],
  };
}

/** @param {Analysis} analysis @param {Element} det @param {string} unless */
function stationarity(analysis, det, unless) {
  if (!analysis.roots.length) {
    return said("good", "Stationary", det, " is 1, so it has no roots at all.");
  }
  const { root, named, where } = nearest(analysis);
  const base = sizeMath(exact.divide(exact.ONE, modulusOf(root)), root);
  const isPlain =
    /^[\d.]+$|^\(/.test(base.textContent ?? "") && !base.querySelector(":scope > mrow > msup");
  const rate = math(node("msup", isPlain ? base : node("mrow", "(", base, ")"), variable("h")));
  // A repeated root can multiply the rate by a power of h.
  const like = isInRange(root) ? [root.multiplicity > 1 ? " roughly like " : " like ", rate] : [];
  if (root.side === "outside") {
    const after = like.length ? [" after ", math(variable("h")), " periods."] : ["."];
    return said("good", "Stationary", ...allOutside(det, where), " Shocks fade", ...like, ...after);
  }
  if (root.side === "inside") {
    const fact = [det, " has the root ", ...where, ", inside the unit circle, so shocks grow"];
    const causal =
      "Some books call this “not causal”: no stationary solution uses past shocks alone.";
    return said("bad", "Not stationary: explosive", ...fact, ...like, `${unless}. ${causal}`);
  }
  const subject = ["The root ", named, " of ", det];
  if (root.side === "near")
    return said("caution", "Unit root, as far as can be told", ...subject, DOUBT);
  const fact = ` lies exactly on the unit circle, so shocks never die out${unless}.`;
  return said("caution", "Not stationary: unit root", ...subject, fact);
}

/** @param {Analysis} analysis @param {Element} det @param {string} unless */
function invertibility(analysis, det, unless) {
  if (!analysis.roots.length) {
    return said("good", "Invertible", det, " is 1, so it has no roots at all.");
  }
  const { root, named, where } = nearest(analysis);
  if (root.side === "outside") return said("good", "Invertible", ...allOutside(det, where));
  if (root.side === "near") {
    return said(
      "caution",
      "Not invertible, as far as can be told",
      "The root ",
      named,
      " of ",
      det,
      DOUBT,
    );
  }
  const rest = `${root.side} the unit circle, so the shocks are no convergent sum of past values`;
  return said("caution", "Not invertible", det, " has the root ", ...where, `, ${rest}${unless}.`);
}

/** @param {Element} det @param {(Node | string)[]} where */
function allOutside(det, where) {
  return ["Every root of ", det, " lies outside the unit circle. The nearest is ", ...where, "."];
}
