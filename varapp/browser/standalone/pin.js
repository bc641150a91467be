// A live page's pinned model: its buttons, its label, and its reading beside the editor's model.

import { button, html, write } from "../dom.js";
import * as outbox from "../outbox.js";
import { LinkError, unpack } from "./links.js";
import { read } from "./reading.js";
import { cellsOf, emptySheet, loadDocument, namesOf, slotsOf } from "./sheet.js";

/** @typedef {import("./sheet.js").Sheet} Sheet */
/** @typedef {import("./parsed.js").Parsed} Parsed */
/** @typedef {import("./sheet.js").Limits} Limits */
/** @typedef {{fields: Record<string, unknown>, label: string}} Pin The fields of a saved model. */

const [MAX_LABEL, MAX_SHORT_FORM] = [60, 44];

/** One line, of a length that fits a legend. @param {string} text */
export function tidyLabel(text) {
  const letters = [...text.replace(/[\p{C}\s]+/gu, " ").trim()];
  return letters.length > MAX_LABEL
    ? `${letters.slice(0, MAX_LABEL - 1).join("")}…`
    : letters.join("");
}

/** Such as "AR(1): φ₁ = 0.8". @param {Sheet} sheet @param {string[]} letters */
export function defaultLabel(sheet, letters) {
  const { m, p, q } = sheet.size;
  const order = p && q ? `ARMA(${p}, ${q})` : p ? `AR(${p})` : `MA(${q})`;
  const kind = p || q ? (m > 1 ? "V" : "") + order : "White noise";
  const lags = slotsOf(sheet.size)
    .slice(0, p + q)
    .map((slot) => {
      const text = cellsOf(sheet, slot).map((row) =>
        row.map((x) => x.text.replace(/\s/g, "")).join(" "),
      );
      const sign = sheet.negated.includes(slot.kind) ? "-" : "";
      return (
        sign +
        (m > 1 ? `${slot.name} = [${text.join("; ")}]` : `${slot.name.toLowerCase()} = ${text}`)
      );
    });
  const values = letters.map((x) => `${x} = ${sheet.sliders.get(x)?.value ?? 0.5}`);
  const short = `${kind}: ${(values.length ? values : lags).join(", ")}`.replaceAll("-", "−");
  return (p || q) && short.length <= MAX_SHORT_FORM ? short : kind;
}

/**
 * Throws LinkError unless the fields are a model that this page can read.
 * @param {Pin["fields"]} fields @param {Parsed[]} known @param {Limits} limits
 */
export function readPin(fields, known, limits) {
  const sheet = emptySheet();
  loadDocument(sheet, fields, limits);
  const { model, faults, letters, usesParsed } = read(sheet, known, limits);
  if (!model) throw new LinkError([...faults.values()][0]);
  return { sheet, model, letters, usesParsed };
}

/**
 * A link's pin, or else why it is left out.
 * @param {URLSearchParams} parameters @param {Parsed[]} known @param {Limits} limits
 * @returns {Promise<{pin: Pin | null, fault: string}>}
 */
export async function linkedPin(parameters, known, limits) {
  if (!parameters.has("pin")) return { pin: null, fault: "" };
  try {
    const fields = await unpack(parameters.get("pin") ?? "");
    const { sheet, letters } = readPin(fields, known, limits);
    const label = tidyLabel(parameters.get("pin_label") ?? "") || defaultLabel(sheet, letters);
    return { pin: { fields, label }, fault: "" };
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    const fault = "The link's pinned model could not be read, so nothing is pinned.";
    return { pin: null, fault: `${fault} ${error.message}` };
  }
}

/**
 * The pinned model with each series under its namesake, or null if their numbers differ.
 * @param {ReturnType<typeof readPin>} pinned @param {string[]} names
 */
export function aligned({ sheet, model }, names) {
  const own = namesOf(sheet);
  if (own.length !== names.length) return null;
  const left = own.flatMap((name, i) => (names.includes(name) ? [] : [i]));
  const found = names.map((name) => (own.includes(name) ? own.indexOf(name) : (left.shift() ?? 0)));
  const order = new Set(found).size < found.length ? own.map((_, i) => i) : found;
  /** @template T @param {T[][]} matrix */
  const ordered = (matrix) => order.map((i) => order.map((j) => matrix[i][j]));
  const [ar, ma, [sigma]] = [model.ar, model.ma, [model.sigma]].map((x) => x.map(ordered));
  return { ...model, ar, ma, sigma, intercept: order.map((i) => model.intercept[i]) };
}

/** Its messages go to the addresses pin and pin-label. @param {HTMLElement} host */
export function pinControls(host) {
  const [pin, swap, clear] = ["Pin this model", "Swap", "Clear"].map((words, k) =>
    button({}, words, () => outbox.send({ pin: ["pin", "swap", "clear"][k] })),
  );
  const label = html("input", { type: "text", maxlength: MAX_LABEL, autocomplete: "off" });
  label.addEventListener("change", () => outbox.send({ "pin-label": label.value }));
  const [named, note] = [html("label", {}, "Pinned", label), html("p", { class: "aside" })];
  host.append(pin, swap, clear, named, note);

  /**
   * @param {Pin | null} pinned @param {boolean} isReadable Whether the editor's model is.
   * @param {string} mismatch
   */
  return (pinned, isReadable, mismatch) => {
    for (const each of [swap, clear, named]) each.hidden = !pinned;
    for (const each of [pin, swap]) each.disabled = !isReadable;
    if (label.defaultValue !== pinned?.label || !label.matches(":focus")) {
      label.defaultValue = label.value = pinned?.label ?? "";
    }
    note.hidden = !mismatch;
    write(note, mismatch);
  };
}
