// det Φ(z), its factors and its roots, each placed exactly against the unit circle.
//
// A real polynomial's roots are symmetric about the real axis, and those of gcd(f, f reversed),
// which has all that lie on the circle, are symmetric about the circle too. So if a disc meets
// either and is far from all others, its root is its own mirror image, and lies on it exactly.

import { evaluateAll, exactly } from "../maths/expressions.js";
import { clamp } from "../numbers.js";
import { bitsToFactor, rationalFactors } from "./factors.js";
import { enclosures, LimitError, overlap, sizeOf } from "./isolation.js";
import * as polynomials from "./polynomials.js";
import { abs, bitLength, fromFloat, gcd, ratio, toFloat, ZERO } from "./rationals.js";

/** @typedef {import("./rationals.js").Rational} Rational */
/** @typedef {import("./polynomials.js").Polynomial} Polynomial */
/** @typedef {import("./isolation.js").Disc} Disc */
/** @typedef {import("./isolation.js").Budget} Budget */
/** @typedef {import("../maths/expressions.js").Ball} Ball */
/**
 * @typedef {object} Root
 * @property {import("../maths/complex.js").Complex} eigenvalue With a modulus within 1e±100.
 * @property {"outside" | "on" | "inside" | "near"} side It is "near" if rounding hides the side.
 * @property {number} multiplicity
 * @property {Rational} gap |z| − 1, which keeps its digits however small it is.
 */
/** @typedef {{coefficients: Rational[], multiplicity: number, roots: Root[]}} Factor */
/**
 * @typedef {{coefficients: Rational[], factors: Factor[], roots: Root[], isRounded: boolean}}
 *   Analysis
 */

// Of all the determinant's coefficients together.
const MAX_BITS = 70_000;
const [WHOLE_BUDGET, QUICK_BUDGET] = [4e12, 1e11];
const SIDE_ORDER = { inside: 0, on: 1, near: 1, outside: 2 };

/**
 * Throws LimitError if it would take too long.
 * @param {Ball[][][]} ar
 * @param {boolean} isQuick For a preview, which needs no factors and must give up sooner.
 * @returns {Analysis}
 */
export function analyse(ar, isQuick = false) {
  const budget = { left: isQuick ? QUICK_BUDGET : WHOLE_BUDGET };
  const { f, errors } = determinant(ar);
  const factors = errors
    ? [{ coefficients: normalised(f), multiplicity: 1, roots: roundedRoots(f, errors, budget) }]
    : polynomials
        .squareFreeFactors(f)
        .flatMap(({ factor, multiplicity }) => exactFactors(factor, multiplicity, budget, isQuick));
  for (const { roots } of factors) roots.sort(nearestFirst);
  return {
    coefficients: normalised(f),
    factors: factors
      .filter(({ roots }) => roots.length)
      .sort((a, b) => nearestFirst(a.roots[0], b.roots[0])),
    roots: factors.flatMap(({ roots }) => roots).sort(nearestFirst),
    isRounded: errors !== null,
  };
}

/**
 * The roots, or null if they would take long.
 * @param {import("../maths/expressions.js").Tree[][][]} ar
 * @param {Record<string, import("../maths/expressions.js").Constant>} values Of the sliders.
 */
export function previewRoots(ar, values) {
  try {
    return analyse(evaluateAll(ar, exactly(values)), true).roots;
  } catch (error) {
    if (error instanceof LimitError) return null;
    throw error;
  }
}

/** @param {Polynomial} f */
const normalised = (f) => f.map((c) => ratio(c, f[0]));

/**
 * A multiple of det Φ(z), and bounds on its errors if an entry is rounded.
 * @param {Ball[][][]} ar
 */
