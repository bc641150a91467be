// The small path and the autocorrelations, which follow every frame.

import { html, set, svg, write } from "../dom.js";
import { isTyped } from "../live.js";
import { niceStep } from "../numbers.js";
import { legendEntry } from "./legend.js";
import { markers } from "./markers.js";
import { axes, picture, polyline, text } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/**
 * @typedef {import("./picture.js").Common & {
 *   kind: "path" | "correlations", title: string, length: number, absence: string,
 *   values: (number | null)[][] | null, series: {name: string, colour: string, marker: string}[],
 * }} Data
 */

const DASHES = ["none", "6 3", "2 3"];
const [LARGEST_DRAWN, TITLED_HEIGHT] = [1e150, 150];

/** @param {Data["values"]} values @param {number} count @returns {number[][]} */
function columns(values, count) {
  const drawable = (/** @type {number | null} */ x) =>
    Math.abs(x ?? NaN) < LARGEST_DRAWN ? x : NaN;
  return Array.from({ length: count }, (_, i) =>
    (values ?? []).map((row) => drawable(row[i]) ?? 0),
  );
}

/** @param {Data} data @param {number} i */
function entryFor({ series, kind }, i) {
  const { name, colour, marker } = series[i];
  const line = { stroke: colour, "stroke-dasharray": kind === "path" ? DASHES[i] : "none" };
  const mark = { d: markers(kind === "path" ? [] : [[0, 0]], marker, 6), fill: colour };
  return legendEntry(
    name,
    svg("path", { d: "M-10 0H10", ...line, class: "line" }),
    svg("path", mark),
  );
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function series(host) {
  const legend = host.appendChild(html("div", { class: "legend" }));

  /** @param {Data} data @param {number} width @param {SVGSVGElement} canvas */
  function layout(data, width, canvas) {
    const isPath = data.kind === "path";
    const keys = data.series.length > 1 ? data.series.map((_, i) => entryFor(data, i)) : [];
    legend.replaceChildren(html("b", {}, data.title), ...keys);
    const name = data.height < TITLED_HEIGHT ? "" : isPath ? "Time t" : "Lag h";
    const box = { left: 44, right: width - 10, top: 6, bottom: data.height - (name ? 38 : 20) };
    const time = { low: 0, high: isPath ? data.length : data.length - 1, name };
    const lines = data.series.map(({ colour }, i) => {
      const dash = isPath ? DASHES[i] : "none";
      return svg("path", { stroke: colour, "stroke-dasharray": dash, class: "line" });
    });
    const marks = isPath ? [] : data.series.map(({ colour }) => svg("path", { fill: colour }));
    const notice = text([(box.left + box.right) / 2, box.top + 18], "", "halo");
    const atRest = columns(data.values, lines.length);
    let [plot, drawnRange] = [axes(box, time, { low: -1, high: 1, name: "" }), "-1 1"];
    canvas.replaceChildren(plot.group, ...lines, ...marks, notice);

    /**
     * Set the y range, never narrower than before the drag, so that shrinking shows.
     * @param {number[][]} shown @param {number[][]} before
     */
    function fit(shown, before) {
      const all = [...before.flat(), ...shown.flat(), 0].filter(Number.isFinite);
      const [least, most] = [Math.min(...all), Math.max(...all)];
      const step = niceStep((most - least || 1) / 6);
      const [low, high] = [Math.floor(least / step) * step, Math.ceil(most / step || 1) * step];
      if (`${low} ${high}` === drawnRange) return;
      const old = plot.group;
      [plot, drawnRange] = [axes(box, time, { low, high, name: "" }), `${low} ${high}`];
      old.replaceWith(plot.group);
    }

    /** @param {import("../live.js").Frame | null} frame */
    return (frame) => {
      const values = frame ? (frame.results?.[data.kind] ?? null) : data.values;
      const shown = columns(values, lines.length);
      if (isPath) fit(shown, isTyped(frame) ? [] : atRest);
      shown.forEach((column, i) => {
        const points = column.map((value, t) => plot.toPixels([isPath ? t + 1 : t, value]));
        set(lines[i], { d: polyline(points) });
        if (marks[i]) set(marks[i], { d: markers(points, data.series[i].marker, 6) });
      });
      const hasNone = !isPath && /explosive|unit root/.test(frame?.results?.verdict ?? "");
      const absence = frame ? (hasNone ? "None: not stationary" : "No preview") : data.absence;
      write(notice, values ? "" : absence);
    };
  }

  return picture(host, layout, [640, 300]);
}
