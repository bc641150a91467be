// Changing Φ so that one root moves, while the other roots and every eigenvector stay.
//
// Write Φ for the row [Φ₁ … Φ_p], P(μ) = μᵖI − Σ Φ_k μᵖ⁻ᵏ, and x(μ) = (μᵖ⁻¹v, …, μv, v). An
// eigenvalue λ = 1/z of the companion matrix has the eigenvector x(λ), where P(λ)v = 0, and a left
// eigenvector y, which is orthogonal to all the other eigenvectors. So adding any r·y' to Φ leaves
// those alone, and r = P(μ)v / y'x(μ) makes x(μ) an eigenvector for μ. For a complex pair or a
// repeated root, v, y and r have several columns.

import { conjugate, distance, expanded, horner, modulus, plus, scaled, times } from "./complex.js";
import { determinant } from "./eigenvalues.js";
import { build, nullVectors, product, solve, transposed } from "./matrices.js";

/** @typedef {import("./complex.js").Complex} Complex */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("../pictures/root_marks.js").Mark} Mark */
/** @typedef {Complex[][][]} MatrixPolynomial With its highest power first. */
/**
 * Φ(μ) = Φ + top(μ) bottom(μ)⁻¹ left', with the series in units that make Φ's entries alike.
 * @typedef {object} Move
 * @property {Matrix} row [Φ₁ … Φ_p] in those units.
 * @property {number[]} exponents Of ten, for each series' unit.
 * @property {MatrixPolynomial} top P(μ)v.
 * @property {MatrixPolynomial} bottom y'x(μ).
 * @property {Matrix} left y.
 * @property {boolean} isPair
 * @property {number} copies How many of a repeated root move.
 * @property {Mark[]} staying The other roots, each as often as it is repeated.
 */

/** The largest m·p. Up to it, float eigenvectors are accurate enough. */
export const MAX_MOVED_STATE = 16;
// A sum this small, relative to its terms, is treated as zero.
const [ZERO_TOLERANCE, CHECK_TOLERANCE] = [1e-9, 1e-6];
// For a pair on the real axis the formula can be 0/0. This far off it, it has about 12 digits.
const OFF_AXIS = 1e-6;
/** @type {Complex} */
const TEST_EIGENVALUE = [0.371, 0.613];

/** Φ₁, …, Φ_p from the row [Φ₁ … Φ_p]. @template T @param {T[][]} row */
export function splitByLag(row) {
  const m = row.length;
  return Array.from({ length: row[0].length / m }, (_, k) =>
    row.map((x) => x.slice(k * m, k * m + m)),
  );
}

/** @param {MatrixPolynomial} terms @param {Complex} at */
function valueAt(terms, at) {
  const entry = (/** @type {number} */ i, /** @type {number} */ j) =>
    terms.map((term) => term[i][j]);
  return build(terms[0].length, terms[0][0].length, (i, j) => horner(entry(i, j), at));
}

/** @param {Complex[][][] | Complex[][]} entries */
function largest(entries) {
  return Math.max(.../** @type {number[]} */ (entries.flat(3)).map(Math.abs));
}

/** @param {Complex[][]} matrix @param {boolean} isPair */
function realColumns(matrix, isPair) {
  return matrix.map((row) => [...row.map(([x]) => x), ...(isPair ? row.map(([, y]) => y) : [])]);
}

/** @param {Matrix} matrix @param {Complex[][]} columns */
function applied(matrix, columns) {
  return build(matrix.length, columns[0].length, (i, j) =>
    matrix[i].map((x, k) => scaled(columns[k][j], x)).reduce(plus),
  );
}

/** a + factor·b. @param {Complex[][]} a @param {Complex} factor @param {Complex[][]} b */
function combined(a, factor, b) {
  return a.map((row, i) => row.map((x, j) => plus(x, times(factor, b[i][j]))));
}

