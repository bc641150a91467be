// Where a held root goes for the pointer or an arrow key. For one series it can land on another
// root, and two real roots that have met can leave the axis as a pair.

import { distance } from "../maths/complex.js";
import { afterStep, rootOrEigenvalue, underPointer } from "./snapping.js";

/** @typedef {import("../maths/complex.js").Complex} Complex */

// In pixels: how near another root pulls, how far two are pulled off the axis to make a pair, and
// how far a lone real root is pulled before a notice says that it cannot leave.
const [MEET, LEAVE, ASIDE] = [8, 14, 35];

/**
 * @param {import("./root_drag.js").RootDrag} root
 * @param {import("./complex_plane.js").ComplexPlane} plane @param {boolean} asEigenvalues
 */
export function steering(root, plane, asEigenvalues) {
  const setting = () => ({ plane, asEigenvalues, isPair: root.isPair });
  const pixels = (/** @type {Complex} */ at) => plane.toPixels(rootOrEigenvalue(at, asEigenvalues));
  const [centre, hasPartner] = [plane.toPixels([0, 0]), () => root.target?.of === root.of];
  let asideAtMeeting = 0;

  /** The nearest root within reach, unless the unit circle is nearer. @param {Complex} at */
  function targetAt(at) {
    const gap = (/** @type {{eigenvalue: Complex}} */ x) => distance(pixels(x.eigenvalue), at);
    const [nearest] = root.targets().sort((a, b) => gap(a) - gap(b));
    const toCircle = (/** @type {Complex} */ point) =>
      Math.abs(distance(point, centre) - plane.unit);
    if (!nearest || gap(nearest) > MEET) return null;
    return gap(nearest) <= toCircle(at) || toCircle(pixels(nearest.eigenvalue)) < 1e-6
      ? nearest
      : null;
  }

  return {
    /** @param {Complex} at In pixels. */
    isAside: (at) => Math.abs(at[1] - centre[1]) > ASIDE,

    /** @param {Complex} at In pixels. */
    toPointer(at) {
      const aside = Math.abs(at[1] - centre[1]);
      if (hasPartner()) {
        const [up, along] = [aside - asideAtMeeting, Math.abs(at[0] - pixels(root.at)[0])];
        if ((up > LEAVE && 2 * up > along) || (aside > ASIDE && along < ASIDE)) root.join();
        else if (2 * up > along) return;
      }
      const target = targetAt(root.isPair ? at : [at[0], centre[1]]);
      if (!hasPartner()) asideAtMeeting = aside;
      root.moveTo(target?.eigenvalue ?? underPointer(setting(), at), target);
    },

    /**
     * A step stops on a root that it would pass.
     * @param {Complex} direction @param {boolean} isFine
     */
    byKey(direction, isFine) {
      if (direction[1]) root.join();
      if (!root.isPair && !direction[0]) return;
      const to = afterStep(setting(), root.at, direction, isFine);
      const [start, end] = [pixels(root.at), pixels(to)];
      const gap = (/** @type {{eigenvalue: Complex}} */ x) => distance(pixels(x.eigenvalue), start);
      const [target = null] = root
        .targets()
        .filter(
          (x) =>
            gap(x) && gap(x) + distance(pixels(x.eigenvalue), end) < 1.05 * distance(start, end),
        )
        .sort((a, b) => gap(a) - gap(b));
      root.moveTo(target?.eigenvalue ?? to, target);
    },
  };
}
