// What Python worked out for a live page: the entries that are no plain numbers, and det Φ(z) and
// the conditions in the letters. It comes with the file, or in a link, and so is checked first.

import { check, isObject } from "./links.js";

/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {{left: Tree, relation: "<" | ">", right: Tree, boundary: string}} Condition */
/**
 * @typedef {object} Algebra
 * @property {string[][][]} ar The cells that it is about.
 * @property {boolean} isNegated
 * @property {Tree[] | null} determinant Null, like the conditions, if too long to show.
 * @property {[Tree[], number][]} factors With their multiplicities.
 * @property {Condition[] | null} conditions
 */
/**
 * @typedef {object} Parsed
 * @property {Record<string, Tree>} entries By their text.
 * @property {Record<string, [string, string]>} symbols A letter's character and its subscript.
 * @property {Algebra | null} algebra
 * @property {Algebra | null} [maAlgebra] The same for Θ, whose cells are then in `ar`.
 */

const PREFIX = "slider-";
const NUMBER = /^-?\d{1,400}(\/[1-9]\d{0,400}|(\.\d{1,60})?(e[-+]?\d{1,3})?)$/i;
const [MAX_DEPTH, MAX_DEGREE] = [60, 400];

/** @param {string} letter */
export const addressOf = (letter) => PREFIX + letter;

/** @param {Tree} tree @returns {string[]} */
export function lettersIn(tree) {
  if (typeof tree === "string") return [tree.slice(PREFIX.length)];
  if ("number" in tree) return [];
  return ("base" in tree ? [tree.base] : "sum" in tree ? tree.sum : tree.product).flatMap(
    lettersIn,
  );
}

/**
 * A bound on its degree, with constants counted too; NaN if it is no tree.
 * @param {any} tree @returns {number}
 */
function degreeOf(tree, depth = 0) {
  if (typeof tree === "string") return tree.startsWith(PREFIX) ? 1 : NaN;
  const shape = isObject(tree) && depth < MAX_DEPTH ? Object.keys(tree).join() : "";
  if (/^number(,isRounded)?$/.test(shape))
    return typeof tree.number === "string" && NUMBER.test(tree.number) ? 1 : NaN;
  if (shape === "base,power" && Number.isInteger(tree.power) && tree.power > 0) {
    return tree.power * degreeOf(tree.base, depth + 1);
  }
  const parts = /^(sum|product)$/.test(shape) ? tree[shape] : null;
  if (!Array.isArray(parts) || !parts.length) return NaN;
  return parts
    .map((part) => degreeOf(part, depth + 1))
    .reduce((a, b) => (shape === "sum" ? Math.max(a, b) : a + b));
}

/** Throws LinkError unless it has the right shape. @param {any} given @returns {Parsed} */
export function checked(given) {
  const isTree = (/** @type {any} */ tree) => degreeOf(tree) <= MAX_DEGREE;
  /** @param {any} list @param {(item: any) => boolean} isRight */
  const all = (list, isRight) => Array.isArray(list) && list.every(isRight);
  const { entries, symbols } = given ?? {};
  const isAlgebra = (/** @type {any} */ algebra) =>
    all(algebra.determinant ?? [], isTree) &&
    all(algebra.factors, (x) => all(x?.[0], isTree) && Number.isInteger(x[1])) &&
    all(
      algebra.conditions ?? [],
      (x) => all([x?.left, x?.right], isTree) && ["<", ">"].includes(x.relation),
    );
  check(
    isObject(entries) &&
      Object.values(entries).every(isTree) &&
      isObject(symbols) &&
      Object.values(symbols).every((parts) => all(parts, (part) => typeof part === "string")) &&
      [given.algebra, given.maAlgebra].every((x) => !x || isAlgebra(x)),
    "its parsed entries have the wrong shape",
  );
  return given;
}
