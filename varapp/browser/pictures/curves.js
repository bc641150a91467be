// What a panel holds: lines with markers, bands, and the layers of stacked bars.

import { set, svg } from "../dom.js";
import { formatNumber } from "../numbers.js";
import { markers } from "./markers.js";
import { polyline } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/**
 * @typedef {object} Curve
 * @property {string} name
 * @property {(number | null)[]} values
 * @property {string} colour
 * @property {number} width Of the line; 0 for none.
 * @property {boolean} isDashed
 * @property {string} marker
 * @property {number} size Of the markers; 0 for none.
 * @property {boolean} inLegend
 * @property {"band" | "bars"} [fill] A band runs from `base` to the values, and bars stand on it.
 * @property {(number | null)[]} [base]
 * @property {number} [opacity]
 * @property {boolean} [hasStems] The line goes from zero to each value, and does not join them.
 * @property {number} [paleness] Only a ghost has it: the opacity of its line. Its markers are
 *   hollow, and its fill is an outline.
 */

const MARKER_SPACING = 26;

/** @param {Curve} curve @param {number[]} lags @param {(value: Point) => Point} toPixels */
export function drawCurve(curve, lags, toPixels) {
  const { values, base = [], fill, size } = curve;
  /** @param {number} h @param {number | null} value @param {number} aside */
  const at = (h, value, aside = 0) => toPixels([lags[h] + aside, value ?? NaN]);
  const tops = values.map((value, h) => at(h, value));
  const stems = () => tops.flatMap((top, h) => [at(h, 0), top, at(h, null)]);
  const path = curve.hasStems ? stems() : tops;
  if (!fill) return [line(curve, path), markerPath(curve, tops, curve.colour)];
  const present = lags.flatMap((_, h) => (values[h] === null || base[h] === null ? [] : [h]));
  if (fill === "band") {
    const lower = present.map((h) => at(h, base[h])).reverse();
    return [area(curve, polyline([...present.map((h) => tops[h]), ...lower]))];
  }
  const pitch = at(0, 0, 1)[0] - at(0, 0)[0];
  const half = pitch > 6 ? 0.44 : 0.5;
  const boxes = present.map((h) => {
    const [low, height] = [base[h] ?? 0, values[h] ?? 0];
    return [...at(h, low + height, -half), ...at(h, low, half), h];
  });
  const centres = boxes
    .filter(
      ([, top, , bottom, h]) =>
        bottom - top > size + 4 && h % Math.ceil(MARKER_SPACING / pitch) === 0,
    )
    .map(
      ([left, top, right, bottom]) =>
        /** @type {Point} */ ([(left + right) / 2, (top + bottom) / 2]),
    );
  const outline = boxes.map(
    ([left, top, right, bottom]) => `M${left} ${top}H${right}V${bottom}H${left}z`,
  );
  return [area(curve, outline.join("")), markerPath(curve, centres, "white")];
}

/** For the legend, 20 pixels long. @param {Curve} curve @param {Point} start */
export function legendSample(curve, [x, y]) {
  const larger = { ...curve, size: curve.size && (curve.fill ? 8 : 11) };
  const marker = markerPath(larger, [[x + 10, y]], curve.fill ? "white" : curve.colour);
  if (curve.fill) return [area(curve, `M${x} ${y - 7}h20v14h-20z`), marker];
  return [
    line(curve, [
      [x, y],
      [x + 20, y],
    ]),
    marker,
  ];
}

/** For the tip, if there is a value. @param {Curve} curve @param {number} h */
export function tooltipLines({ name, values, base, fill }, h) {
  const [value, low] = [values[h], base?.[h] ?? null];
  if (value === null) return [];
  return [
    `${name}: ${fill === "band" && low !== null ? `${formatNumber(low, 8)} to ` : ""}${formatNumber(value, 8)}`,
  ];
}

/**
 * The values, with room for a marker at each end.
 * @param {Curve[]} curves @param {boolean} includesZero @returns {Point}
 */
export function valueRange(curves, includesZero) {
  const all = curves.flatMap(({ values, base = [] }) => [...values, ...base]);
  const values = all.filter((value) => value !== null);
  if (includesZero || !values.length) values.push(0);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = Math.max(0.09 * (high - low), 1e-9 * Math.abs(high)) || 1;
  return [low - room, high + room];
}

/** @param {Curve} curve @param {Point[]} points */
function line({ colour, width, isDashed, paleness }, points) {
  const stroke = { stroke: colour, "stroke-dasharray": isDashed ? "6 4" : null, class: "line" };
  const path = svg("path", { d: width ? polyline(points) : "", ...stroke });
  if (paleness) set(path, { "stroke-opacity": paleness });
  path.style.strokeWidth = `${width}px`;
  return path;
}

/** @param {Curve} curve @param {Point[]} points @param {string} fill */
function markerPath({ marker, size, colour, paleness }, points, fill) {
  const hollow = { fill: "none", stroke: colour, "stroke-width": 1.2, "stroke-opacity": 0.8 };
  const paint = paleness ? hollow : { fill };
  return svg("path", { d: size ? markers(points, marker, size) : "", ...paint });
}

/** @param {Curve} curve @param {string} outline */
function area({ colour, opacity, paleness }, outline) {
  const dotted = { fill: "none", stroke: colour, "stroke-width": 1.5, "stroke-dasharray": "2 3" };
  if (paleness) return svg("path", { d: outline, ...dotted });
  return svg("path", { d: outline, fill: colour, "fill-opacity": opacity ?? 1 });
}
