// A live page's small plots, and the switch between the path and the textbook's three.

import { series } from "../pictures/series.js";
import { choice, mount } from "./layout.js";
import { plotted, rootsOf } from "./solution.js";

/** @typedef {import("./solution.js").Solution} Solution */
/** @typedef {import("../pictures/series.js").Data["kind"]} Kind */

/** @type {[part: string, kind: Kind, title: string, description: string][]} */
const PLOTS = [
  ["path", "path", "Path", "A path from zero, with the same shocks for every model"],
  ["autocorrelations", "correlations", "Autocorrelation", "Each series' autocorrelations, by lag"],
  ["partial_autocorrelations", "partials", "PACF", "Each series' partial autocorrelations, by lag"],
  ["spectrum", "spectrum", "Spectrum", "Each series' spectral density, on a log scale"],
];

const OWN_LAGS = [
  "PACF coefficients",
  "Each series' coefficient on its own last lag in a VAR(h), which can pass 1",
];

/** @param {Solution} solution @param {Kind} kind */
function absence({ side, isUndecided }, kind) {
  if (kind === "path") return "Withheld: rounding would show";
  const isKnown = (side === "on" || side === "inside") && !isUndecided;
  return isKnown ? "None: not stationary" : "Withheld: past its precision";
}

/**
 * @param {Record<string, HTMLElement>} places @param {import("./results.js").Settings} settings
 * @param {() => void} redraw
 */
export function seriesPlots(places, settings, redraw) {
  const hasSwitch = PLOTS.every(([part]) => places[part].isConnected);
  const views = choice(["Path", "ACF, PACF and spectrum"], (k) => {
    settings.hasSpectrum = k === 1;
    redraw();
  });
  if (hasSwitch) places.path.before(views.element);
  const plots = PLOTS.map(([part]) => mount(places[part], "series", series));
  const isShown = (/** @type {string} */ part) =>
    places[part].isConnected &&
    (!hasSwitch || part === "autocorrelations" || (part !== "path") === settings.hasSpectrum);

  return {
    /** Whether a preview needs the partial autocorrelations or the spectrum. */
    hasSpectrum: () => isShown("spectrum") || isShown("partial_autocorrelations"),
    /**
     * @param {Solution} found @param {{name: string, found: Solution} | null} pin
     * @param {import("./results.js").Shown["styles"]} styles @param {number} acknowledged
     */
    show(found, pin, styles, acknowledged) {
      const { sigma, draws, lags } = found.model;
      const only = styles.length < sigma.length ? `, first ${styles.length}` : "";
      const isSplit = isShown("autocorrelations") && isShown("partial_autocorrelations");
      views.press(+settings.hasSpectrum);
      places.autocorrelations.parentElement?.classList.toggle(
        "halves",
        isSplit && isShown("spectrum"),
      );
      for (const [k, [part, kind, ...words]] of PLOTS.entries()) {
        const [title, description] = kind === "partials" && sigma.length > 1 ? OWN_LAGS : words;
        places[part].hidden = !isShown(part);
        if (!isShown(part)) continue;
        plots[k].update({
          kind,
          title: (isSplit && kind === "correlations" ? "ACF" : title) + only,
          description,
          length: kind === "path" ? draws.length : lags + 1,
          values: plotted(found, kind),
          absence: absence(found, kind),
          ghost: pin && {
            name: pin.name,
            values: plotted(pin.found, kind),
            absence: absence(pin.found, kind),
          },
          eigenvalues: rootsOf(found.kept.ar).map(({ eigenvalue }) => eigenvalue),
          series: styles,
          height: 130,
          acknowledged,
        });
      }
    },
  };
}
