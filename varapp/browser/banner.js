// The preview's verdict, Φ and Θ, which cover the exact verdict and the formulas during a drag.

import { html, set, write } from "./dom.js";
import * as live from "./live.js";
import { touch } from "./maths/common_roots.js";
import { modulus } from "./maths/complex.js";
import { entryText, formatNumber, subscript } from "./numbers.js";

/** @typedef {import("./maths/frames.js").Model} Model */
/** @typedef {import("./maths/frames.js").Results} Results */

const MAX_ENTRIES = 64;

/** @type {Partial<Record<import("./live.js").Frame["kind"], string>>} */
const NEXT_STEPS = {
  play: "Pause for the exact verdict.",
  typing: "Press Enter to keep the number, or Escape to go back.",
  unfinished: "Press Enter when the entry is complete.",
};

/** @type {Record<Results["verdict"], string>} */
const INVERTIBILITY = {
  stationary: "Invertible",
  explosive: "Not invertible",
  "unit root": "Not invertible",
  undecided: "An MA root is at the circle",
  "shared root": "An MA root may cancel",
};

/**
 * @param {Results} results @param {live.Part} of The part that the page is about.
 * @returns {[string, string]}
 */
function describeVerdict(results, of) {
  const [title, detail] = describeRoots(results);
  const once = results.kept.length < results.discs.length ? ", once the common factor cancels" : "";
  const invertibility = INVERTIBILITY[results.invertibility ?? "stationary"];
  if (of === "ma") return [`${invertibility.replace(/^./, (x) => x.toLowerCase())}${once}.`, ""];
  return [`${title}${once}.`, results.invertibility ? `${detail} ${invertibility}.` : detail];
}

/** @param {Results} results @returns {[string, string]} */
function describeRoots({ verdict, kept, maDiscs, ma }) {
  if (verdict === "unit root") return ["unit root", "A root is exactly on the unit circle."];
  if (verdict === "shared root") {
    return ["a root may cancel", "The AR and the MA part share the root that decides."];
  }
  if (verdict === "undecided") {
    return [
      "too close to call",
      "A root is on the unit circle, or too near it for a preview to tell.",
    ];
  }
  const rate = Math.max(0, ...kept.map(({ centre }) => modulus(centre)));
  const digits = 3 + Math.max(0, Math.ceil(-Math.log10(Math.abs(rate - 1))) - 2);
  const mayCancel =
    ma[0]?.length > 1 &&
    kept.some((disc) => modulus(disc.centre) === rate && maDiscs.some((x) => touch(disc, x)));
  const isSharp = digits < 13 && rate > 1e-99 && rate < 1e99 && kept.every((x) => x.radius < 1e-4);
  const change = verdict === "stationary" ? "fade" : "grow";
  const factor =
    isSharp && !mayCancel ? ` by a factor of about ${formatNumber(rate, digits)} each period` : "";
  return [verdict, `Shocks ${change}${factor}.`];
}

/**
 * This component also receives the model that previews are computed from.
 * @param {HTMLElement} host @param {HTMLElement} page Gets a class while a preview shows.
 * @returns {import("./dom.js").Component}
 */
export function banner(host, page) {
  let [acknowledged, reason] = [0, ""];
  /** @type {live.Part} */
  let of = "ar";
  const [title, detail, next] = [html("b"), html("span"), html("div")];
  host.append(html("div", {}, title, " ", detail), next);

  function draw() {
    const frame = live.frameAfter(acknowledged);
    const isUnsent = frame?.awaited === Infinity;
    const isTyping = isUnsent && live.isTyped(frame);
    // Styles depend on the first alone, so that Enter does not restyle the page.
    page.classList.toggle("has-preview", frame !== null);
    page.classList.toggle("previewing", frame !== null && !isTyping);
    page.classList.toggle("typed", live.isTyped(frame));
    // A later edit that could not be previewed may have changed the verdict.
    const isUnknown = frame?.kind === "unfinished" || (!isUnsent && live.hasPendingEdit());
    const results = isUnknown ? null : frame?.results;
    const verdict =
      of === "ar" ? results?.verdict : results && (results.invertibility ?? "stationary");
    set(host, { "data-verdict": frame && (verdict ?? "none") });
    const [found, why] = results ? describeVerdict(results, of) : ["", isUnknown ? "" : reason];
    write(title, results ? `Preview: ${found}` : "");
    write(detail, frame ? why : "");
    const way = frame && (NEXT_STEPS[frame.kind] ?? "Let go for the exact verdict.");
    write(next, way ? (isUnsent ? way : "Working it out exactly…") : "");
  }

  const unwatch = live.watch(draw);
  return {
    /**
     * @param {{model: Model | null, version: string, reason: string, acknowledged: number,
     *   of: live.Part}} data
     */
    update(data) {
      ({ acknowledged, reason, of } = data);
      live.setModel(data.model, data.version, acknowledged);
      draw();
    },
    remove() {
      unwatch();
      live.setModel(null, "", acknowledged);
      page.classList.remove("has-preview", "previewing", "typed");
    },
  };
}

/**
 * Φ and Θ during a drag, for when the cells are out of sight.
 * @param {HTMLElement} host @returns {import("./dom.js").Component}
 */
export function readout(host) {
  let [acknowledged, drawnShape] = [0, ""];

  /** @param {number[][][]} lags @param {string} symbol */
  function matrices(lags, symbol) {
    return lags.map((lag, k) => {
      const name = `${lag.length > 1 ? symbol : symbol.toLowerCase()}${subscript(k + 1)} ≈`;
      const cells = html("div", {}, ...lag.flat().map(() => html("span")));
      cells.style.setProperty("--columns", `${lag.length}`);
      return html("div", { class: lag.length > 1 ? "bracketed" : null }, name, cells);
    });
  }

  function draw() {
    const frame = live.frameAfter(acknowledged);
    const found = live.isTyped(frame) ? null : frame?.results;
    const fits = found && [...found.ar, ...found.ma].flat(2).length <= MAX_ENTRIES;
    const [ar, ma] = fits ? [found.ar, found.ma] : [[], []];
    const shape = `${ar.length} ${ma.length} ${(ar[0] ?? ma[0])?.length}`;
    if (shape !== drawnShape) host.replaceChildren(...matrices(ar, "Φ"), ...matrices(ma, "Θ"));
    drawnShape = shape;
    const cells = host.querySelectorAll("span");
    for (const [k, entry] of [...ar, ...ma].flat(2).entries()) {
      write(cells[k], entryText(entry).replaceAll("-", "−"));
    }
  }

  return {
    update(data) {
      acknowledged = data.acknowledged;
      draw();
    },
    remove: live.watch(draw),
  };
}
