// A sheet's texts as a model, or else what is wrong with them.

import { readNumber } from "../exact/cells.js";
import { isSemidefinite } from "../exact/covariances.js";
import * as exact from "../exact/rationals.js";
import { constant, evaluate, evaluateAll, exactly, floatOf } from "../maths/expressions.js";
import { PARTS } from "../maths/frames.js";
import { build } from "../maths/matrices.js";
import { addressOf, lettersIn } from "./parsed.js";
import { cellsOf, NEW_SLIDER, slotsOf } from "./sheet.js";

/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {import("../maths/expressions.js").Constant} Constant */
/** @typedef {import("./parsed.js").Parsed} Parsed */
/** @typedef {import("./sheet.js").Sheet} Sheet */
/**
 * @typedef {object} Reading
 * @property {Map<string, string>} faults By the address of a cell, or by the key of a matrix.
 * @property {string[]} letters
 * @property {boolean} usesParsed Whether some entry is one that Python parsed.
 * @property {import("../slider.js").Parameter[]} parameters
 * @property {Omit<import("../maths/frames.js").Model, "draws" | "lags" | "hasSpectrum"> | null}
 *   model
 */

const LONGEST_QUOTE = 40;

/**
 * @param {string} text @param {string} place @param {Parsed[]} known
 * @returns {{tree?: Tree, fault?: string}}
 */
function readCell(text, place, known) {
  const [entry, number] = [text.trim(), readNumber(text)];
  const parsed = known.find(({ entries }) => Object.hasOwn(entries, entry));
  if (Array.isArray(number) || parsed) {
    return { tree: Array.isArray(number) ? constant(number) : parsed?.entries[entry] };
  }
  if (!entry) return { fault: `The entry in ${place} is empty. Type 0 for a zero.` };
  const remedy = /^[-−]?\d*,\d+$/.test(entry)
    ? "Write it with a decimal point."
    : "Letters, formulas and tables need the full app.";
  const quoted = entry.length > LONGEST_QUOTE ? `${entry.slice(0, LONGEST_QUOTE)}…` : entry;
  return {
    fault: `${quoted} in ${place} ${number ?? `is not a decimal or a fraction. ${remedy}`}`,
  };
}

/**
 * @param {Sheet} sheet @param {Parsed[]} known @param {import("./sheet.js").Limits} limits
 * @returns {Reading}
 */
export function read(sheet, known, limits) {
  /** @type {Reading["faults"]} */
  const faults = new Map();
  let usesParsed = false;
  /** @param {string} address @param {string} text @param {string} place @returns {Tree} */
  const treeOf = (address, text, place) => {
    const { tree = constant(exact.ZERO), fault } = readCell(text, place, known);
    if (fault) faults.set(address, fault);
    else usesParsed ||= !Array.isArray(readNumber(text));
    return tree;
  };
  const { p, q } = sheet.size;
  const matrices = slotsOf(sheet.size).map((slot) =>
    cellsOf(sheet, slot).map((row) =>
      row.map(({ address, text, label }) => {
        const tree = treeOf(address, text, label);
        return sheet.negated.includes(slot.kind) ? { product: [{ number: "-1" }, tree] } : tree;
      }),
    ),
  );
  const [ar, ma, [sigma, intercept]] = [
    matrices.slice(0, p),
    matrices.slice(p, p + q),
    matrices.slice(p + q),
  ];
  const letters = [...new Set(matrices.flat(2).flatMap(lettersIn))].sort();
  if (
    letters.length > limits.letters ||
    (letters.length && p * sigma.length > limits.letterState)
  ) {
    const rule = `up to ${limits.letters} letters, and m·p up to ${limits.letterState}`;
    faults.set("letters", `A model with letters may have ${rule}. Give them values.`);
  }

  /** @type {Record<string, Constant>} */
  const values = {};
  const parameters = letters.slice(0, limits.letters).map((name) => {
    const address = addressOf(name);
    const [value, low, high] = Object.entries(sheet.sliders.get(name) ?? NEW_SLIDER).map(
      ([part, text]) => {
        const place = `the ${part === "value" ? part : `${part} end`} of ${name}`;
        const tree = treeOf(address, text, place);
        if (typeof tree !== "string" && "number" in tree && !tree.isRounded) return tree;
        faults.set(address, `${text} in ${place} is not a decimal or a fraction.`);
        return constant(exact.ZERO);
      },
    );
    values[address] = value;
    const ends = [Math.min(floatOf(low), floatOf(value)), Math.max(floatOf(high), floatOf(value))];
    if (
      !(floatOf(high) - floatOf(low) > 1e-9 * Math.max(...ends.map(Math.abs))) &&
      !faults.has(address)
    ) {
      faults.set(address, `The range of ${name} is empty, or too narrow for its value.`);
    }
    // The largest power of ten that gives a hundred steps, as in the app.
    const step = Number(`1e${Math.floor(Math.log10((ends[1] - ends[0]) / 100) + 1e-12)}`) || 1;
    return { address, name, value: floatOf(value), low: ends[0], high: ends[1], step };
  });
  const fault = faults.size ? "" : sigmaFault(evaluateAll([sigma], exactly(values))[0]);
  if (fault) faults.set("sigma", fault);
  const lettered = PARTS.filter((of) => ({ ar, ma })[of].flat(2).flatMap(lettersIn).length);
  const model = {
    ar,
    ma,
    sigma,
    intercept: intercept.flat(),
    values,
    negated: sheet.negated,
    lettered,
  };
  return { faults, letters, usesParsed, parameters, model: faults.size ? null : model };
}

/** @param {import("../maths/expressions.js").Ball[][]} sigma */
function sigmaFault(sigma) {
  for (const [i, j] of build(sigma.length, sigma.length, (i, j) => [i, j]).flat()) {
    const [a, b, place] = [sigma[i][j], sigma[j][i], `row ${i + 1}, column ${j + 1}`];
    if (exact.compare(exact.subtract(a.value, b.value), exact.add(a.error, b.error)) > 0) {
      const twin = `row ${j + 1}, column ${i + 1}`;
      return `Σ is not symmetric: ${place} differs from ${twin}. Make the two equal.`;
    }
    if (i === j && exact.add(a.value, a.error)[0] < 0n) {
      return `Σ is not positive semidefinite: ${place} is a variance, and cannot be negative.`;
    }
  }
  if (isSemidefinite(sigma)) return "";
  return (
    "Σ is not positive semidefinite: some combination of the shocks would have a negative " +
    "variance. Shrink the covariances."
  );
}

/**
 * Whether a condition holds, or null if the rounding of an irrational number hides that.
 * @param {import("./parsed.js").Condition} condition @param {Record<string, Constant>} values
 */
export function holds({ left, relation, right }, values) {
  const [larger, smaller] = relation === ">" ? [left, right] : [right, left];
  const { value, error } = evaluate(
    { sum: [larger, { product: [{ number: "-1" }, smaller] }] },
    exactly(values),
  );
  return error[0] && exact.compare(exact.magnitude(value), error) <= 0 ? null : value[0] > 0n;
}
