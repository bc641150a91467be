// Dragging one root: the preview frames, and the message with the new cells once it is dropped.

import { cellText } from "../exact/cells.js";
import { negate } from "../exact/rationals.js";
import { LARGEST_ENTRY, roundMove } from "../exact/round_move.js";
import * as live from "../live.js";
import { conjugate, distance } from "../maths/complex.js";
import { evaluateAll, inFloats } from "../maths/expressions.js";
import { resultsOf } from "../maths/frames.js";
import { arAt, planMove, rowAt } from "../maths/move_root.js";
import { sideInFloats } from "./root_marks.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("../maths/move_root.js").Move} Move */
/** @typedef {import("./root_marks.js").Mark} Mark */
/**
 * @typedef {{ar: import("../maths/frames.js").Model["ar"], roots: Mark[]}} Start Φ and its roots.
 */
/** @typedef {ReturnType<typeof rootDrag>} RootDrag */
/**
 * @typedef {object} DropMessage
 * @property {number[][][]} before Φ, so that a drop on a model that has since changed is refused.
 * @property {[lag: number, row: number, column: number, text: string][]} cells Counted from 0.
 * @property {boolean} keepsRoots
 */

/** @type {WeakMap<Mark, Move | string>} */
const plans = new WeakMap();

/** How Φ follows a root, or why it cannot be dragged. @param {Start} start @param {number} index */
export function moveOf({ ar, roots }, index) {
  const plan = plans.get(roots[index]) ?? planMove(evaluateAll(ar, inFloats({})), roots, index);
  plans.set(roots[index], plan);
  return plan;
}

/**
 * @param {Start} start @param {number} index @param {Move} move
 * @param {boolean} isNegated Whether the cells hold −Φ.
 */
export function rootDrag({ ar, roots }, index, move, isNegated) {
  const { eigenvalue } = roots[index];
  const isTwin = (/** @type {Mark} */ root) => !distance(root.eigenvalue, conjugate(eigenvalue));
  const twin = move.isPair ? roots.findIndex(isTwin) : -1;
  const left = [roots[index], roots[twin]]
    .filter((root) => root && root.multiplicity > move.copies)
    .map((root) => ({ ...root, multiplicity: root.multiplicity - move.copies }));

  function drop() {
    const found = roundMove(ar, move, held.at);
    if (!found?.changes.length) return live.cancel();
    /** @type {DropMessage["cells"]} */
    const cells = found.changes.map(([k, i, j, x]) => [
      k,
      i,
      j,
      `${cellText(isNegated ? negate(x) : x)}`,
    ]);
    const before = evaluateAll(ar, inFloats({}));
    const rest = live.atRest().model;
    const model = rest && { ...rest, ar: found.ar };
    live.prepare(
      {
        kind: "drop",
        model,
        results: model && resultsOf(model, found.roots),
        exact: found.roots && { ar: found.ar, roots: found.roots },
        cells: Object.fromEntries(
          cells.map(([k, i, j, text]) => [live.addressInAr(k, i, j), text]),
        ),
      },
      { root: JSON.stringify({ before, cells, keepsRoots: found.keepsRoots }) },
    );
  }

  const held = {
    index,
    isPair: move.isPair,
    at: eigenvalue,
    /** Each root under its own number, and then the copies that stay behind. @type {Mark[]} */
    marks: roots,
    /** @param {Complex} to */
    moveTo(to) {
      // With the eigenvectors kept, a few places cannot be reached.
      if (!rowAt(move, to).every((row) => row.every((x) => Math.abs(x) < LARGEST_ENTRY))) return;
      const mark = (/** @type {Complex} */ at) => {
        return { eigenvalue: at, side: sideInFloats(at), multiplicity: move.copies };
      };
      const all = roots.map((root, k) =>
        k === index ? mark(to) : k === twin ? mark(conjugate(to)) : root,
      );
      [held.at, held.marks] = [to, [...all, ...left]];
      live.moveRoot(arAt(move, to), held.marks, drop);
    },
  };
  return held;
}
