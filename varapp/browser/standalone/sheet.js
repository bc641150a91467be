// Everything typed into a live page, as text. Cells outside the current size or order are kept too.

import { build } from "../maths/matrices.js";
import { subscript } from "../numbers.js";
import { check, isObject, LinkError } from "./links.js";

/** @typedef {{value: string, low: string, high: string}} Slider */
/**
 * @typedef {object} Sheet
 * @property {{m: number, p: number, q: number}} size
 * @property {Map<string, string>} cells By address.
 * @property {string[]} names
 * @property {Map<string, Slider>} sliders By letter.
 * @property {string[]} negated
 */
/**
 * @typedef {{kind: "ar" | "ma" | "sigma" | "intercept", key: string, name: string, meaning:
 *   string}} Slot
 */
/** @typedef {{series: number, state: number, letters: number, letterState: number}} Limits */

const FIELDS = ["names", "ar", "ma", "sigma", "intercept", "letters", "negated"];
/** @type {Slider} */
export const NEW_SLIDER = { value: "0.5", low: "-2", high: "2" };

/** @returns {Sheet} */
export const emptySheet = () => ({
  size: { m: 1, p: 0, q: 0 },
  cells: new Map(),
  names: [],
  sliders: new Map(),
  negated: [],
});

/** The matrices, with δ as a column. @param {Sheet["size"]} size @returns {Slot[]} */
export function slotsOf({ p, q }) {
  /** @param {"ar" | "ma"} kind @param {number} length @param {string} symbol @param {string} of */
  const lags = (kind, length, symbol, of) =>
    Array.from({ length }, (_, k) => ({
      kind,
      key: `${kind}${k + 1}`,
      name: symbol + subscript(k + 1),
      meaning: `effect of the ${of} at lag ${k + 1}`,
    }));
  return [
    ...lags("ar", p, "Φ", "series"),
    ...lags("ma", q, "Θ", "shocks"),
    { kind: "sigma", key: "sigma", name: "Σ", meaning: "covariance of the shocks" },
    { kind: "intercept", key: "intercept", name: "δ", meaning: "intercept" },
  ];
}

/** @param {Sheet} sheet @param {Slot} slot */
export function cellsOf({ size: { m }, cells }, { kind, key, name }) {
  return build(m, kind === "intercept" ? 1 : m, (i, j) => {
    const address = `cell-${key}-${i + 1}-${j + 1}`;
    const label = `${name}, row ${i + 1}${kind === "intercept" ? "" : `, column ${j + 1}`}`;
    return { address, label, text: cells.get(address) ?? `${+(kind === "sigma" && i === j)}` };
  });
}

/** @param {Sheet} sheet */
export const namesOf = ({ size, names }) =>
  Array.from({ length: size.m }, (_, i) => names[i]?.trim() || `x${i + 1}`);

/** Σ[i, j] sets Σ[j, i] too. @param {Sheet} sheet @param {string} address @param {string} text */
export function typeCell({ cells }, address, text) {
  cells.set(address.replace(/^(cell-sigma)(-\d+)(-\d+)$/, "$1$3$2"), text).set(address, text);
}

/** Why a size is too large, if it is. @param {Sheet["size"]} size @param {Limits} limits */
export function sizeFault({ m, p, q }, { series, state }) {
  if (m <= series && m * Math.max(p, q + 1) <= state) return "";
  return (
    `m = ${m}, p = ${p} and q = ${q} is past this page's limit of ${series} series, with m·p and ` +
    `m·(q + 1) up to ${state}. The full app takes larger models.`
  );
}

/**
 * The fields of a saved model, as varlib's `to_document` gives them.
 * @param {Sheet} sheet @param {string[]} letters Those whose sliders to include.
 */
export function toDocument(sheet, letters) {
  /** @param {Slot["kind"]} kind */
  const texts = (kind) =>
    slotsOf(sheet.size)
      .filter((slot) => slot.kind === kind)
      .map((slot) => cellsOf(sheet, slot).map((row) => row.map(({ text }) => text)));
  const [names, intercept] = [namesOf(sheet), texts("intercept").flat(2)];
  const sliders = letters.map((letter) => [letter, sheet.sliders.get(letter) ?? NEW_SLIDER]);
  const fields = {
    names: names.every((name, i) => name === `x${i + 1}`) ? [] : names,
    ar: texts("ar"),
    ma: texts("ma"),
    sigma: texts("sigma")[0],
    intercept: intercept.every((text) => text === "0") ? [] : intercept,
    letters: Object.fromEntries(sliders),
    negated: sheet.negated,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, x]) => Object.keys(x).length));
}

/**
 * Show a saved model's fields, or throw LinkError and change nothing.
 * @param {Sheet} sheet @param {any} fields @param {Limits} limits
 */
export function loadDocument(sheet, fields, limits) {
  check(isObject(fields), "it holds no model");
  check(
    Object.keys(fields).every((field) => FIELDS.includes(field)),
    "it has an unknown field",
  );
  const { ar = [], ma = [], letters = {}, negated = [] } = fields;
  check([ar, ma, negated].every(Array.isArray) && isObject(letters), "a field has the wrong shape");
  const size = { m: (ar[0] ?? ma[0] ?? fields.sigma)?.length, p: ar.length, q: ma.length };
  check(Number.isInteger(size.m) && size.m > 0, "its model has no series");
  if (sizeFault(size, limits))
    throw new LinkError(`The link's model with ${sizeFault(size, limits)}`);
  const { sigma = build(size.m, size.m, (i, j) => `${+(i === j)}`) } = fields;
  const { intercept = Array(size.m).fill("0"), names = Array(size.m).fill("") } = fields;
  /** @param {any} list @param {(item: any) => boolean} isRight */
  const hasOneEach = (list, isRight) =>
    Array.isArray(list) && list.length === size.m && list.every(isRight);
  const isText = (/** @type {any} */ x) => typeof x === "string" && !/\p{Surrogate}/u.test(x);
  const isRow = (/** @type {any} */ row) => hasOneEach(row, isText);
  const matrices = [...ar, ...ma, sigma];
  check(
    matrices.every((x) => hasOneEach(x, isRow)),
    "a matrix is not a square of texts",
  );
  check(isRow(intercept) && isRow(names), "its names or its intercept have the wrong shape");
  check(
    negated.every((/** @type {any} */ kind) => kind === "ar" || kind === "ma"),
    "a sign is unknown",
  );
  const sliders = Object.entries(letters).map(([letter, given]) => {
    const { value, low, high } = { ...NEW_SLIDER, ...given };
    check(isObject(given) && [value, low, high].every(isText), "a slider has the wrong shape");
    return /** @type {[string, Slider]} */ ([letter, { value, low, high }]);
  });
  Object.assign(sheet, { size, names, negated, sliders: new Map(sliders) });
  for (const [k, slot] of slotsOf(size).entries()) {
    for (const [i, row] of cellsOf(sheet, slot).entries()) {
      for (const [j, { address }] of row.entries()) {
        sheet.cells.set(address, matrices[k]?.[i][j] ?? intercept[i]);
      }
    }
  }
}
