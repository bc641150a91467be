// All that a live page shows of a model: its pictures and its working.

import { banner } from "../banner.js";
import { button, html, set, write } from "../dom.js";
import { cellText } from "../exact/cells.js";
import { modulus, reciprocal } from "../maths/complex.js";
import { asAr, PARTS } from "../maths/frames.js";
import { complexText } from "../numbers.js";
import * as outbox from "../outbox.js";
import { roots } from "../pictures/roots.js";
import { choice, mount } from "./layout.js";
import { determinant, symbolOf } from "./mathml.js";
import { autocovarianceSection, conditions, equation } from "./model_working.js";
import { region } from "./region_view.js";
import { determinantLines, rootTable } from "./root_working.js";
import { seriesPlots } from "./series_view.js";
import { rootsOf, solve } from "./solution.js";
import { sentence, verdict } from "./verdicts.js";

/** @typedef {import("../maths/frames.js").Model} Model */
/** @typedef {import("../maths/frames.js").Part} Part */
/** @typedef {import("./solution.js").Solution} Solution */
/** @typedef {{asEigenvalues: boolean, hasSpectrum: boolean}} Settings */
/**
 * @typedef {object} Shown
 * @property {Model} model The last that could be read.
 * @property {boolean} isCurrent
 * @property {string} caution
 * @property {string} version Changes whenever the model does.
 * @property {{name: string, colour: string, marker: string}[]} styles Of the first few series.
 * @property {import("../slider.js").Parameter[]} parameters
 * @property {Record<Part, import("./parsed.js").Algebra | null>} algebra
 * @property {Record<string, [string, string]>} symbols
 * @property {{name: string, model: Model, version: string} | null} pin
 */

const OUT_OF_DATE = "Dragging is off until the entry in the editor is corrected.";
const HAS_LETTERS = "has letters, so its roots cannot be dragged. Move the letters' sliders.";
const CIRCLE = { hasHandles: true, farthest: 4.5, height: 420 };
const PLANES = ["Roots z, must be outside", "Eigenvalues 1/z, must be inside"];

/** @param {HTMLElement} page @returns {import("../pictures/roots.js").Working} */
function workingIn(page) {
  const numbersOf = (/** @type {Element | null} */ x) =>
    x?.getAttribute("data-roots")?.split(" ").map(Number) ?? [];
  return {
    highlight(part, number) {
      for (const each of page.querySelectorAll(`[data-of="${part}"] [data-roots]`)) {
        each.toggleAttribute("data-highlighted", number > 0 && numbersOf(each).includes(number));
      }
    },
    numberAt: (element, part) =>
      page.contains(element) ? (numbersOf(element.closest(`[data-of="${part}"] tr`))[0] ?? 0) : 0,
  };
}

/** A model is solved again only when its version changes. @param {() => boolean} wantsGamma */
function solver(wantsGamma) {
  /** @type {{version: string, found: Solution} | undefined} */
  let last;
  return (/** @type {{version: string, model: Model}} */ { version, model }) => {
    if (last?.version !== version) last = { version, found: solve(model, wantsGamma()) };
    return last.found;
  };
}

/** The part that the verdict leads with. @param {Model} model @returns {Part} */
const subjectOf = ({ ar, ma }) => (ma.length && !ar.length ? "ma" : "ar");

/** The cells of the model that is left, if they can hold it whole. @param {Solution} found */
function cancelledCells({ common }) {
  if (!common || common.level === "trend") return null;
  const [ar, ma] = [common.ar, common.ma].map((x) => x.map((y) => y.map((z) => z.map(cellText))));
  const intercept = common.intercept.map(cellText);
  return [ar, ma, intercept].flat(3).includes(null) ? null : { ar, ma, intercept };
}

/** @param {Solution} found @param {boolean} asEigenvalues */
function describeRoots({ model, typed }, asEigenvalues) {
  const [phi, theta] = PARTS.map((of) => determinant(of, model.sigma.length).textContent);
  const [ar, ma] = PARTS.map((of) =>
    rootsOf(typed[of])
      .slice(0, 4)
      .map((x) => `one near ${complexText(reciprocal(x.eigenvalue))} is ${x.side}`)
      .join(", "),
  );
  const what = `${asEigenvalues ? "Reciprocals of the roots" : "Roots"} of ${phi}`;
  const words =
    `${what}${ma && ` and ${theta}`} against the unit circle. ` +
    `Of the ${ma && "AR "}roots, ${ar || "there are none"}.${ma && ` Of the MA roots, ${ma}.`}`;
  return words.replaceAll("\u00a0", " ");
}

/**
 * @param {HTMLElement} page @param {Record<string, HTMLElement>} places By the part's name.
 * @param {Settings} settings @param {() => void} redraw After a setting changes.
 */