/** By Osborne's iteration. @param {Matrix[]} ar */
function balancingExponents(ar) {
  const m = ar[0].length;
  const sizes = build(m, m, (i, j) => ar.reduce((total, phi) => total + Math.abs(phi[i][j]), 0));
  const units = sizes.map(() => 1);
  for (let pass = 0; pass < 50; pass++) {
    for (let i = 0; i < m; i++) {
      const row = Math.hypot(...units.map((unit, j) => (sizes[i][j] * unit) / units[i]));
      const column = Math.hypot(...units.map((unit, j) => (sizes[j][i] * units[i]) / unit));
      if (row && column && (row > 2 * column || column > 2 * row)) {
        units[i] *= Math.sqrt(row) / Math.sqrt(column);
      }
    }
  }
  const logs = units.map(Math.log10);
  const sorted = [...logs].sort((a, b) => a - b);
  return logs.map((log) => Math.trunc(log - (sorted[(m - 1) >> 1] + sorted[m >> 1]) / 2));
}

/**
 * How Φ changes as a root moves, or else why it cannot. A repeated root moves as a whole. For one
 * series, which has no eigenvector to keep, one of its copies moves.
 * @param {Matrix[]} ar @param {Mark[]} roots @param {number} index @returns {Move | string}
 */
export function planMove(ar, roots, index) {
  const [m, p] = [ar[0].length, ar.length];
  if (m * p > MAX_MOVED_STATE) {
    return `This model has m·p = ${m * p}, and roots can be moved up to m·p = ${MAX_MOVED_STATE}.`;
  }
  const refusal =
    "This root is too close to another, or too different in size, to be moved alone without " +
    "rounding errors.";
  const [x, y] = roots[index].eigenvalue;
  /** @type {Complex} */
  const from = [x, Math.abs(y)];
  const [isPair, copies] = [y !== 0, m === 1 ? 1 : roots[index].multiplicity];
  const moving = roots.filter(({ eigenvalue }) =>
    [from, conjugate(from)].some((each) => !distance(each, eigenvalue)),
  );
  if (moving.length !== (isPair ? 2 : 1)) return refusal;
  const staying = roots.flatMap((root) =>
    Array(root.multiplicity - (moving.includes(root) ? copies : 0)).fill(root),
  );

  const exponents = balancingExponents(ar);
  const row = build(m, m * p, (i, j) => {
    return ar[Math.floor(j / m)][i][j % m] * 10 ** (exponents[j % m] - exponents[i]);
  });
  const terms = [
    build(m, m, (i, j) => +(i === j)),
    ...splitByLag(row.map((entries) => entries.map((entry) => -entry))),
  ];
  /** @param {(entry: number) => number} each @returns {MatrixPolynomial} */
  const complex = (each) => terms.map((term) => build(m, m, (i, j) => [each(term[i][j]), 0]));
  const singular = valueAt(complex(Number), from);
  const tolerance = ZERO_TOLERANCE * largest(valueAt(complex(Math.abs), [modulus(from), 0]));
  const right = nullVectors(singular, copies, tolerance);
  const found = Math.max(right.nullity, 1);
  if (!Number.isFinite(tolerance)) return refusal;
  if (copies > found) {
    return (
      `This root is repeated ${copies} times but has only ${found} eigenvector` +
      `${found > 1 ? "s" : ""}, so it cannot move while the other roots and the eigenvectors ` +
      "stay fixed. Change an entry a little to split it."
    );
  }
  const v = transposed(right.vectors);
  const blocks = [transposed(nullVectors(transposed(singular), copies).vectors)];
  for (const term of terms.slice(1, -1)) {
    blocks.push(combined(applied(transposed(term), blocks[0]), from, blocks[blocks.length - 1]));
  }
  const left = blocks.map((block) => realColumns(block, isPair));
  let top = terms.map((term) => applied(term, v));
  let bottom = left.map((block) => applied(transposed(block), v));

  // If another root has the same eigenvector, as all do for one series, the formula is 0/0 when μ
  // reaches it. Cancel that common factor.
  const zeros = Array(m * p - staying.length - left[0][0].length).fill([0, 0]);
  for (const other of [...zeros, ...staying.map((root) => root.eigenvalue).reverse()]) {
    const vanishes = (/** @type {MatrixPolynomial} */ part) =>
      largest(valueAt(part, other)) <= ZERO_TOLERANCE * largest(part);
    if (bottom.length > 1 && vanishes(top) && vanishes(bottom)) {
      [top, bottom] = [top, bottom].map((part) =>
        part.slice(1).map((_, k) => valueAt(part.slice(0, k + 1), other)),
      );
    }
  }
  const move = { row, exponents, top, bottom, left: left.flat(), isPair, copies, staying };
  return [from, TEST_EIGENVALUE].every((to) => hasExpectedRoots(move, to)) ? move : refusal;
}

