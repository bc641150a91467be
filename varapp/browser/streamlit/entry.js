// The one file that Streamlit loads. It runs from a blob, where a relative import has no meaning,
// so one instance brings the other modules as text, and each gets a blob address of its own.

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

/** @param {Record<string, string>} sources @returns {Promise<Components>} */
function link(sources) {
  /** @type {Record<string, string>} */
  const addresses = {};
  /** @param {string} name @returns {string} */
  const address = (name) => {
    const resolved = (/** @type {string} */ _, /** @type {string} */ path) =>
      `from "${address(new URL(path, `file:///${name}`).pathname.slice(1))}"`;
    addresses[name] ??= URL.createObjectURL(
      new Blob([sources[name].replace(/from "(\.[^"]+)"/g, resolved)], { type: "text/javascript" }),
    );
    return addresses[name];
  };
  return import(address("streamlit/components.js"));
}

/** @param {import("./components.js").Mount} component */
export default async function (component) {
  const { sources } = component.data;
  const common = shared();
  if (sources) {
    common.provide(link(sources));
    common.provide = () => {};
  }
  const parts = await common.parts;
  return sources ? parts.connect(component) : parts.draw(component);
}
