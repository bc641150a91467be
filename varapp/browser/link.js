// Loading modules that arrive as text, where a relative import has no meaning. Each becomes a
// function in one script, which loads several times faster than a script for each. Each call makes
// new copies, which share no state.
//
// It knows named and * imports, and exported functions, classes and constants, with no cycles.

const IMPORT = /^import (?:\* as )?([^;]+?) from "(\.[^"]+)";/gm;
const EXPORT = /^export ((?:async function|function\*?|class|const) (?:(\w+)|\[([^\]]+)\]))/gm;

/** @param {Record<string, string>} sources By path. @param {string} main @returns {Promise<any>} */
export async function link(sources, main) {
  /** Each after those that it imports. @type {Map<string, string>} */
  const linked = new Map();
  /** @param {string} name @returns {string} An expression for the module's exports. */
  const add = (name) => {
    const exports = `modules[${JSON.stringify(name)}]`;
    if (linked.has(name)) return exports;
    const names = [...sources[name].matchAll(EXPORT)].map((match) => match[2] ?? match[3]);
    const body = sources[name].replace(EXPORT, "$1").replace(IMPORT, (_, imported, path) => {
      const other = new URL(path, `file:///${name}`).pathname.slice(1);
      return `const ${imported.replaceAll(" as ", ": ")} = ${add(other)};`;
    });
    linked.set(name, `${exports} = (() => {\n${body}\nreturn {${names}};\n})();\n`);
    return exports;
  };
  const last = `export default ${add(main)};`;
  const script = new Blob(["const modules = {};\n", ...linked.values(), last], {
    type: "text/javascript",
  });
  return (await import(URL.createObjectURL(script))).default;
}
