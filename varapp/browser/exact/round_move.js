// After a drag, round Φ to the fewest decimals that keep each root on its side of the unit circle.
// Candidates come from floats, shortest first, and are checked exactly. They are rows [Φ₁ … Φ_p] in
// the move's units, where a decimal place matters equally in every entry.

import { distance, modulus } from "../maths/complex.js";
import { constant, evaluateAll, exactly } from "../maths/expressions.js";
import { build } from "../maths/matrices.js";
import { movedTo, rowAt, splitByLag } from "../maths/move_root.js";
import { cellText } from "./cells.js";
import * as exact from "./rationals.js";
import { previewRoots } from "./roots.js";
import { imposeUnitRoots, unitRootSubspaces } from "./unit_roots.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("../maths/matrices.js").Matrix} Matrix */
/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {exact.Rational[][]} Row */
/**
 * @typedef {object} Drop
 * @property {Tree[][][]} ar
 * @property {import("./roots.js").Root[] | null} roots
 * @property {[lag: number, row: number, column: number, value: exact.Rational][]} changes
 * @property {boolean} keepsRoots Whether each root is near its target, and on the same side.
 */

// How far rounding may move an eigenvalue, relative to its modulus or to MIN_MODULUS if that is
// larger. Longer decimals get more slack, as one more place is then worth less.
export const slackFor = (/** @type {number} */ places) =>
  places < 4 ? 6e-4 : places < 5 ? 3e-3 : 6e-3;
const [MIN_MODULUS, ENTRY_SLACK] = [0.3, 0.01];
const SHORT_PLACES = 5;
export const MAX_PLACES = 13;
// Shifts of the target eigenvalue that are tried, in case one gives a Φ that needs no rounding.
const NUDGES = [0, ...[1, 2, 3, 4, 5, 6, 7].flatMap((k) => [-k / 1e4, k / 1e4])];
const [FLOAT_NOISE, ON_CIRCLE] = [1e-11, 1e-12];

/** A root is not taken where an entry, in the move's units, would be larger than this. */
export const LARGEST_ENTRY = 1e12;

/**
 * An eigenvalue of modulus 1, to within float rounding, is put on the circle exactly. Entries that
 * the move does not touch stay as they are. Null if the result could not be written in cells.
 * @param {Tree[][][]} ar With no letters. @param {import("../maths/move_root.js").Move} move
 * @param {Complex} to @returns {Drop | null}
 */
