// Several sets of roots on one circle: estimators side by side, or a cloud of refits.

import { html, set, svg } from "../dom.js";
import { markers } from "./markers.js";
import { picture } from "./picture.js";
import { backdrop, reachFor, ring } from "./ring.js";
import { flipped } from "./snapping.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/**
 * @typedef {object} Layer
 * @property {string} name
 * @property {Complex[]} eigenvalues
 * @property {string} colour
 * @property {string} marker
 * @property {number} size
 * @property {number} opacity Under 1 for a cloud.
 */
/** @typedef {import("./picture.js").Common & {layers: Layer[], asEigenvalues: boolean}} Data */

const FARTHEST = 3;
// Marks within one path do not darken each other, so a cloud is dealt out over several.
const COATS = 8;

/** @param {Layer} layer */
function key({ name, colour, marker }) {
  const mark = svg("path", { d: markers([[8, 8]], marker, 10), fill: colour });
  return html("span", {}, svg("svg", { width: 16, height: 16 }, mark), name);
}

/** @param {Layer} layer @param {Complex[]} points */
function drawn({ colour, marker, size, opacity }, points) {
  const coats = opacity < 1 ? COATS : 1;
  const paths = Array.from({ length: coats }, (_, coat) => {
    const own = points.filter((_, k) => Math.floor((k * coats) / points.length) === coat);
    return svg("path", { d: markers(own, marker, size) });
  });
  const look = { fill: colour, "fill-opacity": opacity, class: opacity < 1 ? "cloud" : "estimate" };
  return svg("g", look, ...paths);
}

/** @param {HTMLElement} host @returns {import("../parts.js").Part} */
export function estimates(host) {
  const legend = html("div", { class: "legend" });

  /** @param {Data} data @param {number} width @param {SVGSVGElement} canvas */
  function lay({ layers, asEigenvalues, height: most }, width, canvas) {
    const values = layers.map(({ eigenvalues }) =>
      eigenvalues.map((each) => flipped(each, asEigenvalues)),
    );
    const marked = values.filter((_, k) => layers[k].opacity === 1).flat();
    const height = Math.min(most, width);
    const plane = ring(width, height, reachFor(marked, asEigenvalues ? 1.25 : 2, FARTHEST));
    set(canvas, { height }).replaceChildren(
      backdrop(plane, asEigenvalues).group,
      ...layers.map((layer, k) => drawn(layer, values[k].map(plane.toPixels))),
    );
    legend.replaceChildren(...layers.map(key));
    return () => {};
  }

  const part = picture(host, lay);
  host.append(legend);
  return part;
}
