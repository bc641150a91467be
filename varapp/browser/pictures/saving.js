// A picture as a file. It takes its styles, handles and legend along, in a form that programs other
// than browsers can draw.

import { html, set, svg } from "../dom.js";
import { SAMPLE_WIDTH } from "./legend.js";

export const [INK, PAPER] = ["#262730", "#ffffff"];
export const FONT = "'Source Sans 3', Arial, Helvetica, sans-serif";
const STROKE = ["stroke-width", "stroke-dasharray", "stroke-linejoin", "stroke-linecap"];
const TEXT = ["font-size", "font-weight", "text-anchor"];
const [MARGIN, LEGEND_ROW, LEGEND_SIZE, LEAST_PIXELS] = [16, 22, 14, 1920];
// The page's font is narrower than those that other programs will put in its place.
const [TEXT_SHRINK, LETTER_WIDTH] = [0.9, 0.56];

/** In the older form, which every program reads. @param {Element} image @param {string} address */
export function setSource(image, address) {
  image.removeAttribute("href");
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", address);
  return image;
}

/** The element with its styles as attributes. @param {Element} original @returns {Element} */
function styledCopy(original) {
  const style = getComputedStyle(original);
  const copy = set(/** @type {Element} */ (original.cloneNode()), { class: null, style: null });
  for (const node of original.childNodes) {
    copy.append(node instanceof Element ? styledCopy(node) : node.cloneNode());
  }
  if (original instanceof SVGImageElement) return setSource(copy, original.href.baseVal);
  if (original.matches("g, svg")) return set(copy, { "aria-hidden": null });
  for (const paint of ["fill", "stroke"]) {
    const [red, green, blue, alpha = 1] = style.getPropertyValue(paint).match(/[\d.]+/g) ?? [];
    const opacity = Number(alpha) * Number(style.getPropertyValue(`${paint}-opacity`));
    set(copy, { [paint]: red ? `rgb(${red},${green},${blue})` : "none" });
    set(copy, { [`${paint}-opacity`]: opacity < 1 ? opacity.toFixed(3) : null });
  }
  const isText = original.matches("text, tspan");
  for (const name of [...(style.stroke === "none" ? [] : STROKE), ...(isText ? TEXT : [])]) {
    set(copy, { [name]: style.getPropertyValue(name).replaceAll("px", "") });
  }
  if (isText)
    set(copy, { "font-size": (TEXT_SHRINK * Number.parseFloat(style.fontSize)).toFixed(1) });
  // Not every program knows paint-order, which keeps an outline behind its shape.
  if (!style.paintOrder.startsWith("stroke")) return copy;
  return svg("g", {}, copy, set(/** @type {Element} */ (copy.cloneNode(true)), { stroke: "none" }));
}

/**
 * @param {Element} holder Of an SVG that is drawn about (0, 0). @param {number} x @param {number} y
 */
function shapesAt(holder, x, y) {
  const shapes = [...holder.querySelectorAll(":scope > svg > *")].map(styledCopy);
  return svg("g", { transform: `translate(${x} ${y})` }, ...shapes);
}

/** @param {HTMLElement} host @param {number} width */
function legendOf(host, width) {
  const group = svg("g", { "font-size": LEGEND_SIZE, fill: INK });
  let [x, y] = [0, LEGEND_ROW / 2];
  for (const entry of host.querySelectorAll(".legend > *")) {
    const words = entry.getAttribute("title") ?? entry.textContent ?? "";
    const indent = entry.querySelector("svg") ? SAMPLE_WIDTH + 4 : 0;
    const length = indent + LETTER_WIDTH * LEGEND_SIZE * words.length;
    if (x && x + length > width) [x, y] = [0, y + LEGEND_ROW];
    const place = { x: x + indent, y: y + 5, "font-weight": indent ? null : 600 };
    group.append(shapesAt(entry, x + SAMPLE_WIDTH / 2, y), svg("text", place, words));
    x += length + 16;
  }
  return { group, height: x ? y + LEGEND_ROW : 0 };
}

/** The picture as it is now drawn. @param {HTMLElement} host @param {SVGSVGElement} canvas */
export function snapshot(host, canvas) {
  const { width, height } = canvas.viewBox.baseVal;
  const legend = legendOf(host, width);
  const drawing = svg("g", { transform: `translate(0 ${legend.height})` });
  drawing.append(...[...canvas.children].map(styledCopy));
  const handles = /** @type {HTMLElement[]} */ ([...host.querySelectorAll(".handle")]);
  // An AR root, which comes first, lies on top of an MA root.
  for (const handle of handles.reverse()) {
    const { e, f } = new DOMMatrix(handle.style.transform);
    drawing.append(shapesAt(handle, e, f));
  }
  const size = { width: width + 2 * MARGIN, height: height + legend.height + 2 * MARGIN };
  return svg(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, "font-family": FONT },
    svg("rect", { ...size, fill: PAPER }),
    svg("g", { transform: `translate(${MARGIN} ${MARGIN})` }, legend.group, drawing),
  );
}

/** From the first sentence of a description. @param {string} description */
function fileName(description) {
  /** @type {Record<string, string>} */
  const spelled = { Φ: "phi", Θ: "theta", Γ: "gamma", Σ: "sigma", Ψ: "psi", "'": "" };
  const [sentence] = description.normalize("NFKC").split(". ");
  const plain = sentence.replace(/[ΦΘΓΣΨ']/g, (letter) => spelled[letter]).toLowerCase();
  const words = plain.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.slice(/^(a|an|the)$/.test(words[0] ?? "") ? 1 : 0, 14).join("-");
}

/** @param {Blob} file @param {string} name */
export function download(file, name) {
  const href = URL.createObjectURL(file);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Element} drawing @param {string} description @param {"svg" | "png"} format */
export async function save(drawing, description, format) {
  drawing.prepend(svg("title", {}, description));
  const source = new XMLSerializer().serializeToString(drawing);
  const name = `${fileName(description)}.${format}`;
  if (format === "svg") return download(new Blob([source], { type: "image/svg+xml" }), name);
  const image = html("img", { src: `data:image/svg+xml,${encodeURIComponent(source)}` });
  await image.decode();
  const scale = Math.ceil(LEAST_PIXELS / Math.max(image.width, image.height));
  const sheet = html("canvas", { width: scale * image.width, height: scale * image.height });
  sheet.getContext("2d")?.drawImage(image, 0, 0, sheet.width, sheet.height);
  sheet.toBlob((file) => file && download(file, name));
}
