// Several sets of roots on one circle: estimators side by side, or a cloud of refits.

import { html, set, svg } from "../dom.js";
import { backdrop, complexPlane, linearRadiusFor } from "./complex_plane.js";
import { legendEntry } from "./legend.js";
import { markers } from "./markers.js";
import { picture } from "./picture.js";
import { rootOrEigenvalue } from "./snapping.js";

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
// Markers within one path do not darken each other, so a cloud is split over several paths.
const PATHS_PER_CLOUD = 8;

/** @param {Layer} layer */
function entryFor({ name, colour, marker }) {
  return legendEntry(name, svg("path", { d: markers([[0, 0]], marker, 10), fill: colour }));
}

/** @param {Layer} layer @param {Complex[]} points */
function drawLayer({ colour, marker, size, opacity }, points) {
  const count = opacity < 1 ? PATHS_PER_CLOUD : 1;
  const paths = Array.from({ length: count }, (_, batch) => {
    const own = points.filter((_, k) => Math.floor((k * count) / points.length) === batch);
    return svg("path", { d: markers(own, marker, size) });
  });
  const look = { fill: colour, "fill-opacity": opacity, class: opacity < 1 ? "cloud" : "estimate" };
  return svg("g", look, ...paths);
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function estimates(host) {
  const legend = html("div", { class: "legend" });

  /** @param {Data} data @param {number} width @param {SVGSVGElement} canvas */
  function layout({ layers, asEigenvalues, height: most }, width, canvas) {
    const values = layers.map(({ eigenvalues }) =>
      eigenvalues.map((each) => rootOrEigenvalue(each, asEigenvalues)),
    );
    const marked = values.filter((_, k) => layers[k].opacity === 1).flat();
    const height = Math.min(most, width);
    const plane = complexPlane(
      width,
      height,
      linearRadiusFor(marked, asEigenvalues ? 1.25 : 2, FARTHEST),
    );
    set(canvas, { height }).replaceChildren(
      backdrop(plane, asEigenvalues).group,
      ...layers.map((layer, k) => drawLayer(layer, values[k].map(plane.toPixels))),
    );
    legend.replaceChildren(...layers.map(entryFor));
    return () => {};
  }

  const part = picture(host, layout, [540, 480]);
  host.append(legend);
  return part;
}