/**
 * How φ changes as two real roots of one series move on as a complex pair. With R(μ) for the
 * factor of P(μ) that stays, adding multiples of μR(μ) and R(μ) leaves its roots alone.
 * @param {Matrix[]} ar @param {Mark[]} roots
 * @param {number} first @param {number} second The same, for a double root. @returns {Move}
 */
export function planJoin(ar, roots, first, second) {
  const staying = roots.flatMap((root, k) =>
    Array(root.multiplicity - +(k === first) - +(k === second)).fill(root),
  );
  const rest = expanded(staying.map((root) => root.eigenvalue));
  /** @param {number[][]} terms @returns {MatrixPolynomial} */
  const columns = (terms) => terms.map((term) => term.map((x) => [[x, 0]]));
  return {
    row: [ar.flat(2)],
    exponents: [0],
    top: columns(expanded([first, second].map((k) => roots[k].eigenvalue)).map((x) => [x])),
    bottom: columns(build(2, 2, (i, j) => +(i === j))),
    left: build(ar.length, 2, (k, j) => rest[k - j] ?? 0),
    isPair: true,
    copies: 1,
    staying,
  };
}

/**
 * [Φ₁ … Φ_p], in the move's units, with the eigenvalue moved. A real one stays on the real axis.
 * @param {Move} move @param {Complex} eigenvalue @returns {Matrix}
 */
export function rowAt({ row, top, bottom, left, isPair }, eigenvalue) {
  /** @type {Complex} */
  const place = [eigenvalue[0], isPair ? Math.max(Math.abs(eigenvalue[1]), OFF_AXIS) : 0];
  const [above, below] = [top, bottom].map((part) => realColumns(valueAt(part, place), isPair));
  const change = product(above, solve(below, transposed(left)));
  return row.map((entries, i) => entries.map((entry, j) => entry + change[i][j]));
}

/** Φ₁, …, Φ_p in the model's own units. @param {Move} move @param {Complex} eigenvalue */
export function arAt(move, eigenvalue) {
  const { exponents } = move;
  return splitByLag(rowAt(move, eigenvalue)).map((phi) =>
    phi.map((row, i) => row.map((entry, j) => entry * 10 ** (exponents[i] - exponents[j]))),
  );
}

/**
 * The eigenvalues that move, with conjugates and repeats.
 * @param {Move} move @param {Complex} eigenvalue @returns {Complex[]}
 */
export function movedTo({ isPair, copies }, eigenvalue) {
  return Array(copies)
    .fill(isPair ? [eigenvalue, conjugate(eigenvalue)] : [[eigenvalue[0], 0]])
    .flat();
}

/**
 * Compares polynomials, since repeated eigenvalues are inaccurate in floats.
 * @param {Move} move @param {Complex} to
 */
function hasExpectedRoots(move, to) {
  const wanted = [...movedTo(move, to), ...move.staying.map((root) => root.eigenvalue)];
  while (wanted.length < move.left.length) wanted.push([0, 0]);
  const expected = expanded(wanted);
  const sizes = expanded(wanted.map((each) => [-Math.max(modulus(each), 0.1), 0]));
  return determinant(splitByLag(rowAt(move, to))).every(
    (c, k) => Math.abs(c - expected[k]) <= CHECK_TOLERANCE * sizes[k],
  );
}
