// Dragging one root: the preview frames, and the messages with the new cells once it is dropped.

import { cellText } from "../exact/cells.js";
import { moveFactor } from "../exact/equal_roots.js";
import { negate } from "../exact/rationals.js";
import { LARGEST_ENTRY, roundMove } from "../exact/round_move.js";
import * as live from "../live.js";
import { conjugate, distance } from "../maths/complex.js";
import { evaluateAll, inFloats } from "../maths/expressions.js";
import { asAr, PARTS, resultsOf } from "../maths/frames.js";
import { arAt, movedTo, planJoin, planMove, rowAt } from "../maths/move_root.js";
import { isOn, sideInFloats } from "./root_marks.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("../maths/move_root.js").Move} Move */
/** @typedef {import("../maths/frames.js").Part} Part */
/** @typedef {import("../exact/round_move.js").Drop} Drop */
/** @typedef {import("./root_marks.js").Mark} Mark */
/**
 * Φ, or −Θ, and its roots.
 * @typedef {{ar: import("../maths/frames.js").Model["ar"], roots: Mark[]}} Start
 */
/**
 * `reason` says why no root can be dragged, if so. `isNegated` says that the cells hold −`ar`.
 * @typedef {Start & {reason: string, isNegated: boolean}} Polynomial
 */
/** @typedef {{of: Part, index: number, eigenvalue: Complex}} Target A root to land on. */
/** @typedef {ReturnType<typeof rootDrag>} RootDrag */
/**
 * It goes to the address root-ar or root-ma.
 * @typedef {object} DropMessage
 * @property {number[][][]} before Φ or −Θ, so that a drop on a model that has changed is refused.
 * @property {[lag: number, row: number, column: number, text: string][]} cells Counted from 0.
 * @property {boolean} keepsRoots
 * @property {boolean} isMet It was not dragged, but rounded to meet a root of the other part.
 */

/** @type {WeakMap<Mark, Move | string>} */
const plans = new WeakMap();

/** @param {Start["ar"]} ar */
const floats = (ar) => evaluateAll(ar, inFloats({}));

/** How Φ follows a root, or why it cannot be dragged. @param {Start} start @param {number} index */
export function moveOf({ ar, roots }, index) {
  const plan = plans.get(roots[index]) ?? planMove(floats(ar), roots, index);
  plans.set(roots[index], plan);
  return plan;
}

/**
 * @param {Record<Part, Polynomial>} polynomials @param {live.ByPart<Drop>} drops
 * @param {Part} dragged
 */
function prepareDrop(polynomials, drops, dragged) {
  const rest = live.atRest().model;
  const model = rest && { ...rest };
  /** @type {Required<Pick<live.Frame, "exact" | "cells">>} */
  const { exact, cells } = { exact: { ...polynomials }, cells: {} };
  /** @type {Record<string, string>} */
  const messages = {};
  // The dragged part goes first, as each message clears the notes on the one before.
  for (const part of new Set([dragged, ...PARTS])) {
    const [found, { ar, isNegated }] = [drops[part], polynomials[part]];
    if (!found?.changes.length) continue;
    /** @type {DropMessage} */
    const message = {
      before: floats(ar),
      cells: found.changes.map(([k, i, j, x]) => [
        k,
        i,
        j,
        `${cellText(isNegated ? negate(x) : x)}`,
      ]),
      keepsRoots: found.keepsRoots,
      isMet: part !== dragged,
    };
    messages[`root-${part}`] = JSON.stringify(message);
    for (const [k, i, j, text] of message.cells) cells[live.cellAddress(part, k, i, j)] = text;
    exact[part] = found.roots && { ar: found.ar, roots: found.roots };
    if (model) model[part] = asAr(found.ar, part);
  }
  if (!Object.keys(messages).length) return live.cancel();
  const results = model && resultsOf(model, { ar: exact.ar?.roots, ma: exact.ma?.roots });
  live.prepare({ kind: "drop", model, results, exact, cells }, messages);
}

/**
 * @param {Record<Part, Polynomial>} polynomials @param {Part} of @param {number} index
 * @param {Move} move
 */
export function rootDrag(polynomials, of, index, move) {
  const otherPart = of === "ar" ? "ma" : "ar";
  const [own, other] = [polynomials[of], polynomials[otherPart]];
  const { eigenvalue } = own.roots[index];
  const isScalar = own.ar[0].length === 1;
  const isTwin = (/** @type {Mark} */ root) => !distance(root.eigenvalue, conjugate(eigenvalue));
  let twin = move.isPair ? own.roots.findIndex(isTwin) : -1;
  let from = movedTo(move, eigenvalue);

  /** Each root under its own number, and then the copies that stay behind. @param {Complex} to */
  function marksAt(to) {
    const mark = (/** @type {Complex} */ at) => {
      return { eigenvalue: at, side: sideInFloats(at), multiplicity: move.copies };
    };
    const moving = [index, twin].filter((k) => k >= 0);
    const left = [...new Set(moving)].map((k) => {
      const gone = move.copies * moving.filter((each) => each === k).length;
      return { ...own.roots[k], multiplicity: own.roots[k].multiplicity - gone };
    });
    return [
      ...own.roots.map((root, k) =>
        k === index ? mark(to) : k === twin ? mark(conjugate(to)) : root,
      ),
      ...(twin === index ? [mark(conjugate(to))] : []),
      ...left.filter(({ multiplicity }) => multiplicity),
    ];
  }

  function drop() {
    const met = held.target && polynomials[held.target.of];
    const sharesRoot = move.staying.some((a) => other.roots.some((b) => isOn(a, b)));
    const found = isScalar && (met || sharesRoot) && moveFactor(own, move, from, held.at, met);
    const drops = found
      ? { [of]: found.own, [otherPart]: found.met }
      : { [of]: roundMove(own.ar, move, held.at) };
    prepareDrop(polynomials, drops, of);
  }

  const held = {
    of,
    index,
    isPair: move.isPair,
    at: eigenvalue,
    /** The root that it lies on. @type {Target | null} */
    target: null,
    marks: { ar: polynomials.ar.roots, ma: polynomials.ma.roots },
    /** For one series: the other part's roots, to cancel, and real ones to make a pair with. */
    targets() {
      const all = (isScalar ? PARTS : []).flatMap((part) =>
        polynomials[part].roots.map((root, k) => ({ ...root, of: part, index: k })),
      );
      return all.filter((root) => {
        const isReal = !root.eigenvalue[1];
        if (root.of !== of) return !other.reason && (isReal || held.isPair);
        return isReal && !held.isPair && (root.index !== index || root.multiplicity > 1);
      });
    },
    /** Make a pair with the real root that it lies on, if there is one. */
    join() {
      if (held.target?.of !== of) return;
      twin = held.target.index;
      from = [eigenvalue, held.target.eigenvalue];
      move = planJoin(floats(own.ar), own.roots, index, twin);
      [held.isPair, held.target] = [true, null];
    },
    /** @param {Complex} to @param {Target | null} target */
    moveTo(to, target = null) {
      // With the eigenvectors kept, a few places cannot be reached.
      if (!rowAt(move, to).every((row) => row.every((x) => Math.abs(x) < LARGEST_ENTRY))) return;
      [held.at, held.target, held.marks] = [to, target, { ...held.marks, [of]: marksAt(to) }];
      const sign = of === "ar" ? 1 : -1;
      const lags = arAt(move, to).map((lag) => lag.map((row) => row.map((x) => sign * x)));
      live.moveRoot({ [of]: lags }, held.marks, drop);
    },
  };
  held.target = held.targets().find((root) => root.of === of && root.index === index) ?? null;
  return held;
}
