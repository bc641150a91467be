// The largest eigenvalue modulus as one or two sliders vary, in floats and only for plotting.

import { modulus } from "./complex.js";
import { blockOf, determinant, groupsOf } from "./eigenvalues.js";
import { evaluateAll, inFloats } from "./expressions.js";
import { discsOf, sliderValues, withSliders } from "./frames.js";

/** @typedef {import("./complex.js").Complex} Point */
/** @typedef {import("./frames.js").Model} Model */
/** @typedef {import("../slider.js").Parameter} Parameter */

// In floats a point on the boundary can fall on either side. This counts it as not stationary.
export const EDGE = 1 - 1e-9;
const [LARGEST_RADIUS, HALVINGS, DOTS_PER_SIDE, CURVE_POINTS] = [3, 16, 22, 201];

/** @param {Parameter} parameter @param {number} length */
const steps = ({ low, high }, length) =>
  Array.from({ length }, (_, k) => low + ((high - low) * k) / (length - 1));

/** By bisection, with the Schur-Cohn test. @param {number[]} terms det Φ(z), lowest power first. */
function largestModulus(terms) {
  const c = new Float64Array(terms.length);
  /** @param {number} radius */
  function areAllWithin(radius) {
    for (let k = 0, scale = 1; k < c.length; k++, scale /= radius) c[k] = terms[k] * scale;
    for (let n = c.length - 1; n > 0; n--) {
      const reflection = c[n] / c[0];
      if (!(Math.abs(reflection) < 1)) return false;
      for (let k = 0; 2 * k <= n; k++) {
        const near = c[k];
        c[k] -= reflection * c[n - k];
        if (2 * k < n) c[n - k] -= reflection * near;
      }
    }
    return true;
  }
  let [low, high] = areAllWithin(EDGE) ? [0, EDGE] : [EDGE, LARGEST_RADIUS];
  for (let k = 0; k < HALVINGS; k++) {
    if (areAllWithin((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return (low + high) / 2;
}

/** @param {Model} model @param {Parameter[]} parameters Across, and up. */
export function regionMap(model, [across, up]) {
  const sizes = evaluateAll(
    model.ar,
    inFloats(sliderValues(withSliders(model, { [across.address]: 1, [up.address]: 1 })), Math.abs),
  );
  const blocks = groupsOf(sizes).map((group) => blockOf(model.ar, group));
  // The determinant's cost doubles with each series.
  const side = [130, 130, 110, 80, 64, 50, 40, 32][model.sigma.length - 1];
  const [values, gaps] = [sliderValues(model), new Float32Array(side * side)];
  const [xs, ys, floats] = [steps(across, side), steps(up, side), inFloats(values)];
  const stride = Math.max(2, Math.round(side / DOTS_PER_SIDE));
  /** @type {Point[]} */
  const complex = [];
  for (const [j, y] of ys.entries()) {
    for (const [i, x] of xs.entries()) {
      [values[across.address], values[up.address]] = [x, y];
      const radii = blocks.map((block) => largestModulus(determinant(evaluateAll(block, floats))));
      gaps[j * side + i] = Math.max(...radii) - 1;
      if (i % stride !== stride >> 1 || j % stride !== stride >> 1) continue;
      const discs = discsOf(withSliders(model, values));
      if (discs.some(({ centre, radius }) => Math.abs(centre[1]) > radius + 1e-8))
        complex.push([x, y]);
    }
  }
  return { gaps, complex };
}

/** @param {Model} model @param {Parameter} parameter */
export function radiusCurve(model, parameter) {
  const values = steps(parameter, CURVE_POINTS);
  const eigenvalues = values.map((x) =>
    discsOf(withSliders(model, { [parameter.address]: x })).map(({ centre }) => centre),
  );
  const curve = values
    .map((x, k) => /** @type {Point} */ ([x, Math.max(0, ...eigenvalues[k].map(modulus))]))
    .filter(([, radius]) => radius < 1e150);
  // Where the curve enters and leaves the region, in turn.
  const ends = curve.flatMap(([x, radius], k) => {
    const [before, was] = curve[k - 1] ?? [x, Infinity];
    if (radius < EDGE === was < EDGE) return [];
    return [x + ((before - x) * (EDGE - radius)) / (was - radius)];
  });
  const bands = ends.flatMap((x, k) =>
    k % 2 ? [] : [[x, ends[k + 1] ?? curve[curve.length - 1][0]]],
  );
  return { curve, bands, locus: { letter: parameter.name, eigenvalues } };
}
