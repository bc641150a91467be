// The stationary or invertible region: a map for two sliders, and the largest modulus along one.

import { html, set, svg } from "../dom.js";
import { EDGE } from "../maths/region.js";
import { clamp } from "../numbers.js";
import { valueNow } from "../slider.js";
import { legendEntry } from "./legend.js";
import { modelHandle, spectralRadius, star } from "./model_handle.js";
import { axes, dots, picture, polyline } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {import("./picture.js").Common & import("./model_handle.js").Varied} Common */
/**
 * `gaps` is a square grid of the largest modulus less 1, from the bottom left, as 32-bit floats.
 * Python sends them in base64. `complex` has a few points where a root is complex.
 * @typedef {Common & {gaps: string | Float32Array, complex: Point[]}} MapData
 */
/** @typedef {Common & {curve: Point[], bands: Point[], radius: number}} LineData */

// Far enough inside that the scatter of a repeated unit root draws no line.
const CONTOUR = -1e-6;
// The largest modulus, and its red, green and blue.
const SHADES = [
  [0, 11, 92, 150],
  [0.6, 86, 180, 233],
  [1, 207, 232, 247],
];

/** @param {Common} data @param {SVGElement[]} shading Its sample. */
function legendFor({ of }, shading) {
  return [
    // A saved picture takes the title, as nothing in it can be dragged.
    set(legendEntry("Drag me", star(11)), { title: "Your model" }),
    legendEntry(of === "ma" ? "Invertible" : "Stationary", ...shading),
    legendEntry("Boundary", svg("path", { d: "M-8 0H8", class: "edge" })),
  ];
}

/** @param {number} radius */
function shadeOf(radius) {
  const [[from, ...low], [to, ...high]] = SHADES.slice(radius < SHADES[1][0] ? 0 : 1);
  return low.map((part, k) =>
    Math.round(part + ((high[k] - part) * (radius - from)) / (to - from)),
  );
}

/** @param {number} width @param {number} height */
const boxFor = (width, height) => ({ left: 56, right: width - 12, top: 8, bottom: height - 40 });

