// Markers as one path for a whole series, in the shapes and sizes that Plotly gives them.

/** @typedef {import("../maths/complex.js").Complex} Point */

/**
 * Corners on circles of these radii in turn.
 * @param {number} count @param {number[]} radii @param {number} turn @returns {Point[]}
 */
function corners(count, radii, turn = 0) {
  return Array.from({ length: count }, (_, k) => {
    const [angle, radius] = [(2 * Math.PI * (k + turn)) / count, radii[k % radii.length]];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

/** @type {Record<string, Point[]>} */
const POLYGONS = {
  square: corners(4, [Math.SQRT2], 0.5),
  diamond: corners(4, [1.3]),
  "triangle-up": corners(3, [1.25]),
  x: corners(12, [0.55, 1.25, 1.25]),
  star: corners(10, [1.4, 0.6]),
};

/** @param {Point[]} points @param {string} shape @param {number} size Across, in pixels. */
export function markers(points, shape, size) {
  const r = size / 2;
  const polygon = POLYGONS[shape]?.map(([x, y], k, all) => {
    const [fromX, fromY] = all[k - 1] ?? [0, 0];
    return `${k ? "l" : "m"}${(r * (x - fromX)).toFixed(2)} ${(r * (y - fromY)).toFixed(2)}`;
  });
  const arc = `a${r} ${r} 0 1 0`;
  const outline = polygon?.join("") ?? `m${-r} 0${arc} ${size} 0${arc} ${-size} 0`;
  const drawable = points.filter(([x, y]) => Number.isFinite(x + y));
  return drawable.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}${outline}z`).join("");
}