function determinant(ar) {
  if (!ar.length) return { f: [1n], errors: null };
  const scales = ar[0].map((_, i) =>
    ar
      .flatMap((phi) => phi[i].flatMap(({ value, error }) => [value[1], error[1]]))
      .reduce((a, b) => (a / gcd(a, b)) * b),
  );
  const bits = scales.reduce((total, scale) => total + bitLength(scale), 0);
  const tooLong = new LimitError("Its determinant has too many digits.");
  if (bits > MAX_BITS / 4) throw tooLong;
  /**
   * Φ(z), with each row scaled to whole numbers.
   * @param {(entry: Ball, scale: bigint) => bigint} term
   */
  const matrix = (term) =>
    scales.map((scale, i) =>
      scales.map((_, j) => [i === j ? scale : 0n, ...ar.map((phi) => term(phi[i][j], scale))]),
    );
  const whole = (/** @type {Rational} */ x, /** @type {bigint} */ scale) => (x[0] * scale) / x[1];
  const entries = matrix(({ value }, scale) => -whole(value, scale));
  const bound = polynomials.determinantBound(entries);
  if (polynomials.height(bound) * bound.length > 4 * MAX_BITS) throw tooLong;
  const f = polynomials.determinant(entries);
  if (ar.flat(2).every(({ error }) => !error[0])) {
    const lowest = polynomials.primitive(f);
    if (polynomials.height(lowest) * lowest.length > MAX_BITS) throw tooLong;
    return { f: lowest, errors: null };
  }
  const widened = matrix(
    ({ value, error }, scale) => abs(whole(value, scale)) + whole(error, scale),
  );
  const errors = polynomials.determinantBound(widened).map((c, k) => c - bound[k]);
  if (errors.some((error) => error << 40n > f[0])) {
    throw new LimitError("Its irrational entries are too large to be rounded safely.");
  }
  const terms = errors.map((error, k) => (abs(f[k] ?? 0n) > error ? f[k] : 0n));
  const length = terms.map(Boolean).lastIndexOf(true) + 1;
  // On the circle, which alone matters for the verdict, the terms that were dropped add this much.
  const dropped = errors.slice(length).reduce((total, error) => total + 2n * error, 0n);
  const kept = errors.slice(0, length).map((x, k) => 2n * x + (k === length - 1 ? dropped : 0n));
  return { f: terms.slice(0, length), errors: kept };
}

/**
 * 1 − |λ|², and how far a disc's points can change that.
 * @param {Disc} disc @param {bigint} bits
 */
function clearance({ centre: [x, y], radius }, bits) {
  const one = 1n << bits;
  return { excess: one * one - x * x - y * y, doubt: (2n * one + radius) * radius };
}

/**
 * @param {Polynomial} f With no repeated root. @param {number} multiplicity
 * @param {Budget} budget @param {boolean} isQuick @returns {Factor[]}
 */
function exactFactors(f, multiplicity, budget, isQuick) {
  const mirrored = polynomials.commonFactor(f, [...f].reverse());
  const rest = /** @type {Polynomial} */ (polynomials.quotient(f, mirrored));
  return [mirrored, rest].flatMap((part) => {
    if (part.length < 2) return [];
    const wanted = isQuick || part.length === 2 ? 0 : bitsToFactor(part);
    const { discs, bits } = isolated(part, part === mirrored, budget, wanted);
    const points = discs.map(({ centre }) => centre);
    const split = wanted
      ? rationalFactors(part, points, bits)
      : [{ factor: part, members: points.map((_, k) => k) }];
    return split.map(({ factor, members }) => ({
      coefficients: normalised(factor),
      multiplicity,
      roots: members.flatMap((k) => rootsIn(discs[k], bits, multiplicity, "on")),
    }));
  });
}

/**
 * A disc for each real eigenvalue and each pair, small enough to place it and give it in floats.
 * @param {Polynomial} f @param {boolean} isMirrored @param {Budget} budget @param {number} wanted
 */
