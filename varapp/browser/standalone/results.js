// All that a live page shows of a model: its pictures and its working.

import { banner } from "../banner.js";
import { button, html, set, write } from "../dom.js";
import { autocovariances } from "../exact/covariances.js";
import { LimitError } from "../exact/isolation.js";
import { analyse } from "../exact/roots.js";
import { modulus, reciprocal } from "../maths/complex.js";
import { evaluateAll, exactly } from "../maths/expressions.js";
import { numbersOf } from "../maths/frames.js";
import { path } from "../maths/series.js";
import { complexText } from "../numbers.js";
import { roots } from "../pictures/roots.js";
import { series } from "../pictures/series.js";
import { mount } from "./layout.js";
import { autocovarianceMatrices, conditions, equation } from "./model_working.js";
import { region } from "./region_view.js";
import { determinantLines, rootTable, verdict } from "./root_working.js";

/** @typedef {import("../maths/frames.js").Model} Model */
/**
 * @typedef {object} Shown
 * @property {Model} model The last that could be read.
 * @property {boolean} isCurrent
 * @property {string} caution
 * @property {string} version Changes whenever the model does.
 * @property {{name: string, colour: string, marker: string}[]} styles Of the first few series.
 * @property {import("../slider.js").Parameter[]} parameters
 * @property {import("./parsed.js").Algebra | null} algebra
 * @property {Record<string, [string, string]>} symbols
 */

const OUT_OF_DATE = "Dragging is off until the entry in the editor is corrected.";
const HAS_LETTERS = "Φ has letters, so its roots cannot be dragged. Move the letters' sliders.";
const CIRCLE = { of: "ar", hasHandles: true, farthest: 4.5, height: 420 };
const PLANES = ["Roots z, must be outside", "Eigenvalues 1/z, must be inside"];

/** @template T @param {() => T} work @returns {T | string} Its result, or why there is none. */
function unlessTooLong(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) return error.message;
    throw error;
  }
}

/** @param {Model} model @param {boolean} wantsGamma */
function solve(model, wantsGamma) {
  const arithmetic = exactly(model.values);
  const [ar, ma, [sigma]] = [model.ar, model.ma, [model.sigma]].map((x) =>
    evaluateAll(x, arithmetic),
  );
  const analysis = unlessTooLong(() => analyse(ar));
  const side = typeof analysis === "string" ? "near" : (analysis.roots[0]?.side ?? "outside");
  const gamma =
    side === "outside" && wantsGamma
      ? unlessTooLong(() => autocovariances({ ar, ma, sigma }, model.lags))
      : null;
  return { analysis, side, gamma, hasMaPart: ma.flat(2).some(({ value }) => value[0]) };
}

/** @param {HTMLElement} page @returns {import("../pictures/roots.js").Working} */
function workingIn(page) {
  const numbersOf = (/** @type {Element | null} */ x) =>
    x?.getAttribute("data-roots")?.split(" ").map(Number) ?? [];
  return {
    highlight(_, number) {
      for (const each of page.querySelectorAll("[data-roots]")) {
        each.toggleAttribute("data-highlighted", number > 0 && numbersOf(each).includes(number));
      }
    },
    numberAt: (element) =>
      page.contains(element) ? (numbersOf(element.closest("tr"))[0] ?? 0) : 0,
  };
}

/**
 * @param {HTMLElement} page @param {Record<string, HTMLElement>} places By the part's name.
 * @param {{asEigenvalues: boolean}} settings @param {() => void} redraw After a setting changes.
 */
