// Each series' own spectral density in floats, as the diagonal of varlib's spectral_density.

import { modulus } from "./complex.js";
import { perturbed, pivotedCholesky, TOLERANCE } from "./series.js";

/** @typedef {import("./complex.js").Complex} Complex */
/** @typedef {import("./matrices.js").Matrix} Matrix */
/** @typedef {import("./series.js").Numbers} Numbers */

const [EVEN_STEPS, FINEST_STEP] = [96, 1e-3];
// A density this far below its series' largest is a zero, whose digits do not show.
const NEGLIGIBLE = 1e-20;

/** The frequency of a root or of its eigenvalue, from 0 to π. @param {Complex} value */
export const angleOf = ([x, y]) => Math.abs(Math.atan2(y, x));

/**
 * An even grid, with more points at each peak or trough that is narrower than its step.
 * @param {Complex[]} eigenvalues
 */
function frequencies(eigenvalues) {
  const step = Math.PI / EVEN_STEPS;
  const points = Array.from({ length: EVEN_STEPS + 1 }, (_, k) => (k / EVEN_STEPS) * Math.PI);
  for (const each of eigenvalues) {
    const [angle, width] = [angleOf(each), Math.abs(modulus(each) - 1)];
    if (each[1] < 0 || width > 3 * step) continue;
    points.push(angle);
    for (let gap = Math.max(width / 2, FINEST_STEP); gap < 2 * step; gap *= 2.5) {
      points.push(angle - gap, angle + gap);
    }
  }
  return [...new Set(points)].filter((x) => x >= 0 && x <= Math.PI).sort((a, b) => a - b);
}

/**
 * Rows of a frequency and each series' density there, for a stationary model.
 * Null if a perturbation of the size of rounding would show in the picture.
 * @param {Numbers} model @param {Complex[]} eigenvalues Of its AR and its MA part.
 */
export function spectrum(model, eigenvalues) {
  const root = pivotedCholesky(model.sigma);
  if (!root) return null;
  const grid = frequencies(eigenvalues);
  const [found, check] = [model, perturbed(model)].map((each) => densities(each, root, grid));
  const differs = root.some((_, i) => {
    const floor = NEGLIGIBLE * Math.max(...found.map((row) => row[i]));
    return found.some((row, k) => !(Math.abs(row[i] - check[k][i]) <= TOLERANCE * row[i] + floor));
  });
  return differs ? null : found.map((row, k) => [grid[k], ...row]);
}

/**
 * The squared length of each row of Φ(z)⁻¹Θ(z)L at z = e^{−iω}, over 2π. It runs in every frame of
 * a drag, so the complex matrix [Φ(z) Θ(z)L] is kept in two flat arrays that are used again.
 * @param {Numbers} model @param {Matrix} root L, with LL' = Σ. @param {number[]} grid
 */
function densities({ ar, ma }, root, grid) {
  const [m, width] = [root.length, 2 * root.length];
  const terms = Array.from({ length: Math.max(ar.length, ma.length) + 1 }, (_, k) =>
    root.flatMap((row, i) => [
      ...row.map((_, j) => (k ? -(ar[k - 1]?.[i][j] ?? 0) : +(i === j))),
      ...row.map((entry, j) =>
        k ? (ma[k - 1]?.[i].reduce((sum, x, l) => sum + x * root[l][j], 0) ?? 0) : entry,
      ),
    ]),
  );
  const [real, imaginary] = [new Float64Array(m * width), new Float64Array(m * width)];
  return grid.map((frequency) => {
    real.fill(0);
    imaginary.fill(0);
    terms.forEach((term, k) => {
      const [cos, sin] = [Math.cos(k * frequency), Math.sin(k * frequency)];
      for (let at = 0; at < term.length; at++) {
        real[at] += cos * term[at];
        imaginary[at] -= sin * term[at];
      }
    });
    return eliminate(real, imaginary, m).map((start, i) => {
      const squared = (/** @type {number} */ j) => real[start + j] ** 2 + imaginary[start + j] ** 2;
      let total = 0;
      for (let j = m; j < width; j++) total += squared(j);
      return total / squared(i) / (2 * Math.PI);
    });
  });
}

/**
 * Make the left half of a complex m × 2m matrix diagonal, in place, with the largest pivots.
 * @param {Float64Array} real @param {Float64Array} imaginary @param {number} m
 * @returns {number[]} Where each row now starts.
 */
function eliminate(real, imaginary, m) {
  const rows = Array.from({ length: m }, (_, i) => 2 * m * i);
  const squared = (/** @type {number} */ at) => real[at] ** 2 + imaginary[at] ** 2;
  for (let k = 0; k < m; k++) {
    for (let i = k + 1; i < m; i++) {
      if (squared(rows[i] + k) > squared(rows[k] + k)) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    const top = rows[k];
    const x = real[top + k] / squared(top + k);
    const y = -imaginary[top + k] / squared(top + k);
    for (const row of rows) {
      if (row === top) continue;
      const a = real[row + k] * x - imaginary[row + k] * y;
      const b = real[row + k] * y + imaginary[row + k] * x;
      for (let j = k + 1; j < 2 * m; j++) {
        real[row + j] -= a * real[top + j] - b * imaginary[top + j];
        imaginary[row + j] -= a * imaginary[top + j] + b * real[top + j];
      }
    }
  }
  return rows;
}
