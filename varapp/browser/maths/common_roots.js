// Roots that the AR and the MA part share, as far as floats can tell.

import { distance, expanded, modulus } from "./complex.js";

/** @typedef {import("./eigenvalues.js").Disc} Disc */
/** @typedef {import("./series.js").Numbers} Numbers */

const SAME = 1e-12;
// Discs wider than this, about repeated roots, do not show that two roots are one.
const SHARP = 1e-9;

/** @param {Disc} a @param {Disc} b */
export const touch = (a, b) =>
  distance(a.centre, b.centre) <= a.radius + b.radius + SAME * modulus(a.centre);

/**
 * A model of one series without its common roots, and the eigenvalues that it keeps. Null if it has
 * none, or if one is at z = 1 and there is an intercept, which then cannot be divided by it.
 * @param {Numbers} model @param {Disc[]} arDiscs
 * @param {Disc[]} maDiscs In both, a root comes as often as it repeats.
 */
export function withoutCommonRoots(model, arDiscs, maDiscs) {
  if (model.sigma.length > 1) return null;
  const ma = [...maDiscs];
  const common = arDiscs.filter((disc) => {
    const at = ma.findIndex((other) => touch(disc, other) && disc.radius + other.radius < SHARP);
    return at >= 0 && ma.splice(at, 1);
  });
  const ar = arDiscs.filter((disc) => !common.includes(disc));
  const [factor, phi, theta] = [common, ar, ma].map((discs) =>
    expanded(discs.map(({ centre }) => centre)),
  );
  const [atOne, [delta]] = [factor.reduce((a, b) => a + b), model.intercept];
  if (!common.length || (delta && Math.abs(atOne) < SHARP)) return null;
  const numbers = {
    ar: phi.slice(1).map((x) => [[-x]]),
    ma: theta.slice(1).map((x) => [[x]]),
    sigma: model.sigma,
    intercept: [delta && delta / atOne],
  };
  return { numbers, ar, ma };
}
