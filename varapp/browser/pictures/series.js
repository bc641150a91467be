// The small plots that follow every frame: the path, the two correlograms and the spectrum.

import { html, set, svg, write } from "../dom.js";
import { isTyped } from "../live.js";
import { formatNumber, niceStep } from "../numbers.js";
import { frequencyMarks } from "./frequency_marks.js";
import { watchHighlight } from "./highlighted.js";
import { legendEntry } from "./legend.js";
import { markers } from "./markers.js";
import { axes, picture, polyline, text } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {import("./picture.js").Axis} Axis */
/** @typedef {(number | null)[][] | null} Rows By time or lag, or with a frequency first. */
/**
 * `eigenvalues` are those of the AR part, whose angles the spectrum marks.
 * @typedef {import("./picture.js").Common & {
 *   kind: "path" | "correlations" | "partials" | "spectrum", title: string, length: number,
 *   absence: string, values: Rows, series: {name: string, colour: string, marker: string}[],
 *   ghost: {name: string, values: Rows, absence: string} | null, eigenvalues: Point[],
 * }} Data
 */

const DASHES = ["none", "6 3", "2 3"];
const [LARGEST_DRAWN, TITLED_HEIGHT, NARROW] = [1e150, 150, 200];
// In powers of ten: how far below a spectrum's median the axis follows a trough.
const TROUGH = 3;
// A pinned path is drawn to this many times the size of the model's, and of its own first values.
const [REACH, FIRST_VALUES] = [4, 3];
// In lags: the distance between the stems of two series.
const STEM_GAP = 0.24;
/** @type {[number, string][]} */
const RADIANS = ["0", "π/4", "π/2", "3π/4", "π"].map((words, k) => [(k * Math.PI) / 4, words]);

/** @param {Data} data */
const hasStems = ({ kind }) => kind === "correlations" || kind === "partials";

/** Each series' points, with a density as its logarithm. @param {Data} data @param {Rows} rows */
function pointsOf({ kind, series }, rows) {
  const drawable = (/** @type {number | null} */ x) =>
    x !== null && Math.abs(x) < LARGEST_DRAWN ? x : NaN;
  return series.map((_, i) =>
    (rows ?? []).map((row, k) => {
      /** @type {Point} */
      const point = [k + STEM_GAP * (i - (series.length - 1) / 2), drawable(row[i])];
      if (kind === "path") return /** @type {Point} */ ([k + 1, point[1]]);
      // Lag 0 of the partial autocorrelations is only a convention.
      if (kind === "partials" && !k) point[1] = NaN;
      if (kind !== "spectrum") return point;
      const density = Math.max(drawable(row[i + 1]), Number.MIN_VALUE);
      return /** @type {Point} */ ([drawable(row[0]), Math.log10(density)]);
    }),
  );
}

/**
 * The pinned paths, each ended where it would flatten the model's own.
 * @param {Point[][]} pinned @param {Point[][]} own
 */
function cutOff(pinned, own) {
  const near = [...own, ...pinned.map((points) => points.slice(0, FIRST_VALUES))].flat();
  const reach = REACH * Math.max(0, ...near.map(([, y]) => Math.abs(y) || 0));
  return pinned.map((points) => {
    const end = points.findIndex(([, y]) => Math.abs(y) > reach);
    return end < 0 || !reach ? points : points.slice(0, end);
  });
}

/** Why the pin is missing or cut short, if it is. @param {Data} data @param {boolean} isCut */
function pinNotice({ ghost, kind }, isCut) {
  if (isCut) return "The pin runs off the scale";
  if (!ghost || ghost.values || kind === "partials") return "";
  return ghost.absence.endsWith("not stationary") ? "Pin: not stationary" : "Pin: not drawn";
}

/** @param {Data} data @param {number} width @returns {Axis} */
function horizontal({ kind, length, height }, width) {
  const name = (/** @type {string} */ words) => (height < TITLED_HEIGHT ? "" : words);
  if (kind === "path") return { low: 0, high: length, name: name("Time t") };
  if (kind === "spectrum") {
    return { low: 0, high: Math.PI, name: name("Frequency ω, in radians"), ticks: RADIANS };
  }
  const step = width < NARROW ? 4 : 2;
  const even = Array.from({ length: Math.ceil(length / step) }, (_, k) => step * k);
  return {
    low: -0.6,
    high: length - 0.4,
    name: name("Lag h"),
    ticks: even.map((h) => [h, `${h}`]),
  };
}

/** A range that holds them all. @param {Data} data @param {Point[][]} all @returns {Axis} */
function vertical(data, all) {
  const columns = all.map((points) => points.map(([, y]) => y).filter(Number.isFinite));
  if (data.kind === "spectrum") return decades(columns, data.height);
  const values = [...columns.flat(), ...(hasStems(data) ? [-1, 1] : [0])];
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const step = niceStep((most - least || 1) / 6);
  const low = Math.floor(least / step + 1e-9) * step;
  return { low, high: Math.ceil(most / step - 1e-9 || 1) * step || step, name: "" };
}

/** @param {number[][]} columns Logarithms. @param {number} height @returns {Axis} */
function decades(columns, height) {
  const ends = columns
    .map((column) => [...column].sort((a, b) => a - b))
    .filter((sorted) => sorted[sorted.length >> 1] > Math.log10(Number.MIN_VALUE))
    .flatMap((x) => [Math.max(x[0], x[x.length >> 1] - TROUGH), x[x.length - 1]]);
  const low = ends.length ? Math.floor(Math.min(...ends)) : -1;
  const high = Math.max(Math.ceil(Math.max(...ends)), low + 1);
  const stride = Math.ceil((high - low) / Math.max(2, Math.floor(height / 36)));
  const powers = Array.from({ length: high - low + 1 }, (_, k) => low + k);
  return {
    low,
    high,
    name: "",
    ticks: powers
      .filter((k) => k % stride === 0)
      .map((k) => [k, Math.abs(k) > 3 ? `1e${formatNumber(k)}` : formatNumber(10 ** k)]),
  };
}

