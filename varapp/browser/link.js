// Loading modules that arrive as text. A relative import has no meaning there, so each module gets
// a blob address of its own. Each call makes new copies, which share no state.

/** @param {Record<string, string>} sources By path. @param {string} main @returns {Promise<any>} */
export function link(sources, main) {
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
  return import(address(main));
}