export function roundMove(ar, move, to) {
  const [m, n] = [move.row.length, move.row[0].length];
  const unit = build(m, n, (i, j) => exact.powerOfTen(move.exponents[i] - move.exponents[j % m]));
  const given = evaluateAll(ar, exactly({}));
  const old = build(m, n, (i, j) =>
    exact.divide(given[Math.floor(j / m)][i][j % m].value, unit[i][j]),
  );
  const wanted = wantedRoots(move, to);
  const [{ side }] = wanted;
  const ideal = rowAt(move, to);

  /** @param {number} x @param {number} i @param {number} j */
  const isUnchanged = (x, i, j) =>
    Math.abs(x - move.row[i][j]) <= FLOAT_NOISE * (1 + Math.abs(move.row[i][j]));
  /** @param {Matrix} row @param {number} places */
  const roundChanged = (row, places) =>
    row.map((entries, i) =>
      entries.map((x, j) => (isUnchanged(x, i, j) ? old[i][j] : exact.roundToPlaces(x, places))),
    );

  /** With their decimal places. @returns {Generator<[Row | null, number]>} */
  function* candidates() {
    // A row that is short with no rounding comes first, as it keeps the other roots exact.
    for (const nudge of side === "on" ? [0] : NUDGES) {
      const row = rowAt(move, [to[0] + nudge, to[1]]);
      const isShort = (/** @type {number} */ x) =>
        Math.abs(x - +x.toFixed(SHORT_PLACES)) < FLOAT_NOISE;
      if (row.every((entries, i) => entries.every((x, j) => isUnchanged(x, i, j) || isShort(x)))) {
        yield [roundChanged(row, SHORT_PLACES), SHORT_PLACES];
      }
    }
    const onCircle = wanted.filter(isOnCircle).map(({ eigenvalue }) => eigenvalue);
    const bases = unitRootSubspaces(ideal, onCircle);
    const share = (/** @type {number} */ i) => Math.hypot(...bases.flatMap((x) => x[n - m + i]));
    const leading = bases.length ? ideal.map((_, i) => i).sort((i, j) => share(j) - share(i)) : [];
    for (let total = 2; total <= MAX_PLACES; total++) {
      yield [roundChanged(ideal, total), total];
      for (const statePlaces of new Set([0, Math.min(1, total - 2), total >> 1])) {
        const places = total - statePlaces;
        for (const series of leading.slice(0, 3)) {
          const short = roundChanged(ideal, places);
          yield [imposeUnitRoots(ideal, short, bases, series, places, statePlaces), total];
        }
      }
    }
  }

  /** @param {Row} row */
  function changesTo(row) {
    /** @type {Drop["changes"]} */
    const changes = [];
    const entries = build(m, n, (i, j) => {
      const [k, value] = [Math.floor(j / m), exact.multiply(row[i][j], unit[i][j])];
      if (!exact.compare(row[i][j], old[i][j])) return ar[k][i][j % m];
      changes.push([k, i, j % m, value]);
      return constant(value);
    });
    const texts = changes.map((change) => cellText(change[3]));
    const isDecimal = texts.every((text) => !text?.includes("/"));
    return texts.includes(null) ? null : { ar: splitByLag(entries), changes, isDecimal };
  }

  /** @type {Drop | null} */
  let inFractions = null;
  for (const [row, places] of candidates()) {
    const isClose = row?.every((entries, i) =>
      entries.every((x, j) => {
        const target = ideal[i][j];
        return Math.abs(exact.toFloat(x) - target) <= ENTRY_SLACK * Math.max(Math.abs(target), 1);
      }),
    );
    const made = row && isClose ? changesTo(row) : null;
    if (!made || (inFractions && !made.isDecimal)) continue;
    const roots = previewRoots(made.ar, {});
    if (!roots || !areAsWanted(roots, wanted, n, slackFor(places))) continue;
    if (made.isDecimal) return { ...made, roots, keepsRoots: true };
    inFractions = { ...made, roots, keepsRoots: true };
  }
  const last = changesTo(roundChanged(ideal, SHORT_PLACES + 1));
  return inFractions ?? (last && { ...last, roots: previewRoots(last.ar, {}), keepsRoots: false });
}

/**
 * Those that move come first.
 * @param {import("../maths/move_root.js").Move} move @param {Complex} to
 */
export function wantedRoots(move, to) {
  const gap = modulus(movedTo(move, to)[0]) - 1;
  const side = Math.abs(gap) < ON_CIRCLE ? "on" : gap > 0 ? "inside" : "outside";
  return [...movedTo(move, to).map((eigenvalue) => ({ eigenvalue, side })), ...move.staying];
}

/** @param {{side: string}} root */
const isOnCircle = ({ side }) => side === "on" || side === "near";

/**
 * Roots outside the circle are not counted, as rounding may turn an eigenvalue of zero into one.
 * @param {import("./roots.js").Root[]} roots @param {{eigenvalue: Complex, side: string}[]} wanted
 * @param {number} n Of all eigenvalues, with those that are zero. @param {number} slack
 */
export function areAsWanted(roots, wanted, n, slack) {
  /** @type {(typeof wanted)[]} */
  const both = [roots.flatMap((root) => Array(root.multiplicity).fill(root)), wanted];
  const counts = both.map((all) =>
    [all.filter(isOnCircle).length, all.filter(({ side }) => side === "inside").length].join(),
  );
  const [found, targets] = both.map((all) =>
    Array.from({ length: n }, (_, k) => all[k]?.eigenvalue ?? [0, 0]),
  );
  /** @param {Complex} value @param {Complex} target */
  const isNear = (value, target) =>
    distance(value, target) <= slack * Math.max(modulus(target), MIN_MODULUS);
  return (
    counts[0] === counts[1] &&
    found.every((value) => targets.some((target) => isNear(value, target))) &&
    targets.every((target) => found.some((value) => isNear(value, target)))
  );
}
