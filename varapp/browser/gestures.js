// Mouse, touch and arrow keys for a handle, as one gesture that ends in one edit.

import { focusedElement, html, svg } from "./dom.js";
import * as live from "./live.js";

/** @typedef {import("./maths/complex.js").Complex} Point */

export const KEY_PAUSE = 300;
const DRAG_THRESHOLD = 3;
/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {string} kind @param {SVGElement[]} shapes Drawn about (0, 0).
 * @param {(direction: Point, isFine: boolean) => void} onArrow
 */
export function handle(kind, shapes, onArrow) {
  const drawing = svg("svg", { viewBox: "-18 -18 36 36", "aria-hidden": true }, ...shapes);
  const element = html("div", { class: `handle ${kind}` }, drawing);
  element.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!live.hasPendingEdit()) onArrow(ARROWS[event.key], event.shiftKey);
  });
  element.addEventListener("keyup", (event) => ARROWS[event.key] && live.release(KEY_PAUSE));
  element.addEventListener("blur", () => live.unsentFrame() && live.release(KEY_PAUSE));
  return element;
}

/** @param {HTMLElement} element @param {Point} at In pixels. */
export function place(element, [x, y]) {
  element.style.transform = `translate(${x.toFixed(1)}px, ${y.toFixed(1)}px)`;
}

/**
 * The pointer in a picture's own pixels, however the picture or its page is scaled.
 * @param {HTMLElement} area @param {PointerEvent} event @returns {Point}
 */
export function pointIn(area, { clientX, clientY }) {
  const canvas = /** @type {SVGSVGElement} */ (area.firstElementChild);
  const { left, top, width } = canvas.getBoundingClientRect();
  const scale = (canvas.viewBox.baseVal?.width ?? 0) / width;
  return [(clientX - left) * scale, (clientY - top) * scale];
}

/**
 * @typedef {object} Grab
 * @property {(at: Point) => void} moveTo
 * @property {HTMLElement} handle
 * @property {boolean} jumps Whether the handle comes to a pointer that has not moved.
 */

/**
 * @param {HTMLElement} area
 * @param {(at: Point) => Grab | null} grab What a press here starts to drag.
 */
export function draggable(area, grab) {
  let isHeld = false;
  const position = (/** @type {PointerEvent} */ event) => pointIn(area, event);

  area.addEventListener("pointerdown", (press) => {
    if (isHeld || press.button) return;
    // Leaving a box sends what was typed in it, which may change the picture.
    const focused = focusedElement(area);
    if (focused instanceof HTMLElement && focused.matches("input, textarea")) focused.blur();
    const held = live.hasPendingEdit() ? null : grab(position(press));
    if (!held) return;
    press.preventDefault();
    held.handle.focus({ preventScroll: true });
    live.startGesture();
    area.setPointerCapture(press.pointerId);
    area.classList.add("held");
    isHeld = true;
    let hasMoved = false;
    const listening = new AbortController();
    /**
     * @param {"pointermove" | "pointerup" | "pointercancel"} type
     * @param {(event: PointerEvent) => void} act
     */
    const on = (type, act) =>
      addEventListener(
        type,
        (event) => event.pointerId === press.pointerId && act(event),
        listening,
      );
    /** @param {() => void} outcome */
    const end = (outcome) => {
      listening.abort();
      area.classList.remove("held");
      isHeld = false;
      outcome();
    };

    // A finger that lands beside the handle may be scrolling the page.
    if (held.jumps && press.pointerType !== "touch") held.moveTo(position(press));
    on("pointermove", (event) => {
      hasMoved ||=
        Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > DRAG_THRESHOLD;
      if (hasMoved) held.moveTo(position(event));
    });
    on("pointerup", (event) => {
      if (held.jumps && !hasMoved) held.moveTo(position(event));
      end(() => live.release());
    });
    live.onInterruption(() => end(live.startGesture), listening.signal);
    on("pointercancel", () => end(live.cancel));
    const early = { signal: listening.signal, capture: true };
    addEventListener("keydown", (event) => event.key === "Escape" && end(live.cancel), early);
  });
}
