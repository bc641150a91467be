// Every part that Python can put on a page. A part is made once, and then given each run's data.

import { banner, readout } from "./banner.js";
import { chart } from "./chart.js";
import { copy } from "./copy.js";
import { html } from "./dom.js";
import { grid } from "./grid.js";
import * as outbox from "./outbox.js";
import { panels } from "./pictures/panels.js";
import { line, map } from "./pictures/region.js";
import { roots } from "./pictures/roots.js";
import { series } from "./pictures/series.js";
import { slider } from "./slider.js";

/**
 * @typedef {object} Component What Streamlit passes.
 * @property {any} data
 * @property {HTMLElement} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 */
/** @typedef {{update: (data: any) => void, remove?: () => void}} Part */

/** @type {Record<string, (host: HTMLElement) => Part>} */
const MAKERS = { banner, chart, copy, grid, line, map, panels, readout, roots, series, slider };

/** @type {WeakMap<HTMLElement, {part: Part, host: HTMLElement}>} */
const made = new WeakMap();
const style = document.head.appendChild(html("style"));

/** @param {Component} component */
export function connect({ data, setStateValue }) {
  style.textContent = data.style;
  outbox.connect((messages) => setStateValue("messages", messages));
}

/** @param {Component} component @returns {() => void} What to do when the part leaves the page. */
export function draw({ data, parentElement }) {
  if (!made.has(parentElement)) {
    const host = parentElement.appendChild(html("div", { class: `part part-${data.part}` }));
    made.set(parentElement, { part: MAKERS[data.part](host), host });
  }
  outbox.acknowledge(data.heard ?? 0);
  made.get(parentElement)?.part.update(data);
  return () => {
    made.get(parentElement)?.part.remove?.();
    made.get(parentElement)?.host.remove();
    made.delete(parentElement);
  };
}
