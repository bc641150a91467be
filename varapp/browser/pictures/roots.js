// Roots, or eigenvalues, against the unit circle. Where Python says how, they can be dragged.

import { html, set, svg, write } from "../dom.js";
import { draggable, handle, place } from "../gestures.js";
import * as live from "../live.js";
import { distance } from "../maths/complex.js";
import { grip } from "./grip.js";
import { account, labels, marksOf } from "./marks.js";
import { dots, picture } from "./picture.js";
import { backdrop, reachFor, ring } from "./ring.js";
import { afterStep, flipped, underPointer } from "./snapping.js";
import { light, numbersIn, rowsOf } from "./ties.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("./marks.js").Mark} Mark */
/**
 * @typedef {import("./picture.js").Common & {
 *   roots: import("./grip.js").Root[], ar: number[][][], asEigenvalues: boolean, of: "ar" | "ma",
 *   hasHandles: boolean, hint: string, farthest: number,
 *   trails: {colour: string, eigenvalues: Complex[]}[],
 * }} Data
 */

const MOST_NUMBERED = 16;
// In pixels: how near a press must be to a root, and how far off the axis is a pull.
const [REACH_IN_PIXELS, ASIDE] = [24, 35];

/** @param {HTMLElement} host @returns {import("../parts.js").Part} */
export function roots(host) {
  /** @type {Data} */
  let data;
  let plane = ring(1, 1, 1);
  /** @type {HTMLElement[]} */
  const handles = [];
  /** @type {Mark[]} */
  let marks = [];
  /** @type {import("./grip.js").Grip} */
  let held = null;
  let [pointedAt, notice, isPulledAside] = [-1, "", false];
  const status = html("p", { class: "status" });

  const pixels = (/** @type {Complex} */ at) => plane.toPixels(flipped(at, data.asEigenvalues));
  const focused = () => handles.indexOf(/** @type {HTMLElement} */ (document.activeElement));

  /** @param {Complex} at In pixels. */
  function nearest(at, within = Infinity) {
    const gaps = marks.map(({ eigenvalue }) => distance(pixels(eigenvalue), at));
    return Math.min(...gaps) <= within ? gaps.indexOf(Math.min(...gaps)) : -1;
  }

  /** Until its answer comes, only the root that last moved can move again. @param {number} index */
  function take(index) {
    const isBusy = live.frameAfter(data.heard) !== null;
    if (isBusy && held?.index !== index) return null;
    if (!isBusy) held = grip(data.ar, data.roots, index);
    return held && { root: held, plane, asEigenvalues: data.asEigenvalues, isPair: held.isPair };
  }

  function explain() {
    const moving = live.frameAfter(data.heard) && held;
    const index = moving ? moving.index : pointedAt >= 0 ? pointedAt : focused();
    const mark = marks[index];
    const reason = !moving && data.roots[index]?.reason;
    write(
      status,
      notice || reason || (mark ? account(mark, index + 1, data.asEigenvalues) : data.hint),
    );
    for (const [k, each] of handles.entries()) each.classList.toggle("tied", k === index);
    if (!live.frameAfter(data.heard)) light(data.of, mark ? index + 1 : 0);
  }

  /** @param {number} index */
  function newHandle(index) {
    const element = handle("root", (direction, isFine) => {
      const taken = take(index);
      if (taken && (taken.isPair || direction[0])) {
        taken.root.moveTo(afterStep(taken, taken.root.at, direction, isFine));
      }
    });
    for (const type of ["focus", "blur"]) element.addEventListener(type, explain);
    return part.area.appendChild(element);
  }

  /** @param {Mark[]} shown */
  function placeHandles(shown) {
    marks = shown;
    while (handles.length < marks.length) handles.push(newHandle(handles.length));
    for (const extra of handles.splice(marks.length)) extra.remove();
    const isNumbered = marks.length <= MOST_NUMBERED;
    marks.forEach((mark, k) => {
      const isHandle = data.hasHandles && isNumbered;
      place(handles[k], pixels(mark.eigenvalue));
      write(handles[k].children[1], isNumbered ? `${k + 1}` : "");
      set(handles[k], {
        "data-side": mark.side,
        "data-size": isNumbered ? null : "small",
        role: isHandle ? "application" : null,
        tabindex: isHandle ? 0 : null,
        "aria-label": isHandle ? `Root ${k + 1}` : null,
        "aria-hidden": isHandle ? null : true,
        "aria-disabled": data.roots[k]?.move ? null : true,
        "aria-description": isHandle ? account(mark, k + 1, data.asEigenvalues) : null,
      });
    });
  }

  /**
   * @param {Data} given @param {number} width @param {SVGSVGElement} canvas
   * @param {boolean} isAfterGesture
   */
  function lay(given, width, canvas, isAfterGesture) {
    const points = given.roots.map(({ eigenvalue }) => flipped(eigenvalue, given.asEigenvalues));
    // A new scale would take a root from where it was just dropped.
    const keepsScale = isAfterGesture && given.asEigenvalues === data?.asEigenvalues;
    const least = given.asEigenvalues ? 1.25 : 2;
    const reach = keepsScale ? plane.reach : reachFor(points, least, given.farthest);
    const height = Math.min(given.height, width);
    [data, plane] = [given, ring(width, height, reach)];
    const { group, taken } = backdrop(plane, data.asEigenvalues);
    const trails = data.trails.map(({ colour, eigenvalues }) =>
      svg("path", { d: dots(eigenvalues.map(pixels)), stroke: colour, class: "trail" }),
    );
    const values = svg("g");
    set(canvas, { height }).replaceChildren(group, ...trails, values);

    /** @param {import("../live.js").Frame | null} shown */
    return (shown) => {
      const frame = data.of === "ar" ? shown : null;
      const dropped = frame ? null : held;
      const hadFocus = focused() >= 0;
      if (!frame?.isOfRoot) held = null;
      const found = frame && !held ? marksOf(frame.results?.discs ?? []) : null;
      const isLost = found && !(found.isWhole && frame?.results);
      notice = isLost ? "Floats cannot follow all the roots here. Let go to see them." : "";
      isPulledAside &&= held !== null;
      if (isPulledAside) notice = "A real root stays on the real axis. Edit a cell to make a pair.";
      placeHandles(held?.marks ?? found?.marks ?? data.roots);
      const places = marks.map(({ eigenvalue }) => pixels(eigenvalue));
      values.replaceChildren(...labels(marks, places, taken, data.asEigenvalues, [width, height]));
      // Roots are numbered by size, so the one that moved may have a new number.
      if (dropped && hadFocus) handles[nearest(pixels(dropped.at))]?.focus({ preventScroll: true });
      if (dropped) pointedAt = -1;
      explain();
    };
  }

  const part = picture(host, lay);
  host.append(status);
  draggable(part.area, (at) => {
    const index = nearest(at, REACH_IN_PIXELS);
    const taken = index < 0 ? null : take(index);
    if (!taken) return null;
    const moveTo = (/** @type {Complex} */ to) => {
      isPulledAside = !taken.isPair && Math.abs(to[1] - plane.toPixels([0, 0])[1]) > ASIDE;
      taken.root.moveTo(underPointer(taken, to));
    };
    return { handle: handles[index], moveTo, jumps: false };
  });

  /** @param {PointerEvent} event */
  function onPoint({ target }) {
    const element = /** @type {HTMLElement} */ (target);
    const row = data && element.closest?.(rowsOf(data.of));
    const index = row ? numbersIn(row)[0] - 1 : handles.findIndex((each) => each.contains(element));
    if (index === pointedAt) return;
    pointedAt = index;
    explain();
  }
  document.addEventListener("pointerover", onPoint);

  return {
    update: part.update,
    remove() {
      part.remove();
      if (data) light(data.of, 0);
      document.removeEventListener("pointerover", onPoint);
    },
  };
}
