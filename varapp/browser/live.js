// The preview that all components share. A drag draws frames, and sends nothing until it ends.
// After a drag, each plot shows its preview until the server sends the new result.

import { discsAt, matricesAt, resultsAt } from "./maths/frames.js";
import * as outbox from "./outbox.js";

/** @typedef {import("./maths/frames.js").Model} Model */
/** @typedef {import("./maths/frames.js").Results} Results */
/**
 * @typedef {object} Frame
 * @property {Record<string, number>} values Of the sliders that have moved, by address.
 * @property {Results | null} results Null if this page's model is not followed.
 * @property {Record<string, number>} cells The entries of Φ that have changed, by address.
 * @property {boolean} isOfRoot
 * @property {boolean} isPlayed
 * @property {number} awaited The message whose answer ends the frame; infinite until it is sent.
 */

/** @type {Model | null} */
let model = null;
/** @type {Frame | null} */
let frame = null;
/** @type {Frame | null} */
let lastSent = null;
/** @type {Record<string, string>} */
let unsent = {};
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
  const isStale = version !== known.version && !isOwnAnswer && !isSent();
  [model, known] = [followed, { version, acknowledged }];
  if (isStale) {
    for (const end of interruptions) end();
    cancel();
  }
}

/** @param {() => void} end @param {AbortSignal} until */
export function onInterruption(end, until) {
  interruptions.add(end);
  until.addEventListener("abort", () => interruptions.delete(end));
}

/** Whether an edit that no frame shows is on its way. */
export function hasPendingEdit() {
  return outbox.isWaiting() && outbox.lastNumber() !== lastSent?.awaited;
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

/** Whether the last gesture's messages have left. */
export function isSent() {
  return frame === lastSent;
}

/** @param {Record<string, number>} moved By address. */
export function moveSliders(moved, isPlayed = false) {
  const values = withMoved(moved);
  const texts = Object.entries(moved).map(([address, value]) => [address, String(value)]);
  const results = model && resultsAt(model, { ...model.values, ...values });
  show(Object.fromEntries(texts), { values, results, isPlayed, isOfRoot: false });
}

/**
 * The eigenvalues if the sliders were here, with nothing shown.
 * @param {Record<string, number>} moved
 */
export function eigenvaluesAt(moved) {
  return model && discsAt(model, { ...model.values, ...withMoved(moved) });
}

/** @param {string} message @param {Results["ar"]} ar @param {Results["discs"]} discs */
export function moveRoot(message, ar, discs) {
  const results = model && resultsAt(model, model.values, ar, discs);
  show({ root: message }, { values: {}, results, isPlayed: false, isOfRoot: true });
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
  else if (frame && !isSent()) {
    frame.awaited = outbox.send(unsent);
    [lastSent, unsent] = [frame, {}];
    redraw();
  }
}

export function cancel() {
  startGesture();
  [frame, unsent] = [lastSent, {}];
  redraw();
}

/** @param {Record<string, number>} moved */
function withMoved(moved) {
  return { ...frameAfter(outbox.lastAcknowledged())?.values, ...moved };
}

/** @param {Record<string, string>} texts @param {Omit<Frame, "cells" | "awaited">} made */
function show(texts, made) {
  startGesture();
  Object.assign(unsent, texts);
  const cells = model && made.results ? changedCells(model, made.results.ar) : {};
  frame = { ...made, cells, awaited: Infinity };
  redraw();
}

/** @param {Model} model @param {Results["ar"]} ar */
function changedCells({ cellSign, ar: trees, values }, ar) {
  /** @type {Record<string, number>} */
  const cells = {};
  for (const [k, phi] of cellSign ? matricesAt(trees, values).entries() : []) {
    for (const [i, row] of phi.entries()) {
      for (const [j, before] of row.entries()) {
        const isChanged = Math.abs(ar[k][i][j] - before) > 1e-11 * (Math.abs(before) || 1);
        if (isChanged) cells[`cell-ar${k + 1}-${i + 1}-${j + 1}`] = cellSign * ar[k][i][j];
      }
    }
  }
  return cells;
}

function redraw() {
  for (const watcher of watchers) watcher();
}
