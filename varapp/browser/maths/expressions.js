// Entries that depend on the sliders. Python sends them as trees, so nothing is run as code.

/**
 * @typedef {number | string | {sum: Tree[]} | {product: Tree[]} | {base: Tree, power: number}} Tree
 */

/**
 * With `Math.abs` for `leaf`, this is the size of the terms, which bounds the rounding error.
 * @param {Tree} tree @param {Record<string, number>} values By the slider's address.
 * @param {(value: number) => number} leaf
 * @returns {number}
 */
export function evaluate(tree, values, leaf = (value) => value) {
  if (typeof tree === "number") return leaf(tree);
  if (typeof tree === "string") return leaf(values[tree]);
  const part = (/** @type {Tree} */ branch) => evaluate(branch, values, leaf);
  if ("sum" in tree) return tree.sum.map(part).reduce((a, b) => a + b);
  if ("product" in tree) return tree.product.map(part).reduce((a, b) => a * b);
  return part(tree.base) ** tree.power;
}