/** The shading, and the boundary as segments in the unit square. @param {MapData["gaps"]} given */
function regionOf(given) {
  const bytes = (/** @type {string} */ text) => Uint8Array.from(atob(text), (x) => x.charCodeAt(0));
  const gaps = typeof given === "string" ? new Float32Array(bytes(given).buffer) : given;
  const side = Math.sqrt(gaps.length);
  const pixels = new ImageData(side, side);
  const palette = Array.from({ length: 101 }, (_, k) => [...shadeOf(k / 100), 255]);
  /** @type {Point[]} */
  const crossings = [];
  const corners = [0, 1, side + 1, side, 0];
  gaps.forEach((gap, at) => {
    const [x, y] = [at % side, Math.floor(at / side)];
    if (1 + gap < EDGE)
      pixels.data.set(palette[Math.round(100 * (1 + gap))], 4 * ((side - 1 - y) * side + x));
    // Marching squares. A square is crossed on two sides or on four, so neighbours make a segment.
    for (let k = 0; k < 4 && Math.max(x, y) < side - 1; k++) {
      const [from, to] = [at + corners[k], at + corners[k + 1]];
      if (gaps[from] < CONTOUR === gaps[to] < CONTOUR) continue;
      const share = (gaps[from] - CONTOUR) / (gaps[from] - gaps[to]);
      const between = (/** @type {number} */ a, /** @type {number} */ b) =>
        (a + share * (b - a)) / (side - 1);
      crossings.push([
        between(from % side, to % side),
        between(Math.floor(from / side), Math.floor(to / side)),
      ]);
    }
  });
  const sheet = html("canvas", { width: side, height: side });
  sheet.getContext("2d")?.putImageData(pixels, 0, 0);
  const boundary = crossings.flatMap((end, k) => (k % 2 ? [[crossings[k - 1], end]] : []));
  return { given, side, address: sheet.toDataURL(), boundary };
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function regionMap(host) {
  const shades = [0, 0.4, 0.7, 1].map((radius, k) =>
    svg("path", { d: `M${4.5 * k - 9} -6h5v12h-5z`, fill: `rgb(${shadeOf(radius)})` }),
  );
  const sample = svg("path", { d: "M-4 0h0M4 0h0", class: "dot" });
  const legend = host.appendChild(html("div", { class: "legend" }));
  /** @type {ReturnType<typeof regionOf>} */
  let image;

  /** @param {MapData} data @param {number} width @param {SVGSVGElement} canvas */
  function layout(data, width, canvas) {
    const { parameters, gaps, complex, height } = data;
    legend.replaceChildren(...legendFor(data, shades), legendEntry("Complex roots", sample));
    const box = boxFor(width, height);
    const plot = axes(box, parameters[0], parameters[1]);
    if (image?.given !== gaps) image = regionOf(gaps);
    const size = { width: box.right - box.left, height: box.bottom - box.top };
    const stretched = { preserveAspectRatio: "none" };
    // The outer pixels' centres lie on the edges of the box.
    const viewBox = `0.5 0.5 ${image.side - 1} ${image.side - 1}`;
    const shading = svg("image", { href: image.address, width: image.side, height: image.side });
    /** @param {Point} share @returns {Point} */
    const inBox = ([x, y]) => [box.left + x * size.width, box.bottom - y * size.height];
    const edge = image.boundary.map((segment) => polyline(segment.map(inBox))).join("");
    canvas.replaceChildren(
      svg("svg", { x: box.left, y: box.top, viewBox, ...size, ...stretched }, shading),
      plot.group,
      svg("path", { d: dots(complex.map(plot.toPixels)), class: "dot" }),
      svg("path", { d: edge, class: "edge" }),
    );
    return () => show(data, plot);
  }

  const part = picture(host, layout, [560, 420]);
  const show = modelHandle(part.area);
  return part;
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function radiusCurve(host) {
  const legend = host.appendChild(html("div", { class: "legend" }));
  const sample = svg("path", { d: "M-9 -6h18v12h-18z", class: "band" });

  /** @param {LineData} data @param {number} width @param {SVGSVGElement} canvas */
  function layout(data, width, canvas) {
    const { parameters, of, curve, bands, radius, height, acknowledged } = data;
    legend.replaceChildren(...legendFor(data, [sample]));
    const [parameter] = parameters;
    const high = 1.08 * Math.max(1, radius, ...curve.map(([, size]) => size));
    const moduli = { low: 0, high, name: "Largest modulus of 1/z" };
    const plot = axes(boxFor(width, height), parameter, moduli);
    const pixels = (/** @type {Point[]} */ points) => polyline(points.map(plot.toPixels));
    const band = (/** @type {Point} */ [from, to]) =>
      `${pixels([
        [from, 0],
        [from, 1],
        [to, 1],
        [to, 0],
      ])}Z`;
    canvas.replaceChildren(
      svg("path", { d: bands.map(band).join(""), class: "band" }),
      plot.group,
      svg("path", {
        d: pixels([
          [parameter.low, 1],
          [parameter.high, 1],
        ]),
        class: "edge",
      }),
      svg("path", { d: pixels(curve), class: "line curve" }),
    );

    /** @param {import("../live.js").Frame | null} frame */
    return (frame) => {
      const value = valueNow(parameter, acknowledged);
      const onCurve = () => (curve.find(([x]) => x >= value) ?? curve[curve.length - 1])[1];
      const size = frame
        ? frame.results
          ? spectralRadius(frame.results[of === "ar" ? "discs" : "maDiscs"])
          : onCurve()
        : radius;
      show(data, plot, clamp(size, 0, high));
    };
  }

  const part = picture(host, layout, [560, 420]);
  const show = modelHandle(part.area);
  return part;
}
