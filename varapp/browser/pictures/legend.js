// A legend's entries. Each is a small SVG and its words, which is also how they are saved.

import { html, svg } from "../dom.js";

export const [SAMPLE_WIDTH, SAMPLE_HEIGHT] = [20, 16];

/** @param {string} name @param {SVGElement[]} shapes Drawn about (0, 0). */
export function legendEntry(name, ...shapes) {
  const [width, height] = [SAMPLE_WIDTH, SAMPLE_HEIGHT];
  const viewBox = `${-width / 2} ${-height / 2} ${width} ${height}`;
  const sample = svg("svg", { width, height, viewBox, "aria-hidden": true }, ...shapes);
  return html("span", { title: name }, sample, name);
}
