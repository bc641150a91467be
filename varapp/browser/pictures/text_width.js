// The width of a text before it is drawn.

import { html } from "../dom.js";

// A saved picture may be drawn in a wider font than the page's.
export const WIDER_IF_SAVED = 1.2;

const measurer = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));

/** Use this element's font from now on. @param {Element} element */
export function measureIn(element) {
  measurer.font = `100px ${getComputedStyle(element).fontFamily}`;
}

/** In font sizes. @param {string} words */
export const widthOf = (words) => measurer.measureText(words).width / 100;