function isolated(f, isMirrored, budget, wanted) {
  const refining = enclosures(f, budget, wanted);
  while (true) {
    const { discs, bits } = refining.next().value;
    const isSharp = (/** @type {Disc} */ disc, /** @type {number} */ k) => {
      const [{ centre, radius }, { excess, doubt }] = [disc, clearance(disc, bits)];
      return (
        radius << 60n < sizeOf(centre) &&
        (abs(centre[1]) <= radius || abs(centre[1]) > radius << 30n) &&
        ((isMirrored && abs(excess) <= doubt) || abs(excess) > doubt << 30n) &&
        discs.every((other, j) => j <= k || !overlap(disc, other, 8n))
      );
    };
    if (bits >= wanted && discs.every(isSharp)) return { discs: upperHalf(discs), bits };
  }
}

/** One disc of each pair, and those that meet the axis, centred on it. @param {Disc[]} discs */
function upperHalf(discs) {
  return discs
    .filter(({ centre, radius }) => centre[1] >= -radius)
    .map(({ centre: [x, y], radius }) => {
      return /** @type {Disc} */ ({ centre: [x, y > radius ? y : 0n], radius });
    });
}

/**
 * Discs that touch are taken as one repeated root.
 * @param {Polynomial} f @param {Polynomial} errors @param {Budget} budget
 */
function roundedRoots(f, errors, budget) {
  if (f.length < 2) return [];
  const refining = enclosures(f, budget, 0, errors);
  refining.next();
  const { discs, bits } = refining.next().value;
  /** @type {Disc[][]} */
  let clusters = [];
  for (const disc of discs) {
    const touching = clusters.filter((cluster) => cluster.some((other) => overlap(disc, other)));
    clusters = [...clusters.filter((x) => !touching.includes(x)), [disc, ...touching.flat()]];
  }
  return clusters.flatMap((cluster) => {
    const [x, y] = [0, 1].map(
      (k) => cluster.reduce((total, { centre }) => total + centre[k], 0n) / BigInt(cluster.length),
    );
    const radius = cluster
      .map(({ centre, radius }) => radius + sizeOf([centre[0] - x, centre[1] - y]))
      .sort((a, b) => Number(b - a))[0];
    if (radius * 20n > sizeOf([x, y])) {
      throw new LimitError("Its irrational entries, once rounded, do not place its roots.");
    }
    const kept = upperHalf([{ centre: [x, y], radius }]);
    return kept.flatMap((disc) => rootsIn(disc, bits, cluster.length, "near"));
  });
}

/**
 * The real root or the pair that a disc stands for.
 * @param {Disc} disc @param {bigint} bits @param {number} multiplicity
 * @param {"on" | "near"} touching The side, if the disc meets the circle. @returns {Root[]}
 */
function rootsIn(disc, bits, multiplicity, touching) {
  const { excess, doubt } = clearance(disc, bits);
  const side = abs(excess) <= doubt ? touching : excess > 0n ? "outside" : "inside";
  const size = sizeOf(disc.centre);
  const [x, y] = disc.centre.map((part) => (abs(part) > disc.radius ? toFloat([part, size]) : 0));
  const length = Math.hypot(x, y);
  const modulus =
    side === touching ? 1 : clamp(toFloat([size, 1n << bits]) * length, 1e-100, 1e100);
  const [up, down] = fromFloat(1 / modulus / (1 + modulus));
  /** @type {Rational} */
  const gap = side === touching ? ZERO : [excess * up, down << (2n * bits)];
  return (y ? [-y, y] : [0]).map((imaginary) => ({
    eigenvalue: [(x / length) * modulus, (imaginary / length) * modulus],
    side,
    multiplicity,
    gap,
  }));
}

/** The order of varlib's roots. @param {Root} a @param {Root} b */
function nearestFirst(a, b) {
  const [first, second] = [a, b].map(({ side, gap, eigenvalue: [x, y] }) => [
    SIDE_ORDER[side],
    ...[toFloat(gap), -Math.hypot(x, y), -x].map((value) => Number(value.toPrecision(9))),
    y,
  ]);
  return first.map((value, k) => value - second[k]).find(Boolean) ?? 0;
}
