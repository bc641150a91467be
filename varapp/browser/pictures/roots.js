// Roots, or eigenvalues, against the unit circle. Where Python says how, they can be dragged.

import { html, set, svg, write } from "../dom.js";
import { draggable, handle, place } from "../gestures.js";
import * as live from "../live.js";
import { distance } from "../maths/complex.js";
import { highlight, numbersIn, rowsOf } from "../streamlit/highlight.js";
import { backdrop, complexPlane, linearRadiusFor } from "./complex_plane.js";
import { dots, picture } from "./picture.js";
import { rootDrag } from "./root_drag.js";
import { describeRoot, labels, marksOf } from "./root_marks.js";
import { afterStep, rootOrEigenvalue, underPointer } from "./snapping.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("./root_marks.js").Mark} Mark */
/**
 * @typedef {import("./picture.js").Common & {
 *   roots: import("./root_drag.js").Root[], ar: number[][][], asEigenvalues: boolean, of: "ar" | "ma",
 *   hasHandles: boolean, hint: string, farthest: number,
 *   trails: {colour: string, eigenvalues: Complex[]}[],
 * }} Data
 */

const MAX_NUMBERED = 16;
// In pixels: how near a press must be to a root, and how far a real root is pulled off the axis
// before a notice says that it cannot leave.
const [REACH_IN_PIXELS, ASIDE] = [24, 35];

/** @param {HTMLElement} host @returns {import("../streamlit/components.js").Component} */
export function roots(host) {
  /** @type {Data} */
  let data;
  let plane = complexPlane(1, 1, 1);
  /** @type {HTMLElement[]} */
  const handles = [];
  /** @type {Mark[]} */
  let marks = [];
  /** @type {import("./root_drag.js").RootDrag} */
  let held = null;
  let [pointedAt, notice, isPulledAside] = [-1, "", false];
  const status = html("p", { class: "status" });

  const pixels = (/** @type {Complex} */ at) =>
    plane.toPixels(rootOrEigenvalue(at, data.asEigenvalues));
  const focused = () => handles.indexOf(/** @type {HTMLElement} */ (document.activeElement));

  /** @param {Complex} at In pixels. */
  function nearest(at, within = Infinity) {
    const gaps = marks.map(({ eigenvalue }) => distance(pixels(eigenvalue), at));
    return Math.min(...gaps) <= within ? gaps.indexOf(Math.min(...gaps)) : -1;
  }

  /** Until Python answers, only the last root dragged can move again. @param {number} index */
  function startDrag(index) {
    const isBusy = live.frameAfter(data.acknowledged) !== null;
    if (isBusy && held?.index !== index) return null;
    if (!isBusy) held = rootDrag(data.ar, data.roots, index);
    return held && { root: held, plane, asEigenvalues: data.asEigenvalues, isPair: held.isPair };
  }

  function updateStatus() {
    const moving = live.frameAfter(data.acknowledged) && held;
    const index = moving ? moving.index : pointedAt >= 0 ? pointedAt : focused();
    const mark = marks[index];
    const reason = !moving && data.roots[index]?.reason;
    write(
      status,
      notice || reason || (mark ? describeRoot(mark, index + 1, data.asEigenvalues) : data.hint),
    );
    for (const [k, each] of handles.entries()) each.classList.toggle("highlighted", k === index);
    if (!live.frameAfter(data.acknowledged)) highlight(data.of, mark ? index + 1 : 0);
  }

  /** @param {number} index */
  function newHandle(index) {
    const element = handle("root", (direction, isFine) => {
      const taken = startDrag(index);
      if (taken && (taken.isPair || direction[0])) {
        taken.root.moveTo(afterStep(taken, taken.root.at, direction, isFine));
      }
    });
    for (const type of ["focus", "blur"]) element.addEventListener(type, updateStatus);
    return part.area.appendChild(element);
  }

  /** @param {Mark[]} shown */
  function placeHandles(shown) {
    marks = shown;
    while (handles.length < marks.length) handles.push(newHandle(handles.length));
    for (const extra of handles.splice(marks.length)) extra.remove();
    const isNumbered = marks.length <= MAX_NUMBERED;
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
        "aria-description": isHandle ? describeRoot(mark, k + 1, data.asEigenvalues) : null,
      });
    });
  }

  /**
   * @param {Data} given @param {number} width @param {SVGSVGElement} canvas
   * @param {boolean} isAfterGesture
   */
  function layout(given, width, canvas, isAfterGesture) {
    const points = given.roots.map(({ eigenvalue }) =>
      rootOrEigenvalue(eigenvalue, given.asEigenvalues),
    );
    // A new scale would take a root from where it was just dropped.
    const keepsScale = isAfterGesture && given.asEigenvalues === data?.asEigenvalues;
    const least = given.asEigenvalues ? 1.25 : 2;
    const reach = keepsScale ? plane.reach : linearRadiusFor(points, least, given.farthest);
    const height = Math.min(given.height, width);
    [data, plane] = [given, complexPlane(width, height, reach)];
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
      const isLost = found && !(found.isComplete && frame?.results);
      notice = isLost ? "The preview cannot place all the roots. Let go to see them." : "";
      isPulledAside &&= held !== null;
      if (isPulledAside) notice = "A real root stays on the real axis. Edit a cell to make a pair.";
      placeHandles(held?.marks ?? found?.marks ?? data.roots);
      const places = marks.map(({ eigenvalue }) => pixels(eigenvalue));
      values.replaceChildren(...labels(marks, places, taken, data.asEigenvalues, [width, height]));
      // Roots are numbered by size, so the one that moved may have a new number.
      if (dropped && hadFocus) handles[nearest(pixels(dropped.at))]?.focus({ preventScroll: true });
      if (dropped) pointedAt = -1;
      updateStatus();
    };
  }

  const part = picture(host, layout);
  host.append(status);
  draggable(part.area, (at) => {
    const index = nearest(at, REACH_IN_PIXELS);
    const taken = index < 0 ? null : startDrag(index);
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
    updateStatus();
  }
  document.addEventListener("pointerover", onPoint);

  return {
    update: part.update,
    remove() {
      part.remove();
      if (data) highlight(data.of, 0);
      document.removeEventListener("pointerover", onPoint);
    },
  };
}
