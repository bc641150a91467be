// What the SVG plots share: axes, and drawing in two passes, the background and the preview.

import { html, set, svg } from "../dom.js";
import * as live from "../live.js";
import { formatNumber, ticks } from "../numbers.js";
import { snapshot } from "./saving.js";
import { isFullScreen, toolbar, zoomFor } from "./toolbar.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {{acknowledged: number, height: number, description: string}} Common */

// For the legend and the line under a plot.
const ROOM_IN_FULL_SCREEN = 50;

/**
 * Data that arrives during a gesture waits, so that nothing shifts under the pointer. A layout
 * works in the pixels of a laptop's screen, and the whole is enlarged for a projector.
 * @template {Common} Data
 * @param {HTMLElement} host
 * @param {(data: Data, width: number, canvas: SVGSVGElement, isAfterGesture: boolean) =>
 *   (frame: import("../live.js").Frame | null) => void} layout
 *   Draws the backdrop, and returns what draws a frame on it. It may resize the canvas.
 * @param {Point} savedSize The width of a saved copy, whatever the screen, and its height or 0.
 */
export function picture(host, layout, savedSize) {
  host.classList.add("picture");
  const canvas = svg("svg", { role: "img" });
  const area = host.appendChild(html("div", { class: "area" }, canvas));
  /** @type {Data} */
  let latest;
  /** @type {Data | undefined} */
  let drawn;
  let room = { width: 0, height: 0, zoom: 1 };
  /** @type {typeof room | null} */
  let drawnRoom = null;
  let hasPreviewed = false;
  /** @type {unknown} */
  let drawnTyped = null;
  /** @type {ReturnType<typeof layout>} */
  let paint = () => {};

  function draw() {
    if (!room.width || !latest) return;
    const frame = live.frameAfter(latest.acknowledged);
    const data = frame && drawn ? drawn : latest;
    const isNew = data !== drawn || room !== drawnRoom;
    // Enter sends a number that has been previewed already.
    const typed = live.isTyped(frame) ? frame?.results : null;
    if (!isNew && typed && typed === drawnTyped) return;
    drawnTyped = typed;
    if (isNew) {
      const [{ width, zoom }, height] = [room, room.height || data.height];
      set(canvas, { width, height, "aria-label": data.description });
      paint = layout({ ...data, height }, width, canvas, hasPreviewed || data === drawn);
      const [across, down] = ["width", "height"].map((name) => Number(canvas.getAttribute(name)));
      set(canvas, { viewBox: `0 0 ${across} ${down}`, width: zoom * across, height: zoom * down });
      [drawn, drawnRoom] = [data, room];
    }
    hasPreviewed = frame !== null && !live.isTyped(frame);
    paint(frame);
  }

  function measure() {
    const zoom = zoomFor(host, host.clientWidth);
    const width = Math.floor(host.clientWidth / zoom);
    const whole = Math.min(Math.floor(innerHeight / zoom) - ROOM_IN_FULL_SCREEN, 1.5 * width);
    const now = { width, height: isFullScreen(host) ? whole : 0, zoom };
    if (JSON.stringify(now) === JSON.stringify(room)) return;
    room = now;
    host.style.setProperty("--zoom", `${zoom}`);
    draw();
  }

  function forSaving() {
    const onScreen = room;
    room = { width: savedSize[0], height: savedSize[1], zoom: 1 };
    host.classList.add("saving");
    draw();
    const copy = snapshot(host, canvas);
    host.classList.remove("saving");
    room = onScreen;
    draw();
    return copy;
  }

  const sizes = new ResizeObserver(measure);
  sizes.observe(host);
  const unwatch = live.watch(draw);
  host.append(toolbar(host, () => latest.description, forSaving));
  return {
    area,
    canvas,
    refresh() {
      drawnRoom = null;
      draw();
    },
    /** @param {Data} data */
    update(data) {
      latest = data;
      if (!drawn) set(canvas, { height: data.height });
      draw();
    },
    remove() {
      sizes.disconnect();
      unwatch();
    },
  };
}

/** @param {Point} at @param {string} words @param {string} kind */
export function text([x, y], words, kind = "") {
  return svg("text", { x: x.toFixed(1), y: y.toFixed(1), class: kind || null }, words);
}

/** A line through the points, broken wherever one is missing. @param {Point[]} points */
export function polyline(points) {
  let [path, isJoined] = ["", false];
  for (const [x, y] of points) {
    const isThere = Number.isFinite(x + y);
    if (isThere) path += `${isJoined ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
    isJoined = isThere;
  }
  return path;
}

/** A path that shows as dots when its line has round ends. @param {Point[]} points */
export function dots(points) {
  return points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join("");
}

/**
 * `ticks` has values and their labels, in place of round numbers.
 * @typedef {{low: number, high: number, name: string, isInteger?: boolean, hidesLabels?: boolean,
 *   ticks?: [number, string][]}} Axis
 */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Box */

/** @param {Axis} axis @param {number} most @returns {[number, string][]} */
const ticksOf = (axis, most) =>
  axis.ticks ?? ticks(axis.low, axis.high, most).map((tick) => [tick, formatNumber(tick, 12)]);

/**
 * Ticks, grid lines and titles for a box, and the way between values and pixels.
 * @param {Box} box @param {Axis} x @param {Axis} y
 */
export function axes({ left, right, top, bottom }, x, y) {
  const across = (right - left) / (x.high - x.low);
  const up = (bottom - top) / (y.high - y.low);
  /** @param {Point} value @returns {Point} */
  const toPixels = (value) => [
    left + (value[0] - x.low) * across,
    bottom - (value[1] - y.low) * up,
  ];
  /** @param {Point} at @returns {Point} */
  const toValue = (at) => [x.low + (at[0] - left) / across, y.low + (bottom - at[1]) / up];
  const group = svg("g");
  let lines = `M${left} ${top}H${right}V${bottom}H${left}Z`;
  const most = Math.min(Math.max(3, (right - left) / 45), x.isInteger ? x.high - x.low : Infinity);
  for (const [tick, words] of ticksOf(x, most)) {
    const [at] = toPixels([tick, 0]);
    lines += `M${at} ${top}V${bottom}`;
    if (!x.hidesLabels) group.append(text([at, bottom + 16], words));
  }
  for (const [tick, words] of ticksOf(y, Math.max(4, (bottom - top) / 36))) {
    const [, at] = toPixels([0, tick]);
    lines += `M${left} ${at}H${right}`;
    group.append(text([left - 5, at + 5], words, "end"));
  }
  group.append(svg("path", { d: lines, class: "rule" }));
  if (x.name) group.append(text([(left + right) / 2, bottom + 34], x.name));
  const turned = { transform: `translate(13 ${(top + bottom) / 2}) rotate(-90)` };
  if (y.name) group.append(set(text([0, 0], y.name), turned));
  return { group, toPixels, toValue, pixels: [across, up] };
}
