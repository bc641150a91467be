// Previewing a number while it is typed in a cell.

import { readNumber } from "./exact/cells.js";
import { negate, toFloat } from "./exact/rationals.js";
import { previewRoots } from "./exact/roots.js";
import * as live from "./live.js";
import { constant } from "./maths/expressions.js";
import { asAr, PARTS, resultsOf } from "./maths/frames.js";
import { MAX_MOVED_STATE } from "./maths/move_root.js";
import * as outbox from "./outbox.js";

// 1, 1.0 and 1/1 may be on their way to 1/3, 1.05 and 1/12, so the pictures wait for a pause. More
// digits change a number like 0.9 only a little. A change of verdict always waits.
const LOOKS_WHOLE = /^[^/e]*\.\d*[1-9]\s*$/i;
const [SHORT_PAUSE, LONG_PAUSE] = [500, 1000];
const CELL = /^cell-(ar|ma|sigma|intercept)(\d*)-(\d+)-(\d+)$/;

let timer = 0;
/** The cell that is being edited. @type {[address: string, text: string] | null} */
let edited = null;
/** @type {WeakMap<object, string>} */
const verdicts = new WeakMap();

// After Back, say, the text is still in its cell, and the rest of the model is another.
live.onModel(() => edited && !typedFrame() && preview(...edited));

/** @param {string} address @param {string} text */
export function preview(address, text) {
  clearTimeout(timer);
  edited = [address, text];
  live.flush();
  const made = LOOKS_WHOLE.test(text) ? frameFor(address, text) : null;
  if (made && made.results?.verdict === verdictAtRest()) return live.show(made);
  const held = made ?? typedFrame();
  if (held) live.show({ ...held, kind: "unfinished" });
  if (/\.\s*$/.test(text)) return;
  timer = setTimeout(
    () => {
      const later = frameFor(address, text);
      if (later) live.show(later);
    },
    made ? SHORT_PAUSE : LONG_PAUSE,
  );
}

/** Send a cell's text. @param {string} address @param {string} text @returns {number} */
export function commit(address, text) {
  clearTimeout(timer);
  edited = null;
  live.flush();
  const shown = typedFrame();
  const made = shown?.cells[address] === text ? shown : frameFor(address, text);
  if (made) {
    live.prepare({ ...made, kind: "typing" }, { [address]: text });
    live.release();
  } else {
    outbox.send({ [address]: text });
    live.cancel();
  }
  return outbox.lastNumber();
}

export function abandon() {
  clearTimeout(timer);
  edited = null;
  if (typedFrame()) live.cancel();
}

function verdictAtRest() {
  const { model } = live.atRest();
  if (model && !verdicts.has(model)) verdicts.set(model, resultsOf({ ...model, lags: 0 }).verdict);
  return model && verdicts.get(model);
}

function typedFrame() {
  const frame = live.unsentFrame();
  return live.isTyped(frame) ? frame : null;
}

/**
 * Null if the text is no plain number, or the rest of the model is not known.
 * @param {string} address @param {string} text @returns {live.Change | null}
 */
function frameFor(address, text) {
  const [rest, number] = [live.atRest(), readNumber(text)];
  const isBusy = live.hasPendingEdit() || live.unsentFrame() !== typedFrame();
  if (!rest.model || !Array.isArray(number) || isBusy) return null;
  const { draws, ...entries } = rest.model;
  const [model, values] = [{ ...structuredClone(entries), draws }, { ...rest.values }];
  if (!put(model, values, address, number)) return null;
  const [ar, ma] = PARTS.map((part) => {
    const lags = asAr(model[part], part);
    const isSmall = lags.length * model.sigma.length <= MAX_MOVED_STATE;
    const roots = isSmall ? previewRoots(lags, model.values) : null;
    return roots && { ar: lags, roots };
  });
  const [results, exact] = [resultsOf(model, { ar: ar?.roots, ma: ma?.roots }), { ar, ma }];
  return { kind: "typing", model, values, results, exact, cells: { [address]: text } };
}

/**
 * Give an entry, or a letter, this value. False if the model has no such place.
 * @param {live.Model} model @param {Record<string, number>} sliders
 * @param {string} address @param {import("./exact/rationals.js").Rational} number
 */
function put(model, sliders, address, number) {
  const [, kind, ...place] = CELL.exec(address) ?? [];
  const [k, i, j] = place.map((x) => Number(x || 1) - 1);
  const value = model.negated.includes(kind) ? negate(number) : number;
  const { ar, ma, sigma, intercept } = model;
  const row = kind === "intercept" ? intercept : { ar, ma, sigma: [sigma] }[kind]?.[k]?.[i];
  const at = kind === "intercept" ? i : j;
  // On Explore, an entry that is being varied has a slider too.
  const hasNumbers = PARTS.some((part) => part === kind && !model.lettered.includes(part));
  const slider = hasNumbers ? row?.[at] : address;
  if (typeof slider === "string" && slider in model.values) {
    [model.values[slider], sliders[slider]] = [constant(value), toFloat(value)];
  } else if (row?.[at]) {
    row[at] = constant(value);
    if (kind === "sigma") sigma[j][i] = row[at];
  } else return false;
  return true;
}
