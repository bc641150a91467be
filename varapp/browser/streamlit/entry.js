// The one file that Streamlit loads. One instance brings the other modules, for all to share.

import { link } from "../link.js";

/** @typedef {typeof import("./components.js")} Components */
/** @typedef {{parts: Promise<Components>, provide: (parts: Promise<Components>) => void}} Shared */

const SHARED = Symbol.for("var-explorer");

/** @returns {Shared} */
function shared() {
  const everywhere = /** @type {any} */ (globalThis);
  if (!everywhere[SHARED]) {
    const made = /** @type {Shared} */ ({});
    made.parts = new Promise((resolve) => {
      made.provide = resolve;
    });
    everywhere[SHARED] = made;
  }
  return everywhere[SHARED];
}

/** @param {import("./components.js").Mount} component */
export default async function (component) {
  const { sources } = component.data;
  const common = shared();
  if (sources) {
    common.provide(link(sources, "streamlit/components.js"));
    common.provide = () => {};
  }
  const parts = await common.parts;
  return sources ? parts.connect(component) : parts.draw(component);
}
