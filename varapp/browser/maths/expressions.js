// A model's entries, which may depend on the sliders. Python sends them as trees, so nothing is
// run as code.

import * as exact from "../exact/rationals.js";

/** @typedef {import("../exact/rationals.js").Rational} Rational */
/**
 * @typedef {object} Constant
 * @property {string} number A decimal or a fraction.
 * @property {boolean} [isRounded] It stands for an irrational number, to 40 digits.
 * @property {number} [float] Kept here once it has been worked out.
 */
/**
 * A string is the address of a slider.
 * @typedef {Constant | string | {sum: Tree[]} | {product: Tree[]} | {base: Tree, power: number}}
 *   Tree
 */
/**
 * @typedef {{value: Rational, error: Rational}} Ball The error is a bound, and 0 if it is exact.
 */
/**
 * @template T
 * @typedef {{leaf: (leaf: Constant | string) => T, add: (a: T, b: T) => T, multiply: (a: T, b: T)
 *   => T}} Arithmetic
 */

const TRUSTED_DIGITS = 38;

/** @param {Rational} value @returns {Constant} */
export const constant = (value) => ({ number: value.join("/") });

/** @param {Constant} leaf */
export function floatOf(leaf) {
  leaf.float ??= exact.toFloat(exact.parse(leaf.number));
  return leaf.float;
}

/** @template T @param {Tree} tree @param {Arithmetic<T>} arithmetic @returns {T} */
export function evaluate(tree, arithmetic) {
  if (typeof tree === "string" || "number" in tree) return arithmetic.leaf(tree);
  const part = (/** @type {Tree} */ branch) => evaluate(branch, arithmetic);
  if ("sum" in tree) return tree.sum.map(part).reduce(arithmetic.add);
  const factors =
    "product" in tree ? tree.product.map(part) : Array(tree.power).fill(part(tree.base));
  return factors.reduce(arithmetic.multiply);
}

/** @template T @param {Tree[][][]} stack @param {Arithmetic<T>} arithmetic */
export function evaluateAll(stack, arithmetic) {
  return stack.map((matrix) => matrix.map((row) => row.map((x) => evaluate(x, arithmetic))));
}

/**
 * With `Math.abs` for `each`, a tree gives the size of its terms, which bounds the rounding error.
 * @param {Record<string, number>} values By the slider's address.
 * @param {(value: number) => number} each @returns {Arithmetic<number>}
 */
export const inFloats = (values, each = (value) => value) => ({
  leaf: (leaf) => each(typeof leaf === "string" ? values[leaf] : floatOf(leaf)),
  add: (a, b) => a + b,
  multiply: (a, b) => a * b,
});

/** @param {Record<string, Constant>} values By the slider's address. @returns {Arithmetic<Ball>} */
export const exactly = (values) => ({
  leaf(leaf) {
    const { number, isRounded } = typeof leaf === "string" ? values[leaf] : leaf;
    const value = exact.parse(number);
    if (!isRounded || !value[0]) return { value, error: exact.ZERO };
    return {
      value,
      error: exact.powerOfTen(exact.significant(value, 3).exponent - TRUSTED_DIGITS),
    };
  },
  add: (a, b) => ({ value: exact.add(a.value, b.value), error: exact.add(a.error, b.error) }),
  multiply(a, b) {
    const largest = exact.add(exact.magnitude(b.value), b.error);
    const errors = [
      exact.multiply(exact.magnitude(a.value), b.error),
      exact.multiply(a.error, largest),
    ];
    return { value: exact.multiply(a.value, b.value), error: errors.reduce(exact.add) };
  },
});
