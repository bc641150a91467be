// The model's matrices as the blocks of the grid.

/** @typedef {import("./grid.js").Block} Block */
/**
 * @typedef {object} Matrix δ comes as a column.
 * @property {"ar" | "ma" | "sigma" | "intercept"} kind
 * @property {string} name
 * @property {string} meaning
 * @property {import("./grid.js").Cell[][]} cells
 * @property {string} fault
 */

const LAGS_PER_ROW = 4;
const GROUPS = [
  { kinds: ["ar"], name: "φ", meaning: "effect of the series at each lag" },
  { kinds: ["ma"], name: "θ", meaning: "effect of past shocks" },
  { kinds: ["sigma", "intercept"], name: "", meaning: "variance and intercept" },
];
/** @type {Record<string, string>} */
const CAPTIONS = { sigma: "σ² · variance of the shocks", intercept: "δ · intercept" };

/** @param {Matrix[]} matrices @param {string[]} names Of the series. @returns {Block[]} */
export function blocksOf(matrices, names) {
  if (names.length === 1) return univariateBlocks(matrices);
  return matrices.map(({ kind, name, meaning, cells, fault }) => {
    const rows =
      kind === "intercept"
        ? [{ name: "", cells: cells.flat() }]
        : cells.map((row, i) => ({ name: names[i], cells: row }));
    return { name, meaning, columns: names, rows, fault };
  });
}

/** The lags side by side, and then σ² beside δ. @param {Matrix[]} matrices */
function univariateBlocks(matrices) {
  return GROUPS.flatMap(({ kinds, name, meaning }) => {
    const members = matrices.filter(({ kind }) => kinds.includes(kind));
    const cells = members.map((x) => ({
      ...x.cells[0][0],
      caption: CAPTIONS[x.kind] ?? x.name.toLowerCase(),
    }));
    const rows = cells.flatMap((_, k) =>
      k % LAGS_PER_ROW ? [] : [{ name: "", cells: cells.slice(k, k + LAGS_PER_ROW) }],
    );
    const fault = members.find((x) => x.fault)?.fault ?? "";
    return rows.length ? [{ name, meaning, columns: [], rows, fault }] : [];
  });
}
