// Roots, or eigenvalues, against the unit circle. They can be dragged if Φ comes with them.

import { focusedElement, html, set, svg, write } from "../dom.js";
import { draggable, handle, place } from "../gestures.js";
import * as live from "../live.js";
import { distance, modulus } from "../maths/complex.js";
import { backdrop, complexPlane, linearRadiusFor } from "./complex_plane.js";
import { legendEntry } from "./legend.js";
import { dots, picture } from "./picture.js";
import { moveOf, rootDrag } from "./root_drag.js";
import { describeRoot, labels, legendFor, markerFor, marksOf } from "./root_marks.js";
import { afterStep, rootOrEigenvalue, underPointer } from "./snapping.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/** @typedef {import("./root_marks.js").Mark} Mark */
/**
 * `reason` says why no root can be dragged, if so. `isNegated` says that the cells hold −Φ.
 * `locus` has the eigenvalues at each step along a letter's range.
 * @typedef {import("./picture.js").Common & import("./root_drag.js").Start & {
 *   asEigenvalues: boolean, of: "ar" | "ma", hasHandles: boolean, reason: string,
 *   isNegated: boolean, farthest: number,
 *   locus: {letter: string, eigenvalues: Complex[][]} | null,
 * }} Data
 */
/**
 * The table and the formulas, where a root's row and factor light up with it.
 * @typedef {object} Working
 * @property {(part: string, number: number) => void} highlight
 * @property {(element: Element, part: string) => number} numberAt The root's number, or 0 for none.
 */

const MAX_NUMBERED = 16;
// Viridis, but for its darkest, which would be lost on a dark page.
const LOCUS_COLOURS = "#3e4989 #31688e #26828e #1f9e89 #35b779 #6ece58 #b5de2b #fde725".split(" ");
// In pixels: how near a press must be to a root, and how far a real root is pulled off the axis
// before a notice says that it cannot leave.
const [REACH_IN_PIXELS, ASIDE] = [24, 35];

