// Polynomials with BigInt coefficients, lowest power first.
//
// The determinant and the gcd evaluate at z = 2^bits, work on the integers that result, and read
// the answer's coefficients off as digits in that base (Kronecker substitution).

import { abs, bitLength, gcd } from "./rationals.js";

/** @typedef {bigint[]} Polynomial With no trailing zeros. */

/** The bit length of the largest coefficient. @param {Polynomial} f */
export const height = (f) => Math.max(...f.map(bitLength));

/** @param {Polynomial} f @param {bigint} bits */
const pack = (f, bits) => f.reduceRight((total, c) => (total << bits) + c, 0n);

/** @param {bigint} value @param {bigint} bits */
function unpack(value, bits) {
  const f = [];
  while (value) {
    f.push(BigInt.asIntN(Number(bits), value));
    value = (value - f[f.length - 1]) >> bits;
  }
  return f;
}

/** With no common divisor, and a constant term that is not negative. @param {Polynomial} f */
export function primitive(f) {
  const content = f.reduce(gcd, 0n);
  return f.map((c) => c / (f[0] < 0n ? -content : content));
}

/** @param {Polynomial} f @param {Polynomial} g @returns {Polynomial} */
export function product(f, g) {
  const terms = new Array(f.length + g.length - 1).fill(0n);
  for (const [i, a] of f.entries()) for (const [j, b] of g.entries()) terms[i + j] += a * b;
  return terms;
}

/** f/g, or null if g does not divide f. @param {Polynomial} f @param {Polynomial} g */
export function quotient(f, g) {
  /** @type {Polynomial} */
  const terms = [];
  const [rest, lead] = [[...f], g[g.length - 1]];
  for (let k = f.length - g.length; k >= 0; k--) {
    if (rest[k + g.length - 1] % lead) return null;
    terms[k] = rest[k + g.length - 1] / lead;
    for (const [j, b] of g.entries()) rest[k + j] -= terms[k] * b;
  }
  return rest.some(Boolean) ? null : terms;
}

/**
 * By Char, Geddes and Gonnet's method: in a base this large, a candidate that divides both is the
 * gcd.
 * @param {Polynomial} f @param {Polynomial} g
 */
export function commonFactor(f, g) {
  for (let bits = BigInt(Math.min(height(f), height(g)) + 16); ; bits *= 2n) {
    const found = primitive(unpack(gcd(pack(f, bits), pack(g, bits)), bits));
    if (quotient(f, found) && quotient(g, found)) return found;
  }
}

/** Factors with no repeated root, each with its multiplicity. @param {Polynomial} f */
export function squareFreeFactors(f) {
  const over = /** @type {(f: Polynomial, g: Polynomial) => Polynomial} */ (quotient);
  const derivative = f.slice(1).map((c, k) => c * BigInt(k + 1));
  const found = [];
  let repeated = f.length > 1 ? commonFactor(f, derivative) : f;
  for (let multiplicity = 1, distinct = over(f, repeated); distinct.length > 1; multiplicity++) {
    const again = commonFactor(distinct, repeated);
    if (again.length < distinct.length) found.push({ factor: over(distinct, again), multiplicity });
    [distinct, repeated] = [again, over(repeated, again)];
  }
  return found;
}

/**
 * The product of the rows' sums, in absolute values. It bounds each term of the determinant.
 * @param {Polynomial[][]} matrix Its entries are of one length.
 */
export function determinantBound(matrix) {
  return matrix
    .map((row) => row[0].map((_, k) => row.reduce((total, f) => total + abs(f[k]), 0n)))
    .reduce(product);
}

/**
 * By Bareiss's elimination. The constant terms are a positive diagonal, so no pivot is zero.
 * @param {Polynomial[][]} matrix
 */
export function determinant(matrix) {
  const bits = BigInt(height(determinantBound(matrix)) + 2);
  let rows = matrix.map((row) => row.map((f) => pack(f, bits)));
  let pivot = 1n;
  while (rows.length) {
    const [[corner, ...top], ...rest] = rows;
    rows = rest.map(([first, ...row]) => row.map((x, j) => (x * corner - first * top[j]) / pivot));
    pivot = corner;
  }
  return unpack(pivot, bits);
}
