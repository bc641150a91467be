// Where a live page and its parts go in the document.

import { html } from "../dom.js";

/** A string is a part. The first item of a list is the class of the box that holds the rest. */
const LAYOUT = [
  ["editor", "sliders", "grid"],
  [
    "results",
    "verdict",
    [
      "pictures",
      "map",
      "circle",
      ["beside", "path", "autocorrelations", "equation", "determinant"],
    ],
    "conditions",
    "table",
    "autocovariances",
    "share",
  ],
];

/**
 * An element for every part. Those that are not wanted are left out of the page.
 * @param {HTMLElement} page @param {string[]} wanted
 */
export function layOut(page, wanted) {
  /** @type {Record<string, HTMLElement>} */
  const places = {};
  /** @param {any} item @returns {HTMLElement[]} */
  const boxes = (item) => {
    if (typeof item === "string") {
      places[item] = html("section", { class: item });
      return wanted.includes(item) ? [places[item]] : [];
    }
    const children = item.slice(1).flatMap(boxes);
    return children.length ? [html("div", { class: item[0] }, ...children)] : [];
  };
  page.append(html("div", { class: "columns" }, ...LAYOUT.flatMap(boxes)));
  if (page.matches(".whole") && wanted.includes("grid")) {
    places.grid.parentElement?.prepend(html("h1", {}, "VAR Explorer"));
  }
  return places;
}

/**
 * Inside someone else's document, a shadow root keeps each one's styles from the other.
 * @param {HTMLElement} host @param {import("./page.js").Given} given
 */
export function attach(host, { isWholePage, style }) {
  const page = html("div", { class: isWholePage ? "live-page whole" : "live-page" });
  host.replaceChildren();
  (isWholePage ? host : host.attachShadow({ mode: "open" })).append(html("style", {}, style), page);
  // Notebooks and slides have keys of their own, which would take the arrows and the digits.
  host.dataset.lmSuppressShortcuts = "true";
  for (const type of ["keydown", "keypress"])
    host.addEventListener(type, (event) => event.stopPropagation());
  return page;
}

/**
 * Add a component.
 * @param {HTMLElement} parent @param {string} name
 * @param {(host: HTMLElement) => import("../dom.js").Component} make
 */
export function mount(parent, name, make) {
  const host = parent.appendChild(html("div", { class: `part part-${name}` }));
  const part = make(host);
  return {
    host,
    update: part.update,
    remove() {
      part.remove?.();
      host.remove();
    },
  };
}
