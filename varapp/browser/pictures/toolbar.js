// The buttons on every figure, to save it or fill the screen with it, and the scale of its labels.

import { button, html, set, svg } from "../dom.js";
import { clamp } from "../numbers.js";
import { save } from "./saving.js";

const CORNERS = {
  d: "M1 5V1h4M9 1h4v4M13 9v4H9M5 13H1V9",
  fill: "none",
  stroke: "currentColor",
  "stroke-width": 1.5,
};

/** @param {HTMLElement} host */
export const isFullScreen = (host) =>
  /** @type {Document} */ (host.getRootNode()).fullscreenElement === host;

/**
 * How much larger than on a laptop to draw a figure, so that it can be read from the back of a
 * room.
 * @param {HTMLElement} host @param {number} width
 */
export function zoomFor(host, width) {
  if (isFullScreen(host)) return clamp(Math.min(innerWidth / 800, innerHeight / 480), 1, 5);
  // Inside someone else's document, its labels stay in step with their text.
  if (host.getRootNode() !== document || innerWidth < 1600) return 1;
  return clamp(Math.min(innerWidth / 1280, innerHeight / 630, width / 380), 1, 3);
}

/**
 * @param {HTMLElement} host @param {() => string} describe
 * @param {() => Element | Promise<Element>} draw The figure as an SVG of its own.
 */
export function toolbar(host, describe, draw) {
  const choices = /** @type {const} */ (["svg", "png"]).map((format) =>
    button({ hidden: "" }, format.toUpperCase(), async () => {
      opener.focus();
      setOpen(false);
      await save(await draw(), describe(), format);
    }),
  );
  const opener = button({ "aria-expanded": false }, "Save", () =>
    setOpen(choices[0].hidden === true),
  );
  const tools = html("div", { class: "tools" }, html("div", {}, opener, ...choices));
  /** @param {boolean} isOpen */
  function setOpen(isOpen) {
    set(opener, { "aria-expanded": isOpen });
    for (const choice of choices) choice.hidden = !isOpen;
  }
  // Safari gives a button no focus when it is clicked, which would close the choices first.
  tools.addEventListener("mousedown", (event) => event.preventDefault());
  opener.addEventListener("click", () => opener.focus());
  tools.addEventListener("keydown", (event) => event.key === "Escape" && setOpen(false));
  tools.addEventListener("focusout", ({ relatedTarget }) => {
    if (!tools.contains(/** @type {Node | null} */ (relatedTarget))) setOpen(false);
  });
  if (document.fullscreenEnabled) {
    const icon = svg("svg", { width: 14, height: 14, "aria-hidden": true }, svg("path", CORNERS));
    const toggle = () =>
      isFullScreen(host) ? document.exitFullscreen() : host.requestFullscreen();
    tools.append(button({ "aria-label": "Full screen", title: "Full screen" }, icon, toggle));
  }
  return tools;
}
