// The buttons on a picture: save it as an image, or fill the screen with it.

import { html } from "../dom.js";

const STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linejoin"],
  ...["font-family", "font-size", "font-weight", "opacity", "text-anchor"],
];
const PIXEL_RATIO = 2;

/** @param {HTMLElement} host */
export function toggleFullScreen(host) {
  return document.fullscreenElement ? document.exitFullscreen() : host.requestFullscreen();
}

/**
 * An image sees none of the page's styles, so the copy carries its own.
 * @param {SVGSVGElement} canvas
 */
async function save(canvas) {
  const copy = /** @type {SVGSVGElement} */ (canvas.cloneNode(true));
  const originals = canvas.querySelectorAll("*");
  for (const [k, element] of copy.querySelectorAll("*").entries()) {
    const style = getComputedStyle(originals[k]);
    const rules = STYLES.map((name) => `${name}:${style.getPropertyValue(name)}`);
    element.setAttribute("style", rules.join(";"));
  }
  copy.style.background = getComputedStyle(canvas).getPropertyValue("--st-background-color");
  const source = encodeURIComponent(new XMLSerializer().serializeToString(copy));
  const image = html("img", { src: `data:image/svg+xml,${source}` });
  await image.decode();
  const sheet = html("canvas", {
    width: PIXEL_RATIO * image.width,
    height: PIXEL_RATIO * image.height,
  });
  sheet.getContext("2d")?.drawImage(image, 0, 0, sheet.width, sheet.height);
  html("a", { href: sheet.toDataURL(), download: "plot.png" }).click();
}

/** @param {HTMLElement} host @param {SVGSVGElement} canvas */
export function toolbar(host, canvas) {
  /** @param {string} words @param {() => void} act */
  const button = (words, act) => {
    const element = html("button", { type: "button" }, words);
    element.addEventListener("click", act);
    return element;
  };
  const buttons = [button("Save image", () => save(canvas))];
  if (document.fullscreenEnabled) buttons.push(button("Full screen", () => toggleFullScreen(host)));
  return html("div", { class: "tools" }, ...buttons);
}
