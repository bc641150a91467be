// Complex numbers as pairs, which is how Python sends them.

/** @typedef {[real: number, imaginary: number]} Complex */

/** @param {Complex} a @param {Complex} b @returns {Complex} */
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];

/** @param {Complex} a @param {Complex} b @returns {Complex} */
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];

/** @param {Complex} a @param {Complex} b @returns {Complex} */
export const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** @param {Complex} a @param {number} factor @returns {Complex} */
export const scaled = (a, factor) => [a[0] * factor, a[1] * factor];

/** @param {Complex} a @returns {Complex} */
export const conjugate = (a) => [a[0], -a[1]];

/** @param {Complex} a */
export const modulus = (a) => Math.hypot(a[0], a[1]);

/** @param {Complex} a @param {Complex} b */
export const distance = (a, b) => modulus(minus(a, b));

/** @param {Complex} a @returns {Complex} */
export function reciprocal(a) {
  const size = modulus(a);
  return [a[0] / size / size, -a[1] / size / size];
}

/**
 * A polynomial's value, with its highest power first.
 * @param {Complex[]} terms @param {Complex} at
 */
export const horner = (terms, at) => terms.reduce((total, term) => plus(times(total, at), term));

/**
 * ∏(1 − λz) with its lowest power first, for values that come with their conjugates.
 * @param {Complex[]} eigenvalues
 */
export function expanded(eigenvalues) {
  /** @type {Complex[]} */
  let terms = [[1, 0]];
  for (const each of eigenvalues) {
    terms = [terms[0], ...terms.map((c, k, all) => minus(all[k + 1] ?? [0, 0], times(c, each)))];
  }
  return terms.map(([x]) => x);
}
