// Snapping a dragged root: onto the unit circle if it is near, or else to a short decimal 1/z.

import { distance, modulus, reciprocal, scaled } from "../maths/complex.js";
import { clamp, roundTo } from "../numbers.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */
/**
 * @typedef {{plane: import("./complex_plane.js").ComplexPlane, asEigenvalues: boolean, isPair:
 *   boolean}} Setting
 */

// Bounds on |1/z| in a drag. At zero the root would vanish, and far out the entries are absurd.
const [LEAST, MOST] = [0.02, 10];
// In pixels.
const [AXIS_SNAP, ROUND_SNAP] = [4, 1.5];
const PLACES = [0.1, 0.01, 0.001, 0.0001];

/**
 * The point that is drawn for an eigenvalue, and the other way about.
 * @param {Complex} value @param {boolean} asEigenvalues
 */
export const rootOrEigenvalue = (value, asEigenvalues) =>
  asEigenvalues ? value : reciprocal(value);

/** @param {Complex} value */
const sideOf = (value) => Math.sign(roundTo(modulus(value) - 1, 1e-12));

/** The eigenvalue for a pointer. @param {Setting} setting @param {Complex} at */
export function underPointer(setting, at) {
  const { plane, isPair } = setting;
  const [, axis] = plane.toPixels([0, 0]);
  const isReal = !isPair || Math.abs(at[1] - axis) < AXIS_SNAP;
  const wanted = plane.toValue([at[0], isReal ? axis : at[1]]);
  const pull = clamp(0.05 * plane.unit, 4, 7);
  const isOnCircle = Math.abs(modulus(wanted) - 1) * plane.unit <= pull;
  return shortest(setting, wanted, isOnCircle, ROUND_SNAP);
}

/**
 * The eigenvalue one step on. A step across the circle stops on it.
 * @param {Setting} setting @param {Complex} eigenvalue @param {Complex} direction
 * @param {boolean} isFine
 */
export function afterStep(setting, eigenvalue, direction, isFine) {
  const from = rootOrEigenvalue(eigenvalue, setting.asEigenvalues);
  const step = (isFine ? 0.01 : 0.05) * (modulus(from) > 5 ? 20 : 1);
  /** @param {number} steps @returns {Complex} */
  const along = (steps) => [
    roundTo(from[0] + steps * step * direction[0], step),
    setting.isPair ? roundTo(from[1] + steps * step * direction[1], step) : 0,
  ];
  const least = setting.asEigenvalues ? LEAST : 1 / MOST;
  let steps = 1;
  while (modulus(along(steps)) < least && steps < 30) steps += 1;
  const to = along(steps);
  const isOnCircle = !sideOf(to) || sideOf(from) * sideOf(to) < 0;
  const stride = distance(setting.plane.toPixels(from), setting.plane.toPixels(to));
  return shortest(setting, to, isOnCircle, stride / 10);
}

/**
 * @param {Setting} setting @param {Complex} wanted @param {boolean} isOnCircle
 * @param {number} slack In pixels.
 */
function shortest({ plane, asEigenvalues }, wanted, isOnCircle, slack) {
  const exact = rootOrEigenvalue(modulus(wanted) ? wanted : [1e-9, 0], asEigenvalues);
  const size = modulus(exact);
  const [x, y] = scaled(exact, (isOnCircle ? 1 : clamp(size, LEAST, MOST)) / size);
  const pixels = (/** @type {Complex} */ value) =>
    plane.toPixels(rootOrEigenvalue(value, asEigenvalues));
  const choices = PLACES.map((step) => {
    const real = roundTo(x, step);
    const imaginary = isOnCircle ? Math.sign(y) * Math.sqrt(1 - real * real) : roundTo(y, step);
    return /** @type {Complex} */ ([real, imaginary]);
  });
  const isAcceptable = (/** @type {Complex} */ choice) =>
    modulus(choice) > 0 &&
    sideOf(choice) === sideOf([x, y]) &&
    !choice[1] === !y &&
    distance(pixels(choice), pixels([x, y])) <= slack;
  return choices.find(isAcceptable) ?? choices[choices.length - 1];
}