/** A series' line and its markers, with no points yet. @param {Data} data @param {number} i */
function curve(data, i, isGhost = false) {
  const [{ colour, marker }, ghost] = [data.series[i], isGhost ? " ghost" : ""];
  const dash = hasStems(data) || isGhost ? "none" : DASHES[i];
  const line = svg("path", { stroke: colour, "stroke-dasharray": dash, class: `line${ghost}` });
  const marks = svg("path", isGhost ? { stroke: colour, class: "hollow" } : { fill: colour });
  return {
    parts: hasStems(data) ? (isGhost ? [marks] : [line, marks]) : [line],
    /** @param {Point[]} points In pixels. @param {number} zero Where the stems start. */
    draw(points, zero) {
      /** @type {Point[]} */
      const stems = points.flatMap(([x, y]) => [
        [x, zero + 0 * y],
        [x, y],
        [NaN, NaN],
      ]);
      set(line, { d: polyline(hasStems(data) ? stems : points) });
      if (hasStems(data)) set(marks, { d: markers(points, marker, isGhost ? 10 : 5) });
    },
  };
}

/** @param {Data} data */
function legendFor(data) {
  /** @param {string} name @param {number} i @param {boolean} isGhost */
  const entry = (name, i, isGhost) => {
    const { parts, draw } = curve(data, i, isGhost);
    draw(
      hasStems(data)
        ? [[0, -2]]
        : [
            [-10, 0],
            [10, 0],
          ],
      8,
    );
    return set(legendEntry(name, ...parts), { class: isGhost ? "pinned" : null });
  };
  return [
    html("b", {}, data.title),
    ...(data.series.length > 1 ? data.series.map(({ name }, i) => entry(name, i, false)) : []),
    ...(data.ghost?.values ? [entry(data.ghost.name, 0, true)] : []),
  ];
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function series(host) {
  const legend = host.appendChild(html("div", { class: "legend" }));
  let markAngles = () => {};

  /** @param {Data} data @param {number} width @param {SVGSVGElement} canvas */
  function layout(data, width, canvas) {
    set(host, { "data-kind": data.kind });
    legend.replaceChildren(...legendFor(data));
    const x = horizontal(data, width);
    const box = { left: 44, right: width - 10, top: 6, bottom: data.height - (x.name ? 38 : 20) };
    const [ghosts, curves] = [true, false].map((isGhost) =>
      (isGhost && !data.ghost ? [] : data.series).map((_, i) => curve(data, i, isGhost)),
    );
    const [atRest, whole] = [data.values, data.ghost?.values ?? null].map((rows) =>
      pointsOf(data, rows),
    );
    const pinned = data.kind === "path" && data.values ? cutOff(whole, atRest) : whole;
    const ofPin = pinNotice(data, pinned.flat().length < whole.flat().length);
    const notice = text([(box.left + box.right) / 2, box.top + 18], "", "halo");
    const [frameGroup, angles] = [svg("g"), svg("g")];
    // A trough may leave by the bottom of the plot.
    const height = data.kind === "spectrum" ? box.bottom : data.height;
    const lines = svg("svg", { width, height }, ...[...ghosts, ...curves].flatMap((c) => c.parts));
    canvas.replaceChildren(frameGroup, lines, angles, notice);
    /** @type {ReturnType<typeof axes>} */
    let plot;
    let drawnRange = "";

    /** @param {typeof curves} some @param {Point[][]} points */
    function draw(some, points) {
      for (const [i, each] of some.entries()) {
        each.draw(points[i].map(plot.toPixels), plot.toPixels([0, 0])[1]);
      }
    }

    /** @param {import("../live.js").Frame | null} frame */
    return (frame) => {
      const values = frame ? (frame.results?.[data.kind] ?? null) : data.values;
      const shown = pointsOf(data, values);
      // The range is never narrower than before the drag, so that shrinking shows.
      const y = vertical(data, [...shown, ...pinned, ...(isTyped(frame) ? [] : atRest)]);
      if (`${y.low} ${y.high}` !== drawnRange) {
        [plot, drawnRange] = [axes(box, x, y), `${y.low} ${y.high}`];
        frameGroup.replaceChildren(plot.group);
        draw(ghosts, pinned);
      }
      draw(curves, shown);
      const hasNone = /explosive|unit root/.test(frame?.results?.verdict ?? "");
      const reason = hasNone && data.kind !== "path" ? "None: not stationary" : "No preview";
      write(notice, values ? ofPin : frame ? reason : data.absence);
      if (data.kind !== "spectrum") return;
      const roots = frame?.results?.kept.map(({ centre }) => centre) ?? data.eigenvalues;
      const drawn = [...shown, ...pinned].flat().map(plot.toPixels);
      markAngles = () =>
        angles.replaceChildren(...(values ? frequencyMarks(roots, box, drawn) : []));
      markAngles();
    };
  }

  const [part, unwatch] = [picture(host, layout, [640, 300]), watchHighlight(() => markAngles())];
  return {
    update: part.update,
    remove() {
      part.remove();
      unwatch();
    },
  };
}
