// The stationary region: a map for two sliders, and the largest modulus along one.

import { html, svg } from "../dom.js";
import { clamp } from "../numbers.js";
import { valueNow } from "../slider.js";
import { modelHandle, spectralRadius } from "./model_handle.js";
import { axes, dots, picture, polyline } from "./picture.js";

/** @typedef {import("../maths/complex.js").Complex} Point */
/** @typedef {import("./picture.js").Common & {parameters: import("../slider.js").Parameter[]}} Common */
/** @typedef {Common & {shading: string, boundary: Point[][], complex: Point[]}} MapData */
/** @typedef {Common & {curve: Point[], bands: Point[], radius: number}} LineData */

/** @param {Record<string, string>} meanings By the class that draws each sign. */
function legend(meanings) {
  const keys = Object.entries({ mine: "Drag me", ...meanings }).map(([kind, words]) =>
    html("span", {}, html("i", { class: `key ${kind}` }), words),
  );
  return html("div", { class: "legend" }, ...keys);
}

/** @param {number} width @param {number} height */
const boxFor = (width, height) => ({ left: 56, right: width - 12, top: 8, bottom: height - 40 });

/** An image of a square of RGBA bytes, given in base64. @param {string} pixels */
function imageOf(pixels) {
  const bytes = Uint8ClampedArray.from(atob(pixels), (letter) => letter.charCodeAt(0));
  const side = Math.sqrt(bytes.length / 4);
  const sheet = html("canvas", { width: side, height: side });
  sheet.getContext("2d")?.putImageData(new ImageData(bytes, side), 0, 0);
  return { pixels, side, address: sheet.toDataURL() };
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function regionMap(host) {
  host.append(legend({ shade: "Stationary", edge: "Boundary", dot: "Complex roots" }));
  let image = { pixels: "", side: 0, address: "" };

  /** @param {MapData} data @param {number} width @param {SVGSVGElement} canvas */
  function layout({ parameters, shading, boundary, complex, height, acknowledged }, width, canvas) {
    const box = boxFor(width, height);
    const plot = axes(box, parameters[0], parameters[1]);
    if (image.pixels !== shading) image = imageOf(shading);
    const size = { width: box.right - box.left, height: box.bottom - box.top };
    const stretched = { preserveAspectRatio: "none" };
    // The outer pixels' centres lie on the edges of the box.
    const viewBox = `0.5 0.5 ${image.side - 1} ${image.side - 1}`;
    const shades = svg("image", { href: image.address, width: image.side, height: image.side });
    const edge = boundary.map((segment) => polyline(segment.map(plot.toPixels))).join("");
    canvas.replaceChildren(
      svg("svg", { x: box.left, y: box.top, viewBox, ...size, ...stretched }, shades),
      plot.group,
      svg("path", { d: dots(complex.map(plot.toPixels)), class: "dot" }),
      svg("path", { d: edge, class: "edge" }),
    );
    return () => show(parameters, plot, acknowledged);
  }

  const part = picture(host, layout);
  const show = modelHandle(part.area);
  return part;
}

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function radiusCurve(host) {
  host.append(legend({ band: "Stationary", edge: "Boundary" }));

  /** @param {LineData} data @param {number} width @param {SVGSVGElement} canvas */
  function layout({ parameters, curve, bands, radius, height, acknowledged }, width, canvas) {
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
          ? spectralRadius(frame.results.discs)
          : onCurve()
        : radius;
      show(parameters, plot, acknowledged, clamp(size, 0, high));
    };
  }

  const part = picture(host, layout);
  const show = modelHandle(part.area);
  return part;
}
