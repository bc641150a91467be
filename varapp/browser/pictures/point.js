// The handle "Your model", which moves one slider or two at once.

import { set } from "../dom.js";
import { draggable, handle, place } from "../gestures.js";
import * as live from "../live.js";
import { distance, modulus } from "../maths/complex.js";
import { clamp, roundTo, short } from "../numbers.js";
import { ends, valueNow } from "../slider.js";

/** @typedef {import("../slider.js").Knob} Knob */
/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {ReturnType<typeof import("./picture.js").axes>} Plot */
/** @typedef {Record<string, number>} Values */

// In pixels: how far a rounder number, or the boundary, pulls the handle.
const ROUND_PULL = 2;
const BOUNDARY_PULL = 4;
const REACH = 22;

/** The largest eigenvalue modulus. @param {import("../maths/eigenvalues.js").Disc[]} discs */
export const radiusOf = (discs) => Math.max(0, ...discs.map(({ centre }) => modulus(centre)));

/** @param {Knob} knob @param {number} value @param {number} step */
function onStep(knob, value, step) {
  const [low, high] = ends(knob);
  return clamp(roundTo(value, step), low, high);
}

/** @param {Knob[]} knobs @param {Plot} plot @param {Point} at @returns {Values} */
function snapped(knobs, plot, at) {
  const wanted = plot.toValue(at);
  const entries = knobs.map((knob, k) => {
    const choices = [10, 5, 1].map((steps) => onStep(knob, wanted[k], steps * knob.step));
    const near = choices.find((x) => Math.abs(x - wanted[k]) * plot.pixels[k] <= ROUND_PULL);
    return [knob.address, near ?? choices[2]];
  });
  return onBoundary(knobs, plot, Object.fromEntries(entries));
}

/**
 * A neighbouring step that is on the boundary, if there is one.
 * @param {Knob[]} knobs @param {Plot} plot @param {Values} here
 */
function onBoundary(knobs, plot, here) {
  const gap = (/** @type {Values} */ values) => Math.abs(radiusOf(live.discsIf(values) ?? []) - 1);
  const gapHere = gap(here);
  if (gapHere < 1e-9 || !(gapHere < 0.1)) return here;
  const nearby = [1, -1, 2, -2, 3, -3, 4, -4].flatMap((steps) =>
    knobs
      .filter(({ step }, k) => Math.abs(steps) * step * plot.pixels[k] <= BOUNDARY_PULL)
      .map((knob) => {
        const value = onStep(knob, here[knob.address] + steps * knob.step, knob.step);
        return { ...here, [knob.address]: value };
      }),
  );
  return nearby.find((values) => gap(values) < 1e-9) ?? here;
}

/** @param {HTMLElement} area */
export function point(area) {
  /** @type {{knobs: Knob[], plot: Plot, heard: number, at: Point}} */
  let now;
  const element = handle("star", (direction, isFine) => {
    const k = direction[1] && now.knobs.length > 1 ? 1 : 0;
    const knob = now.knobs[k];
    const step = knob.step * (isFine ? 1 : 5);
    const value = valueNow(knob, now.heard) + (direction[0] + direction[1]) * step;
    if (knob.address) live.moveSliders({ [knob.address]: onStep(knob, value, step) });
  });
  area.append(set(element, { role: "application", tabindex: 0, "aria-label": "Your model" }));
  draggable(area, (at) => {
    if (!now.knobs[0].address) return null;
    const { knobs, plot } = now;
    const moveTo = (/** @type {Point} */ to) => live.moveSliders(snapped(knobs, plot, to));
    return { handle: element, moveTo, jumps: distance(at, now.at) > REACH / 3 };
  });

  /**
   * @param {Knob[]} knobs @param {Plot} plot @param {number} heard
   * @param {number} [height] Where there is one knob.
   */
  return (knobs, plot, heard, height) => {
    const values = knobs.map((knob) => valueNow(knob, heard));
    now = { knobs, plot, heard, at: plot.toPixels([values[0], height ?? values[1]]) };
    place(element, now.at);
    const where = knobs.map(({ name }, k) => `${name} is ${short(values[k], 6)}`).join(", ");
    set(element, { "aria-description": `${where}. Drag, or use the arrow keys.` });
  };
}