export function results(page, places, settings, redraw) {
  const said = places.verdict.appendChild(html("p", { role: "status" }));
  const caution = places.verdict.appendChild(html("aside"));
  const preview = mount(places.verdict, "banner", (host) => banner(host, page));
  const circle = mount(places.circle, "roots", (host) => roots(host, workingIn(page)));
  const planes = PLANES.map((words, k) =>
    button({}, words, () => {
      settings.asEigenvalues = k === 1;
      redraw();
    }),
  );
  places.circle.append(html("div", { class: "switch" }, ...planes));
  const [paths, correlations] = [places.path, places.autocorrelations].map((x) =>
    mount(x, "series", series),
  );
  const showRegion = region(places.map, () => show(...last));
  const later = html("details", {}, html("summary"), html("div", { class: "matrices" }));
  /** @type {{version: string, found: ReturnType<typeof solve>}} */
  let solved;
  /** @type {Parameters<typeof show>} */
  let last;

  /** @param {ReturnType<typeof solve>} found @param {Model} model */
  function showGamma({ gamma, side }, { sigma, lags }) {
    const heading = html("h2", {}, "Autocovariances");
    if (!Array.isArray(gamma)) {
      const none =
        side === "near"
          ? "Withheld, as this page cannot tell that the model is stationary."
          : "The model is not stationary, so it has none.";
      const reason = gamma ? `Withheld, as this page cannot give them. ${gamma}` : none;
      return places.autocovariances.replaceChildren(heading, html("p", {}, reason));
    }
    const [all, count] = [
      autocovarianceMatrices(gamma),
      sigma.length === 1 ? 6 : sigma.length < 4 ? 3 : 2,
    ];
    later.children[0].replaceChildren(`Lags ${count} to ${lags}`);
    later.children[1].replaceChildren(...all.slice(count));
    const meaning =
      sigma.length > 1
        ? "Entry (i, j) of Γ(h) is the covariance of series i with series j, h periods earlier."
        : "Γ(h) is the covariance of the series with itself, h periods earlier.";
    const first = html("div", { class: "matrices" }, ...all.slice(0, count));
    places.autocovariances.replaceChildren(
      heading,
      html("p", { class: "aside" }, meaning),
      first,
      later,
    );
  }

  /** @param {ReturnType<typeof solve>} found @param {Shown} shown */
  function showWorking(found, { model, algebra, symbols, caution: doubt }) {
    const { analysis } = found;
    const isKnown = typeof analysis !== "string";
    const refusal = [
      html("b", {}, "No verdict here."),
      ` ${analysis} This model needs the full app.`,
    ];
    const { tone, words } = isKnown
      ? verdict(analysis, found.hasMaPart)
      : { tone: "none", words: refusal };
    set(said, { class: tone }).replaceChildren(html("span", {}, ...words));
    write(caution, doubt);
    places.equation.replaceChildren(...equation(model, symbols));
    places.determinant.replaceChildren(
      ...(isKnown ? determinantLines(analysis, model.ar.length * model.sigma.length) : []),
    );
    places.table.replaceChildren(...(isKnown ? rootTable(analysis) : []));
    places.conditions.replaceChildren(
      ...(model.hasLetters
        ? [html("h2", {}, "The exact conditions"), ...conditions(algebra, model, symbols)]
        : []),
    );
    showGamma(found, model);
  }

  /**
   * @param {ReturnType<typeof solve>} found @param {Shown} shown @param {number} acknowledged
   */
  function showCircle({ analysis }, { model, isCurrent, parameters }, acknowledged) {
    const marks = typeof analysis === "string" ? [] : analysis.roots;
    const radius = marks.length ? modulus(marks[0].eigenvalue) : 0;
    const hasRegion = places.map.isConnected && isCurrent;
    const { asEigenvalues } = settings;
    const sides = marks
      .slice(0, 4)
      .map((x) => `one near ${complexText(reciprocal(x.eigenvalue))} is ${x.side}`);
    const what = asEigenvalues ? "Reciprocals of the roots" : "Roots";
    places.circle.hidden = typeof analysis === "string";
    for (const [k, each] of planes.entries()) set(each, { "aria-pressed": k === +asEigenvalues });
    circle.update({
      description:
        `${what} of det Φ(z) against the unit circle. ` +
        `Of the roots, ${sides.join(", ") || "there are none"}.`,
      roots: marks,
      ar: model.ar,
      isNegated: model.negated.includes("ar"),
      reason: isCurrent ? (model.hasLetters ? HAS_LETTERS : "") : OUT_OF_DATE,
      locus: hasRegion ? showRegion(model, parameters, radius, acknowledged) : null,
      asEigenvalues,
      acknowledged,
      ...CIRCLE,
    });
  }

  /**
   * @param {ReturnType<typeof solve>} found @param {Shown} shown @param {number} acknowledged
   */
  function showSeries({ gamma, side }, { model, styles }, acknowledged) {
    const only = styles.length < model.sigma.length ? `, first ${styles.length}` : "";
    const common = { series: styles, height: 130, acknowledged };
    paths.update({
      ...common,
      kind: "path",
      title: `Path${only}`,
      length: model.draws.length,
      description: "A path from zero, with the same shocks for every model",
      values: path(numbersOf(model), model.draws),
      absence: "Withheld: rounding would show",
    });
    const isWithheld = gamma || side === "near";
    correlations.update({
      ...common,
      kind: "correlations",
      title: `Autocorrelation${only}`,
      length: model.lags + 1,
      description: "Each series' autocorrelations, by lag",
      values: Array.isArray(gamma)
        ? gamma.map((x) => x.map((row, i) => row[i] / gamma[0][i][i]))
        : null,
      absence: isWithheld ? "Withheld: past this page's precision" : "None: not stationary",
    });
  }

  /** @param {Shown | null} shown Null if there is no model. @param {number} acknowledged */
  function show(shown, acknowledged) {
    last = [shown, acknowledged];
    const model = shown?.isCurrent ? shown.model : null;
    const reason = "No preview until the entry is corrected.";
    preview.update({ model, version: model ? shown?.version : "", reason, acknowledged });
    if (!shown) return;
    const { version } = shown;
    if (solved?.version !== version) {
      const wantsGamma = places.autocovariances.isConnected || places.autocorrelations.isConnected;
      solved = { version, found: solve(shown.model, wantsGamma) };
      showWorking(solved.found, shown);
    }
    showCircle(solved.found, shown, acknowledged);
    showSeries(solved.found, shown, acknowledged);
  }

  return show;
}
