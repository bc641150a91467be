// The preview that all components share. A drag or a number being typed draws frames, and sends
// nothing until it ends. Then each plot shows its preview until it is given the new result. A frame
// holds the whole edited model, so the next gesture can start from it at once.

import { discsOf, numbersOf, PARTS, resultsOf, withSliders } from "./maths/frames.js";
import * as outbox from "./outbox.js";

/** @typedef {import("./maths/frames.js").Model} Model */
/** @typedef {import("./maths/frames.js").Results} Results */
/** @typedef {import("./maths/frames.js").Part} Part */
/** @template T @typedef {import("./maths/frames.js").ByPart<T>} ByPart */
/** @typedef {import("./pictures/root_marks.js").Mark} Mark */
/**
 * @typedef {object} Frame
 * @property {"sliders" | "play" | "root" | "drop" | "typing" | "unfinished"} kind
 * @property {Model | null} model Null if this page's model is not followed; so are the results.
 * @property {Results | null} results
 * @property {ByPart<import("./pictures/root_drag.js").Start>} exact After a drop, or typing.
 * @property {Record<string, number>} values Of the sliders that have moved, by address.
 * @property {Record<string, number | string>} cells By address: a moving number, or a final text.
 * @property {number} awaited The message whose answer ends the frame; infinite until it is sent.
 */
/** @typedef {Pick<Frame, "kind"> & Partial<Frame>} Change */

/** @type {Model | null} */
let answered = null;
/** @type {Frame | null} */
let frame = null;
/** @type {Frame | null} */
let lastSent = null;
/** @type {Record<string, string>} */
let unsent = {};
/** What a root's drag must do before it is sent. @type {(() => void) | null} */
let finish = null;
let afterModel = () => {};
let timer = 0;
let known = { version: "", acknowledged: 0 };
/** @type {Set<() => void>} */
const interruptions = new Set();
/** @type {Set<() => void>} */
const watchers = new Set();

/**
 * An edit from elsewhere ends a gesture, whose frames were made for the model before it.
 * @param {Model | null} followed @param {string} version @param {number} acknowledged
 */
export function setModel(followed, version, acknowledged) {
  const isOwnAnswer = lastSent !== null && known.acknowledged < lastSent.awaited;
  const isStale = version !== known.version && !isOwnAnswer && unsentFrame() !== null;
  [answered, known] = [followed, { version, acknowledged }];
  if (isStale) {
    for (const end of interruptions) end();
    cancel();
  }
  afterModel();
}

/** @param {() => void} act Whenever a model arrives. */
export function onModel(act) {
  afterModel = act;
}

/** @param {() => void} end @param {AbortSignal} until */
export function onInterruption(end, until) {
  interruptions.add(end);
  until.addEventListener("abort", () => interruptions.delete(end));
}

/** Whether an edit that no frame shows is on its way. */
export function hasPendingEdit() {
  return outbox.lastNumber() > Math.max(known.acknowledged, lastSent?.awaited ?? 0);
}

/** @param {() => void} redraw @returns {() => void} What stops it. */
export function watch(redraw) {
  watchers.add(redraw);
  return () => watchers.delete(redraw);
}

/** The preview to show in place of the data, if any. @param {number} acknowledged */
export function frameAfter(acknowledged) {
  return frame && acknowledged < frame.awaited ? frame : null;
}

/** @param {Frame | null} shown */
export const isTyped = (shown) => shown?.kind === "typing" || shown?.kind === "unfinished";

/** The frame of a gesture whose messages have not left yet, if there is one. */
export const unsentFrame = () => (frame === lastSent ? null : frame);

/** Where a gesture starts from: the last that was sent, or else the answer to it. */
export function atRest() {
  /** @type {Pick<Frame, "model" | "values" | "cells">} */
  const { model, values, cells } =
    lastSent && known.acknowledged < lastSent.awaited
      ? lastSent
      : { model: answered, values: {}, cells: {} };
  return { model, values, cells };
}

/** @param {Record<string, number>} moved By address. */
export function moveSliders(moved, isPlayed = false) {
  const [values, rest] = [withMoved(moved), atRest().model];
  const texts = Object.entries(moved).map(([address, value]) => [address, String(value)]);
  const model = rest && withSliders(rest, values);
  const results = model && resultsOf(model);
  const kind = isPlayed ? "play" : "sliders";
  show(
    { kind, model, results, values, cells: { ...movingCells(results), ...values } },
    Object.fromEntries(texts),
  );
}

/**
 * The eigenvalues if the sliders were here, with nothing shown.
 * @param {Record<string, number>} moved @param {Part} part
 */
export function eigenvaluesAt(moved, part) {
  const { model } = atRest();
  return model && discsOf(withSliders(model, withMoved(moved)), part);
}

/**
 * @param {ByPart<Results["ar"]>} moved @param {ByPart<Mark[]>} roots
 * @param {() => void} drop Prepares the frame to send, or cancels.
 */
export function moveRoot(moved, roots, drop) {
  const { model } = atRest();
  const results = model && resultsOf(model, roots, moved);
  finish = drop;
  show({ kind: "root", results, cells: movingCells(results) });
}

/** @param {Change} change @param {Record<string, string>} texts To send on release, by address. */
export function show(change, texts = {}) {
  prepare(change, texts);
  redraw();
}

/**
 * As `show`, for a frame that is about to be released and drawn.
 * @param {Change} change @param {Record<string, string>} texts
 */
export function prepare(change, texts) {
  startGesture();
  Object.assign(unsent, texts);
  const rest = atRest();
  const cells = { ...rest.cells, ...change.cells };
  frame = { ...rest, results: null, exact: {}, ...change, cells, awaited: Infinity };
}

/** A new gesture carries on from one that has not been sent yet. */
export function startGesture() {
  clearTimeout(timer);
  timer = 0;
}

/** Send now whatever was waiting for a pause in the key presses. */
export function flush() {
  if (timer) release();
}

/** @param {number} delay In milliseconds, so that a run of key presses is one edit. */
export function release(delay = 0) {
  startGesture();
  if (delay) timer = setTimeout(release, delay);
  else {
    finish?.();
    finish = null;
    if (!frame || !unsentFrame() || !Object.keys(unsent).length) return;
    frame.awaited = outbox.send(unsent);
    [lastSent, unsent] = [frame, {}];
    redraw();
  }
}

export function cancel() {
  startGesture();
  [frame, unsent, finish] = [lastSent, {}, null];
  redraw();
}

/** @param {Record<string, number>} moved */
function withMoved(moved) {
  return { ...(unsentFrame() ?? atRest()).values, ...moved };
}

/** @param {Part} part @param {number} k @param {number} i @param {number} j */
export const cellAddress = (part, k, i, j) => `cell-${part}${k + 1}-${i + 1}-${j + 1}`;

/** @param {Results | null} results */
function movingCells(results) {
  /** @type {Record<string, number>} */
  const cells = {};
  const { model } = atRest();
  if (!model || !results) return cells;
  const numbers = numbersOf(model);
  for (const part of PARTS.filter((each) => !model.lettered.includes(each))) {
    const sign = model.negated.includes(part) ? -1 : 1;
    for (const [k, lag] of numbers[part].entries()) {
      for (const [i, row] of lag.entries()) {
        for (const [j, before] of row.entries()) {
          const now = results[part][k][i][j];
          const isChanged = Math.abs(now - before) > 1e-11 * (Math.abs(before) || 1);
          if (isChanged) cells[cellAddress(part, k, i, j)] = sign * now;
        }
      }
    }
  }
  return cells;
}

function redraw() {
  for (const watcher of watchers) watcher();
}
