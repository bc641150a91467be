// Small real matrices, as arrays of rows.

/** @typedef {number[][]} Matrix */

/** @param {number} rows @param {number} columns @param {(i: number, j: number) => number} entry */
export function build(rows, columns, entry) {
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array(columns);
    for (let j = 0; j < columns; j++) row[j] = entry(i, j);
    return /** @type {number[]} */ (row);
  });
}

/** @param {number[]} a @param {number[]} b */
export function dot(a, b) {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

/** @param {Matrix} a */
export const transposed = (a) => build(a[0].length, a.length, (i, j) => a[j][i]);

/** a·b'. @param {Matrix} a @param {Matrix} b */
export const timesTransposed = (a, b) => build(a.length, b.length, (i, j) => dot(a[i], b[j]));

/** @param {Matrix} a @param {Matrix} b */
export const product = (a, b) => timesTransposed(a, transposed(b));

/** a⁻¹b, by elimination with the largest pivot. @param {Matrix} a @param {Matrix} b */
export function solve(a, b) {
  let rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < a.length; k++) {
    const rest = rows.slice(k).sort((x, y) => Math.abs(y[k]) - Math.abs(x[k]));
    const pivot = rest[0].map((entry) => entry / rest[0][k]);
    rows = [...rows.slice(0, k), ...rest].map((row, i) =>
      i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j]),
    );
  }
  return rows.map((row) => row.slice(a.length));
}