/** @param {HTMLElement} host @param {Working} working @returns {import("../dom.js").Component} */
export function roots(host, working) {
  /** @type {Data} */
  let data;
  let plane = complexPlane(1, 1, 1);
  /** @type {HTMLElement[]} */
  const handles = [];
  /** @type {Mark[]} */
  let marks = [];
  /** @type {import("./root_drag.js").RootDrag | null} */
  let held = null;
  let [pointedAt, notice, isPulledAside] = [-1, "", false];
  const status = html("p", { class: "status" });
  const legend = html("div", { class: "legend" });

  const pixels = (/** @type {Complex} */ at) =>
    plane.toPixels(rootOrEigenvalue(at, data.asEigenvalues));
  const focused = () => handles.indexOf(/** @type {HTMLElement} */ (focusedElement(host)));

  /** @param {Complex} at In pixels. */
  function nearest(at, within = Infinity) {
    const gaps = marks.map(({ eigenvalue }) => distance(pixels(eigenvalue), at));
    return Math.min(...gaps) <= within ? gaps.indexOf(Math.min(...gaps)) : -1;
  }

  /** How Φ follows a root as it is now shown, or why it cannot. @param {number} index */
  function planFor(index) {
    const frame = live.frameAfter(data.acknowledged);
    const start = frame ? frame.exact : data;
    if (!data.hasHandles || data.reason || !start?.roots[index]) return { move: data.reason };
    return { start, move: moveOf(start, index) };
  }

  /** @param {() => number} find The root's index, which the end of another's move can change. */
  function startDrag(find) {
    if (live.unsentFrame()?.kind !== "root") held = null;
    else if (held?.index !== find()) live.release();
    if (!held) {
      live.flush();
      const { start, move } = planFor(find());
      if (start && typeof move !== "string") held = rootDrag(start, find(), move, data.isNegated);
    }
    return held && { root: held, plane, asEigenvalues: data.asEigenvalues, isPair: held.isPair };
  }

  /** @param {number} index */
  function reasonFor(index) {
    const { move } = planFor(index);
    return typeof move === "string" ? move : "";
  }

  function hint() {
    if (data.locus) return `The dots run from dark to light as ${data.locus.letter} rises.`;
    if (!data.hasHandles) return "";
    if (!data.roots.length) return marks.length ? "" : "There are no roots to drag.";
    const canDrag = !data.reason && data.roots.some((_, k) => typeof moveOf(data, k) !== "string");
    return canDrag ? "Drag a root, or Tab to one and use the arrow keys." : reasonFor(0);
  }

  function updateStatus() {
    const frame = live.frameAfter(data.acknowledged);
    const index = frame && held ? held.index : pointedAt >= 0 ? pointedAt : focused();
    const mark = marks[index];
    const words = mark && (reasonFor(index) || describeRoot(mark, index + 1, data.asEigenvalues));
    write(status, notice || words || hint());
    for (const [k, each] of handles.entries()) each.classList.toggle("highlighted", k === index);
    if (!frame) working.highlight(data.of, mark ? index + 1 : 0);
  }

  function newHandle() {
    const element = handle("root", [svg("path"), svg("text", { y: 4.5 })], (direction, isFine) => {
      const taken = startDrag(focused);
      if (taken && (taken.isPair || direction[0])) {
        taken.root.moveTo(afterStep(taken, taken.root.at, direction, isFine));
      }
    });
    for (const type of ["focus", "blur"]) element.addEventListener(type, updateStatus);
    return part.area.appendChild(element);
  }

  /** @param {Mark[]} shown @param {boolean} isAtRest */
  function placeHandles(shown, isAtRest) {
    marks = shown;
    while (handles.length < marks.length) handles.push(newHandle());
    for (const extra of handles.splice(marks.length)) extra.remove();
    const isNumbered = marks.length <= MAX_NUMBERED;
    marks.forEach((mark, k) => {
      const isHandle = data.hasHandles && isNumbered;
      place(handles[k], pixels(mark.eigenvalue));
      const [shape, number] = handles[k].children[0].children;
      set(shape, markerFor(mark.side, isNumbered ? 20 : 7));
      write(number, isNumbered ? `${k + 1}` : "");
      set(handles[k], {
        "data-side": mark.side,
        "data-size": isNumbered ? null : "small",
        role: isHandle ? "application" : null,
        tabindex: isHandle ? 0 : null,
        "aria-label": isHandle ? `Root ${k + 1}` : null,
        "aria-hidden": isHandle ? null : true,
        "aria-description": isHandle ? describeRoot(mark, k + 1, data.asEigenvalues) : null,
      });
      if (isAtRest) set(handles[k], { "aria-disabled": isHandle && !reasonFor(k) ? null : true });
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
    const steps = data.locus?.eigenvalues ?? [];
    const trails = LOCUS_COLOURS.map((stroke, k, { length }) => {
      const stretch = steps
        .filter((_, at) => Math.floor((at * length) / steps.length) === k)
        .flat();
      const drawable = stretch.filter((each) => modulus(each) > 1e-9 && modulus(each) < 1e99);
      return svg("path", { d: dots(drawable.map(pixels)), stroke, class: "trail" });
    });
    const values = svg("g");
    set(canvas, { height }).replaceChildren(group, ...trails, values);

    /** @param {import("../live.js").Frame | null} shown */
    return (shown) => {
      const frame = data.of === "ar" ? shown : null;
      const dropped = frame?.kind === "root" ? null : held;
      const hadFocus = focused() >= 0;
      if (dropped) held = null;
      const found = frame && !held && !frame.exact ? marksOf(frame.results?.discs ?? []) : null;
      const isLost = found && !(found.isComplete && frame?.results);
      notice = isLost ? "The preview cannot place all the roots." : "";
      isPulledAside &&= held !== null;
      if (isPulledAside) notice = "A real root stays on the real axis. Edit a cell to make a pair.";
      placeHandles(held?.marks ?? found?.marks ?? (frame?.exact ?? data).roots, !frame);
      const places = marks.map(({ eigenvalue }) => pixels(eigenvalue));
      values.replaceChildren(...labels(marks, places, taken, data.asEigenvalues, [width, height]));
      // Roots are numbered by size, so the one that moved may have a new number.
      if (dropped && hadFocus) handles[nearest(pixels(dropped.at))]?.focus({ preventScroll: true });
      if (dropped) pointedAt = -1;
      updateStatus();
      if (host.matches(".saving")) legend.replaceChildren(...savedLegend());
    };
  }

  /** On the page, the line under the plot does this job. */
  function savedLegend() {
    const ends = data.locus ? [`Low ${data.locus.letter}`, `High ${data.locus.letter}`] : [];
    const dot = (/** @type {number} */ k) => svg("circle", { r: 3, fill: LOCUS_COLOURS.at(-k) });
    return [
      ...legendFor(marks, data.asEigenvalues),
      ...ends.map((name, k) => legendEntry(name, dot(k))),
    ];
  }

  const part = picture(host, layout, [540, 480]);
  host.append(status, legend);
  draggable(part.area, (at) => {
    const find = () => nearest(at, REACH_IN_PIXELS);
    const taken = find() < 0 ? null : startDrag(find);
    if (!taken) return null;
    const moveTo = (/** @type {Complex} */ to) => {
      isPulledAside = !taken.isPair && Math.abs(to[1] - plane.toPixels([0, 0])[1]) > ASIDE;
      held = taken.root;
      held.moveTo(underPointer(taken, to));
    };
    return { handle: handles[taken.root.index], moveTo, jumps: false };
  });

  /** @param {PointerEvent} event */
  function onPoint(event) {
    const [element] = event.composedPath();
    if (!data || !(element instanceof Element)) return;
    const number = working.numberAt(element, data.of);
    const index = number ? number - 1 : handles.findIndex((each) => each.contains(element));
    if (index === pointedAt) return;
    pointedAt = index;
    updateStatus();
  }
  document.addEventListener("pointerover", onPoint);

  return {
    update: part.update,
    remove() {
      part.remove();
      if (data) working.highlight(data.of, 0);
      document.removeEventListener("pointerover", onPoint);
    },
  };
}