export function results(page, places, settings, redraw) {
  const said = places.verdict.appendChild(html("p", { role: "status" }));
  const caution = places.verdict.appendChild(html("aside"));
  const preview = mount(places.verdict, "banner", (host) => banner(host, page));
  const circle = mount(places.circle, "roots", (host) => roots(host, workingIn(page)));
  const planes = choice(PLANES, (k) => {
    settings.asEigenvalues = k === 1;
    redraw();
  });
  places.circle.append(planes.element);
  const plots = seriesPlots(places, settings, redraw);
  const showRegion = region(places.map, () => show(...last));
  const showGamma = autocovarianceSection(places.autocovariances);
  const wantsGamma = () =>
    ["autocovariances", "autocorrelations", "partial_autocorrelations"].some(
      (part) => places[part].isConnected,
    );
  const [solveModel, solvePin] = [solver(wantsGamma), solver(wantsGamma)];
  /** @type {Solution} */
  let written;
  /** @type {Parameters<typeof show>} */
  let last;

  /** @param {Solution} found */
  function showVerdicts(found) {
    const [ar, ma] = PARTS.map((of) => verdict(found, of));
    const cells = cancelledCells(found);
    const send = () => outbox.send({ cancel: JSON.stringify(cells) });
    const offer = cells ? [button({}, "Cancel the common factor", send)] : [];
    const isMa = subjectOf(found.model) === "ma";
    // A verdict's nodes can be in only one place, so this one is made anew.
    const words = sentence(isMa ? verdict(found, "ma") : ar);
    if (isMa) words.append(" Every MA model is stationary.");
    else if (ma.tone === "caution") words.append(` ${ma.title.split(". ").at(-1)}.`);
    set(said, { class: (isMa ? ma : ar).tone }).replaceChildren(words, ...offer);
    return html("p", { class: ma.tone }, sentence(ma));
  }

  /** @param {Solution} found @param {Shown} shown */
  function showWorking(found, { model, algebra, symbols, caution: doubt }) {
    const [m, hasMa] = [model.sigma.length, model.ma.length > 0];
    const invertibility = showVerdicts(found);
    write(caution, doubt);
    places.equation.replaceChildren(...equation(model, symbols));
    const [lines, [arTable, maTable]] = [determinantLines, rootTable].map((write) =>
      PARTS.map((of) => {
        const analysis = found.typed[of];
        const isShown =
          typeof analysis !== "string" && (model[of].length || (of === "ar" && !hasMa));
        const made = isShown ? write(analysis, of, model[of].length, m) : [];
        return made.length ? [html("div", { "data-of": of }, ...made)] : [];
      }),
    );
    places.determinant.replaceChildren(...lines.flat());
    places.table.replaceChildren(...arTable);
    places.invertibility.replaceChildren(
      ...(hasMa ? [html("h2", {}, "Invertibility"), invertibility, ...maTable] : []),
    );
    const exactly = model.lettered.flatMap((of) => conditions(algebra[of], model, symbols, of));
    const heading = exactly.length ? [html("h2", {}, "The exact conditions")] : [];
    places.conditions.replaceChildren(...heading, ...exactly);
    showGamma(found);
  }

  /**
   * @param {Solution} found @param {{name: string, found: Solution} | null} pin
   * @param {Shown} shown @param {number} acknowledged
   */
  function showCircle(found, pin, { model, isCurrent, parameters }, acknowledged) {
    const [ar, ma] = PARTS.map((of) => {
      const symbol = symbolOf(of, model.sigma.length);
      const hasLetters = model.lettered.includes(of) ? `${symbol} ${HAS_LETTERS}` : "";
      return {
        roots: rootsOf(found.typed[of]),
        ar: asAr(model[of], of),
        isNegated: model.negated.includes(of) !== (of === "ma"),
        reason: isCurrent ? hasLetters : OUT_OF_DATE,
      };
    });
    const [varied] = model.lettered;
    const [nearest] = (varied === "ma" ? ma : ar).roots;
    const radius = nearest ? modulus(nearest.eigenvalue) : 0;
    const hasRegion = places.map.isConnected && isCurrent;
    const { asEigenvalues } = settings;
    places.circle.hidden = PARTS.some((of) => typeof found.typed[of] === "string");
    planes.press(+asEigenvalues);
    const pinned = pin && PARTS.map((of) => rootsOf(pin.found.typed[of]));
    circle.update({
      ...ar,
      ma,
      description: describeRoots(found, asEigenvalues),
      ghost: pinned && { name: pin.name, ar: pinned[0], ma: pinned[1] },
      locus: hasRegion ? showRegion(model, parameters, radius, acknowledged) : null,
      asEigenvalues,
      acknowledged,
      ...CIRCLE,
    });
  }

  /** @param {Shown | null} shown Null if there is no model. @param {number} acknowledged */
  function show(shown, acknowledged) {
    last = [shown, acknowledged];
    const model = shown?.isCurrent ? { ...shown.model, hasSpectrum: plots.hasSpectrum() } : null;
    const reason = "No preview until the entry is corrected.";
    const of = shown ? subjectOf(shown.model) : "ar";
    preview.update({ model, version: model ? shown?.version : "", reason, acknowledged, of });
    if (!shown) return;
    const found = solveModel(shown);
    if (found !== written) showWorking(found, shown);
    written = found;
    const pin = shown.pin && { name: shown.pin.name, found: solvePin(shown.pin) };
    showCircle(found, pin, shown, acknowledged);
    plots.show(found, pin, shown.styles, acknowledged);
  }

  return show;
}
