// A live page's sliders, and the map or the curve of the region for its letters: the stationary
// one, or the invertible one if only Θ has letters.

import { html } from "../dom.js";
import { asAr } from "../maths/frames.js";
import { radiusCurve as curveOf, regionMap as mapOf } from "../maths/region.js";
import { radiusCurve, regionMap } from "../pictures/region.js";
import { slider } from "../slider.js";
import { mount } from "./layout.js";
import { lettersIn } from "./parsed.js";

/** @typedef {import("../slider.js").Parameter} Parameter */
/** @typedef {import("../maths/frames.js").Model} Model */

const DELAY = 60;

/** @param {HTMLElement} host */
export function sliders(host) {
  /** @type {ReturnType<typeof mount>[]} */
  const parts = [];
  /** @param {Parameter[]} parameters @param {number} acknowledged */
  return (parameters, acknowledged) => {
    while (parts.length < parameters.length) parts.push(mount(host, "slider", slider));
    for (const extra of parts.splice(parameters.length)) extra.remove();
    for (const [k, parameter] of parameters.entries()) {
      parts[k].update({ parameter, canPlay: parameters.length === 1, acknowledged });
    }
  };
}

/** @param {HTMLElement} host @param {() => void} redraw */
export function region(host, redraw) {
  const place = host.appendChild(html("div"));
  /** @type {ReturnType<typeof mount> | null} */
  let picture = null;
  const menus = [html("select"), html("select")];
  const labels = ["Across ", "Up "].map((words, k) => html("label", {}, words, menus[k]));
  const choice = host.appendChild(html("div", { class: "choice" }, ...labels));
  choice.addEventListener("change", redraw);
  let [drawn, timer] = [{ key: "", data: {} }, 0];

  /** The letters that are varied. @param {Parameter[]} all @returns {Parameter[]} */
  function chosen(all) {
    const across = all.find(({ name }) => name === menus[0].value) ?? all[0];
    const others = all.filter((parameter) => parameter !== across);
    const up = others.find(({ name }) => name === menus[1].value) ?? others[0];
    for (const [k, options] of [all, others].entries()) {
      const isChosen = (/** @type {Parameter} */ x) => (x === [across, up][k] ? "" : null);
      menus[k].replaceChildren(
        ...options.map((x) => html("option", { selected: isChosen(x) }, x.name)),
      );
    }
    choice.hidden = all.length < 3;
    return [across, up].filter(Boolean);
  }

  /**
   * @param {Model} whole @param {Parameter[]} all @param {number} radius The largest modulus now.
   * @param {number} acknowledged @returns {object | null} For one letter, the path of the roots.
   */
  return (whole, all, radius, acknowledged) => {
    const [of = "ar"] = whole.lettered;
    const model = { ...whole, ar: asAr(whole[of], of) };
    const letters = model.ar.flat(2).flatMap(lettersIn);
    const parameters = chosen(all.filter(({ name }) => letters.includes(name)));
    host.hidden = !parameters.length;
    const name = ["", "line", "map"][parameters.length];
    if (picture && !picture.host.matches(`.part-${name}`)) {
      picture.remove();
      picture = null;
    }
    if (!parameters.length) return null;
    const fixed = all.filter((x) => letters.includes(x.name) && !parameters.includes(x));
    const ranges = parameters.map(({ name, low, high }) => [name, low, high]);
    const key = JSON.stringify([model.ar, fixed, ranges], (field, x) =>
      field === "float" ? undefined : x,
    );
    const isMap = name === "map";
    picture ??= mount(place, name, isMap ? regionMap : radiusCurve);
    clearTimeout(timer);
    place.classList.toggle("pending", key !== drawn.key);
    if (key !== drawn.key) {
      // It can take a second, so the verdict and the roots are shown first.
      timer = setTimeout(() => {
        drawn = { key, data: isMap ? mapOf(model, parameters) : curveOf(model, parameters[0]) };
        redraw();
      }, DELAY);
      return null;
    }
    const quality = of === "ar" ? "stationary" : "invertible";
    const description = isMap
      ? `Map of the ${quality} region, with your model as a point on it`
      : "The largest eigenvalue modulus as the letter varies";
    picture.update({
      ...drawn.data,
      parameters,
      of,
      radius,
      description,
      height: 330,
      acknowledged,
    });
    return "locus" in drawn.data ? /** @type {object} */ (drawn.data.locus) : null;
  };
}
