// Cancelling a common left factor, Φ = UΦ̃ and Θ = UΘ̃, by the echelon form of the Ψ weights.
// varlib/roots/echelon.py has the method, and gives the same model.

import { commonFactor, determinant, primitive, quotient } from "./polynomials.js";
import { add, gcd, multiply, negate, ONE, ratio, subtract, ZERO } from "./rationals.js";

/** @typedef {import("./rationals.js").Rational} Rational */
/** @typedef {Rational[][]} Matrix */
/** @typedef {{rows: Map<number, bigint[]>, scale: bigint}} Echelon Rows over `scale`, by pivot. */

/** @template T @param {number} n @param {(k: number) => T} make */
const list = (n, make) => Array.from({ length: n }, (_, k) => make(k));

/** @param {Matrix} a */
const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));

/** @param {Matrix} a @param {Matrix} b */
const times = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.map((x, k) => multiply(x, b[k][j])).reduce(add)));

/** @param {Matrix} a @param {Matrix} b */
const entrywise = (a, b, join = add) => a.map((row, i) => row.map((x, j) => join(x, b[i][j])));

/** @param {Matrix} a */
const negated = (a) => a.map((row) => row.map(negate));

/** @param {Matrix[]} stack */
const trimmed = (stack) =>
  stack.slice(0, stack.map((a) => a.flat().some(([n]) => n)).lastIndexOf(true) + 1);

/** The smallest multiple in whole numbers. @param {Rational[]} values */
function whole(values) {
  const common = values.reduce((a, [, d]) => (a / gcd(a, d)) * d, 1n);
  return values.map(([n, d]) => n * (common / d));
}

/** A multiple of the determinant. @param {Matrix[]} stack From z⁰ up, which is I. */
function determinantOf(stack) {
  const rows = stack[0].map((row, i) => {
    const terms = whole(row.flatMap((_, j) => stack.map((a) => a[i][j])));
    return row.map((_, j) => terms.slice(j * stack.length, (j + 1) * stack.length));
  });
  return primitive(determinant(rows));
}

/** The first terms of D(z)⁻¹A(z). @param {Matrix[]} d @param {Matrix[]} a @param {number} length */
function series(d, a, length) {
  /** @type {Matrix[]} */
  const terms = [];
  for (let n = 0; n < length; n++) {
    const own = a[n] ?? a[0].map((row) => row.map(() => ZERO));
    const past = d.slice(1, n + 1).map((step, k) => times(step, terms[n - 1 - k]));
    terms.push(past.reduce((total, term) => entrywise(total, term, subtract), own));
  }
  return terms;
}

/**
 * Add a row to a reduced echelon form, by Bareiss's exact division. Returns whether it was new.
 * @param {Echelon} form @param {Rational[]} values
 */
function include(form, values) {
  const given = whole(values);
  let rest = given.map((x) => x * form.scale);
  for (const [j, row] of form.rows) rest = rest.map((x, k) => x - given[j] * row[k]);
  const pivot = rest.findIndex(Boolean);
  if (pivot < 0) return false;
  for (const [j, row] of form.rows) {
    const cleared = row.map((x, k) => (x * rest[pivot] - row[pivot] * rest[k]) / form.scale);
    form.rows.set(j, cleared);
  }
  form.rows.set(pivot, rest);
  form.scale = rest[pivot];
  return true;
}

/** A solution of AX = B, which must have one. @param {Matrix} a Square. @param {Matrix} b */
function solve(a, b) {
  /** @type {Echelon} */
  const form = { rows: new Map(), scale: 1n };
  for (const [i, row] of a.entries()) include(form, [...row, ...b[i]]);
  return b.map((row, i) =>
    row.map((_, j) => ratio(form.rows.get(i)?.[a.length + j] ?? 0n, form.scale)),
  );
}

/**
 * The shortest equations that have `shift` more AR lags than MA lags.
 * @param {Matrix[]} phi @param {Matrix[]} theta @param {number} shift
 */
