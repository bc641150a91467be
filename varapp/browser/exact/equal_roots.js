// A drop that must leave roots exactly equal, for one series. Rounding the coefficients would part
// them, so the polynomials are multiplied out from short factors.

import { conjugate, distance, expanded } from "../maths/complex.js";
import { constant, evaluateAll, exactly } from "../maths/expressions.js";
import { movedTo } from "../maths/move_root.js";
import { cellText } from "./cells.js";
import { LimitError } from "./isolation.js";
import * as exact from "./rationals.js";
import { analyse, previewRoots } from "./roots.js";
import { areAsWanted, MAX_PLACES, slackFor, wantedRoots } from "./round_move.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {import("../pictures/root_drag.js").Start} Start */
/** @typedef {import("./round_move.js").Drop} Drop */
/** @typedef {exact.Rational[]} Polynomial With its lowest power first. */
/**
 * It has no coefficients if they are irrational.
 * @typedef {{coefficients: Polynomial | null, eigenvalues: Complex[]}} Factor
 */

const LEAST_PLACES = 4;

/** @param {Complex} eigenvalue */
const withConjugate = (eigenvalue) =>
  eigenvalue[1] ? [eigenvalue, conjugate(eigenvalue)] : [eigenvalue];

/** @param {Polynomial} f @param {Polynomial} g */
function product(f, g) {
  const terms = Array(f.length + g.length - 1).fill(exact.ZERO);
  for (const [i, a] of f.entries()) {
    for (const [j, b] of g.entries()) terms[i + j] = exact.add(terms[i + j], exact.multiply(a, b));
  }
  return /** @type {Polynomial} */ (terms);
}

/** Each as often as it repeats. @param {Tree[][][]} ar @returns {Factor[]} */
function factorsOf(ar) {
  const { factors, isRounded } = analyse(evaluateAll(ar, exactly({})));
  return factors.flatMap(({ coefficients, multiplicity, roots }) =>
    Array(multiplicity).fill({
      coefficients: isRounded ? null : coefficients,
      eigenvalues: roots.flatMap((x) => Array(x.multiplicity / multiplicity).fill(x.eigenvalue)),
    }),
  );
}

/**
 * The factor with these eigenvalues, and the rest. Each is exact where the factors allow it.
 * @param {Factor[]} factors @param {Complex[]} eigenvalues @param {number} places
 */
function split(factors, eigenvalues, places) {
  const left = factors.map((factor) => [...factor.eigenvalues]);
  const taken = factors.map(() => /** @type {Complex[]} */ ([]));
  for (const each of eigenvalues) {
    const gaps = left.map((some) => some.map((other) => distance(each, other)));
    const least = Math.min(...gaps.flat());
    const k = gaps.findIndex((some) => some.includes(least));
    taken[k].push(...left[k].splice(gaps[k].indexOf(least), 1));
  }
  return [taken, left].map((shares) =>
    shares
      .map((some, k) => {
        const isWhole = some.length === factors[k].eigenvalues.length;
        return (isWhole && factors[k].coefficients) || rounded(some, places);
      })
      .reduce(product),
  );
}

/** @param {Complex[]} eigenvalues @param {number} places */
const rounded = (eigenvalues, places) =>
  expanded(eigenvalues).map((x) => exact.roundToPlaces(x, places));

/**
 * Null unless the polynomial has the wanted roots, and can be written in cells.
 * @param {Tree[][][]} ar @param {Polynomial} polynomial
 * @param {Parameters<typeof areAsWanted>[1]} wanted @param {number} places @returns {Drop | null}
 */
function dropOf(ar, polynomial, wanted, places) {
  const old = evaluateAll(ar, exactly({})).flat(2);
  /** @type {Drop["changes"]} */
  const changes = [];
  const made = ar.map((lag, k) => {
    const value = exact.negate(polynomial[k + 1] ?? exact.ZERO);
    if (!exact.compare(value, old[k].value)) return lag;
    changes.push([k, 0, 0, value]);
    return [[constant(value)]];
  });
  const roots = changes.every((change) => cellText(change[3])) ? previewRoots(made, {}) : null;
  const isRight = roots && areAsWanted(roots, wanted, ar.length, slackFor(places));
  return isRight ? { ar: made, roots, changes, keepsRoots: true } : null;
}

/**
 * Move a root and keep every other exact factor. If it lands on another root, the two get one
 * factor, for which an irrational root is rounded. Null if that cannot be done.
 * @param {Start} own @param {import("../maths/move_root.js").Move} move
 * @param {Complex[]} from The eigenvalues that move. @param {Complex} to
 * @param {Start | null} met The polynomial, this or the other, that has a root there.
 * @returns {{own: Drop, met: Drop | null} | null}
 */
export function moveFactor(own, move, from, to, met) {
  /** @type {Factor[][]} */
  let [factors, metFactors] = [[], []];
  try {
    [factors, metFactors] = [factorsOf(own.ar), factorsOf(met?.ar ?? [])];
  } catch (error) {
    if (error instanceof LimitError) return null;
    throw error;
  }
  const there = withConjugate(to);
  for (let places = LEAST_PLACES; places <= MAX_PLACES; places++) {
    const [factor, metRest] = met ? split(metFactors, there, places) : [rounded(there, places)];
    const removed = met === own ? [...from, to] : from;
    const copies = (movedTo(move, to).length + +(met === own)) / there.length;
    const [, rest] = split(factors, removed, places);
    const polynomial = Array(copies).fill(factor).reduce(product, rest);
    const made = dropOf(own.ar, polynomial, wantedRoots(move, to), places);
    if (made && (!met || met === own)) return { own: made, met: null };
    if (!made || !met) continue;
    const wanted = met.roots.flatMap((root) => Array(root.multiplicity).fill(root));
    const other = dropOf(met.ar, product(factor, metRest), wanted, places);
    if (other) return { own: made, met: other };
  }
  return null;
}
