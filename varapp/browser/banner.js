// The preview's verdict and Φ, which cover the exact verdict and the formulas during a drag.

import { html, set, write } from "./dom.js";
import * as live from "./live.js";
import { modulus } from "./maths/complex.js";
import { entryText, formatNumber } from "./numbers.js";

/** @typedef {import("./maths/frames.js").Model} Model */
/** @typedef {import("./maths/frames.js").Results} Results */

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";
const MAX_ENTRIES = 64;

/** @param {Results} results @returns {[string, string]} */
function describeVerdict({ verdict, discs }) {
  if (verdict === "undecided") {
    return [
      "too close to call.",
      "A root is on the unit circle, or too near it for a preview to tell.",
    ];
  }
  const rate = Math.max(0, ...discs.map(({ centre }) => modulus(centre)));
  const digits = 3 + Math.max(0, Math.ceil(-Math.log10(Math.abs(rate - 1))) - 2);
  const isSharp = discs.every(({ radius }) => radius < 1e-4);
  const change = verdict === "stationary" ? "fade" : "grow";
  const factor = isSharp ? ` by a factor of about ${formatNumber(rate, digits)} each period` : "";
  return [`${verdict}.`, `Shocks ${change}${factor}.`];
}

/**
 * This component also receives the model that previews are computed from.
 * @param {HTMLElement} host @returns {import("./streamlit/components.js").Component}
 */
export function banner(host) {
  let [acknowledged, reason] = [0, ""];
  const [title, detail, next] = [html("b"), html("span"), html("div")];
  host.append(html("div", {}, title, " ", detail), next);

  function draw() {
    const frame = live.frameAfter(acknowledged);
    document.body.classList.toggle("previewing", frame !== null);
    set(host, { "data-verdict": frame && (frame.results?.verdict ?? "none") });
    const [found, why] = frame?.results ? describeVerdict(frame.results) : ["", reason];
    write(title, frame?.results ? `Preview: ${found}` : "");
    write(detail, frame ? why : "");
    const way = `${frame?.isPlayed ? "Pause" : "Let go"} for the exact verdict.`;
    write(next, frame ? (frame.awaited === Infinity ? way : "Working it out exactly…") : "");
  }

  const unwatch = live.watch(draw);
  return {
    /**
     * @param {{model: Model | null, version: string, reason: string, acknowledged: number}} data
     */
    update(data) {
      ({ acknowledged, reason } = data);
      live.setModel(data.model, data.version, acknowledged);
      draw();
    },
    remove() {
      unwatch();
      live.setModel(null, "", acknowledged);
      document.body.classList.remove("previewing");
    },
  };
}

/**
 * Φ during a drag, for when the cells are out of sight.
 * @param {HTMLElement} host @returns {import("./streamlit/components.js").Component}
 */
export function readout(host) {
  let [acknowledged, drawnShape] = [0, ""];

  /** @param {number[][]} phi @param {number} k */
  function matrix(phi, k) {
    const name = `Φ${[...String(k + 1)].map((digit) => SUBSCRIPTS[+digit]).join("")} ≈`;
    const cells = html("div", {}, ...phi.flat().map(() => html("span")));
    cells.style.setProperty("--columns", `${phi.length}`);
    return html("div", { class: phi.length > 1 ? "bracketed" : null }, name, cells);
  }

  function draw() {
    const found = live.frameAfter(acknowledged)?.results?.ar ?? [];
    const ar = found.flat(2).length <= MAX_ENTRIES ? found : [];
    const shape = `${ar.length} ${ar[0]?.length}`;
    if (shape !== drawnShape) host.replaceChildren(...ar.map(matrix));
    drawnShape = shape;
    const cells = host.querySelectorAll("span");
    for (const [k, entry] of ar.flat(2).entries()) {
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