function echelonForm(phi, theta, shift) {
  const [m, height] = [phi[0].length, Math.max(phi.length, theta.length + shift)];
  /** @type {Echelon} */
  const form = { rows: new Map(), scale: 1n };
  /** @type {Matrix[]} */
  let psi = [];
  // Once a block of the Hankel matrix's columns adds nothing to the rank, no later one does.
  for (let lag = 1 - shift, isGrowing = true; isGrowing; lag++) {
    if (psi.length < lag + height) psi = series(phi, theta, lag + 2 * height);
    const column = (/** @type {number} */ j) =>
      list(m * height, (k) => psi[lag + Math.floor(k / m)]?.[k % m][j] ?? ZERO);
    isGrowing = list(m, (j) => include(form, column(j))).includes(true);
  }
  const indices = list(m, (i) => [...form.rows.keys()].filter((k) => k % m === i).length);
  /** The weight of series j at this lag, in the equation of series i. */
  const weight = (/** @type {number} */ lag, /** @type {number} */ i, /** @type {number} */ j) => {
    const row = form.rows.get((indices[i] - lag) * m + j);
    return !lag && i === j ? ONE : ratio(-(row?.[indices[i] * m + i] ?? 0n), form.scale);
  };
  const p = Math.max(...indices);
  return { shift, p, q: p - shift, size: 2 * p - shift, weight };
}

/**
 * The model with the same Ψ weights and no common left factor, or null if it has none.
 * `factor` is det U(z), from z⁰ up. `level` is "fixed" if U(1) is invertible. Otherwise it is
 * "free", or "trend" if the intercept gives a trend, which the smaller model leaves out.
 * @param {Matrix[]} ar @param {Matrix[]} ma @param {Rational[]} intercept
 */
export function cancel(ar, ma, intercept) {
  const [m, p, q] = [intercept.length, ar.length, ma.length];
  if (!(p && q)) return null;
  const identity = list(m, (i) => list(m, (j) => (i === j ? ONE : ZERO)));
  const [phi, theta] = [ar.map(negated), ma].map((lags) => [identity, ...lags]);
  const before = determinantOf(phi);
  if (commonFactor(before, determinantOf(theta)).length < 2) return null;

  let best = echelonForm(phi, theta, p - q);
  const tried = [best];
  const distance = (/** @type {number} */ shift) => Math.abs(shift - p + q);
  const shifts = m > 1 ? list(p + q + 1, (k) => k - q) : [];
  for (const shift of shifts.sort((a, b) => distance(a) - distance(b))) {
    // A step in the shift changes p + q by 1, which rules most shifts out.
    if (tried.some((x) => x.size - Math.abs(x.shift - shift) >= best.size)) continue;
    const found = echelonForm(phi, theta, shift);
    tried.push(found);
    if (found.size < best.size && found.p <= p && found.q <= q) best = found;
  }
  const rows = list(best.p + 1, (lag) => list(m, (i) => list(m, (j) => best.weight(lag, i, j))));
  const smaller = trimmed(rows.map((each) => solve(rows[0], each)));
  const factor = /** @type {bigint[]} */ (quotient(before, determinantOf(smaller)));
  if (factor.length < 2) return null;

  const length = 1 + Math.max(p, q + best.shift);
  const u = series(smaller.map(transpose), phi.map(transpose), length).map(transpose);
  // With G = U(1)'U(1), the shortest least-squares solution is Gy for any y with G²y = U(1)'δ.
  const [atOne, delta] = [u.reduce((a, b) => entrywise(a, b)), transpose([intercept])];
  const gram = times(transpose(atOne), atOne);
  const shortest = times(gram, solve(times(gram, gram), times(transpose(atOne), delta)));
  const hasTrend = trimmed([entrywise(times(atOne, shortest), delta, subtract)]).length > 0;
  return {
    ar: smaller.slice(1).map(negated),
    ma: trimmed(series(u, theta, best.q + 1)).slice(1),
    intercept: shortest.flat(),
    factor: factor.map((c) => ratio(c, factor[0])),
    level: hasTrend ? "trend" : factor.reduce((a, b) => a + b) ? "fixed" : "free",
  };
}
