// Dragging one root: the preview frames, and the message that tells Python where it was dropped.

import * as live from "../live.js";
import { conjugate, distance } from "../maths/complex.js";
import { arAt } from "../maths/move_root.js";
import { sideInFloats } from "./root_marks.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("./root_marks.js").Mark} Mark */
/** @typedef {Mark & {move?: import("../maths/move_root.js").Move, reason?: string}} Root */
/** @typedef {ReturnType<typeof rootDrag>} RootDrag */

/**
 * @param {import("../maths/matrices.js").Matrix[]} ar @param {Root[]} roots @param {number} index
 */
export function rootDrag(ar, roots, index) {
  const { eigenvalue, move } = roots[index];
  if (!move) return null;
  const isTwin = (/** @type {Root} */ root) => !distance(root.eigenvalue, conjugate(eigenvalue));
  const twin = move.isPair ? roots.findIndex(isTwin) : -1;
  const copies = move.top[0][0].length;
  const left = [roots[index], roots[twin]]
    .filter((root) => root && root.multiplicity > copies)
    .map((root) => ({ ...root, multiplicity: root.multiplicity - copies }));
  let from = eigenvalue;
  const held = {
    index,
    isPair: move.isPair,
    at: eigenvalue,
    /** Each root under its own number, and then the copies that stay behind. @type {Mark[]} */
    marks: roots,
    /** @param {Complex} to */
    moveTo(to) {
      const moved = arAt(ar, move, to);
      // With the eigenvectors kept, a few places cannot be reached.
      if (!moved.flat(2).every((entry) => Math.abs(entry) < 1e200)) return;
      // Python moves the root from where the last message left it.
      if (live.isSent()) from = held.at;
      const mark = (/** @type {Complex} */ at) => {
        return { eigenvalue: at, side: sideInFloats(at), multiplicity: copies };
      };
      const all = roots.map((root, k) =>
        k === index ? mark(to) : k === twin ? mark(conjugate(to)) : root,
      );
      [held.at, held.marks] = [to, [...all, ...left]];
      const discs = held.marks.map(({ eigenvalue: centre }) => ({ centre, radius: 0 }));
      live.moveRoot([...from, ...to].join(" "), moved, discs);
    },
  };
  return held;
}
