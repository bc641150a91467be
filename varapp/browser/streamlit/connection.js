// Keeping the browser and Python's session in step, through Back, reloads and lost connections.

import { html } from "../dom.js";
import * as live from "../live.js";
import * as outbox from "../outbox.js";
import * as entries from "./history.js";
import * as boxes from "./text_boxes.js";

/** @typedef {import("../outbox.js").Message} Message */
/**
 * @typedef {object} Acknowledgement
 * @property {string} session
 * @property {number} serial
 * @property {number} applied The number of the last message that Python has applied.
 * @property {import("./history.js").Address | null} address
 */

const RESTORE = "restore";
const STORAGE_KEY = "var-explorer-unsent";
// An answer normally comes sooner, and restyling the page would slow every edit.
const [FADE_DELAY, NOTICE_DELAY] = [400, 1500];
// The first byte of Streamlit's request for a run: field 11 of its BackMsg.
const RUN_REQUEST = 0x5a;

let session = "";
let lastSerial = 0;
/** The number of the last message that asked for an entry of the history. */
let restoredAt = outbox.lastAcknowledged();
/** Streamlit may mount one before the component that connects. @type {Acknowledgement[]} */
const early = [];
let isAwaitingServer = false;
/** @type {number[]} */
const timers = [];
const notice = html(
  "div",
  { class: "unsent-notice", role: "status" },
  html("b", {}, "Out of date."),
  " The server has not answered your last change. What you typed is kept until it does.",
);

/** While an edit has not reached the server, the page is about another model than the editor. */
function markIfOutOfDate() {
  const { body } = document;
  const isOutOfDate = outbox.isWaiting() || isAwaitingServer;
  if (isOutOfDate === body.hasAttribute("data-waiting")) return;
  body.toggleAttribute("data-waiting", isOutOfDate);
  for (const timer of timers.splice(0)) clearTimeout(timer);
  if (isOutOfDate) {
    timers.push(setTimeout(() => body.classList.add("unsent"), FADE_DELAY));
    timers.push(setTimeout(() => body.append(notice), NOTICE_DELAY));
  } else {
    body.classList.toggle("unsent", false);
    notice.remove();
  }
}

function onServerMessage() {
  isAwaitingServer = false;
  markIfOutOfDate();
}

// Streamlit's own widgets bypass the outbox, and a dead connection can take minutes to close.
const sendOnSocket = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  if (data instanceof Uint8Array && data[0] === RUN_REQUEST) {
    isAwaitingServer = true;
    this.addEventListener("message", onServerMessage, { once: true });
    markIfOutOfDate();
  }
  sendOnSocket.call(this, data);
};

// Streamlit does not run the page on reconnecting, so a new session would not know what it shows.
let isConnected = true;
new MutationObserver(([{ target }]) => {
  const was = isConnected;
  isConnected = /** @type {HTMLElement} */ (target).dataset.testConnectionState === "CONNECTED";
  if (isConnected !== was) outbox.send(boxes.takeUnsent());
}).observe(document.body, { subtree: true, attributeFilter: ["data-test-connection-state"] });

addEventListener("popstate", () => {
  restoredAt = outbox.send({ [RESTORE]: entries.restoreMessage() });
});

addEventListener("pagehide", () => {
  const typed = Object.entries(boxes.takeUnsent());
  /** @type {HTMLElement | null} */ (document.activeElement)?.blur();
  live.flush();
  const all = [...outbox.unacknowledged().map(([, ...message]) => message), ...typed];
  const since = all.slice(all.map(([address]) => address).lastIndexOf(RESTORE) + 1);
  // What is imported may be data, which are never stored.
  const messages = since.filter(([address]) => !address.startsWith("import"));
  withStorage((store) => store.setItem(STORAGE_KEY, JSON.stringify([location.href, messages])));
});

function resendAfterReload() {
  withStorage((store) => {
    const [url, messages] = JSON.parse(store.getItem(STORAGE_KEY) ?? "[]");
    store.removeItem(STORAGE_KEY);
    if (url !== location.href) return;
    for (const [address, text] of messages) outbox.send({ [address]: text });
  });
}

/** A browser may forbid storage, as in an iframe. @param {(store: Storage) => void} act */
function withStorage(act) {
  try {
    act(sessionStorage);
  } catch (error) {
    console.warn(error);
  }
}

/**
 * @param {{session: string, pages: string[]}} data
 * @param {(messages: Message[]) => void} route
 */
export function connect(data, route) {
  outbox.connect(route, markIfOutOfDate);
  if (data.session === session) return;
  const isFirst = !session;
  [session, lastSerial] = [data.session, 0];
  if (isFirst) entries.findBaseUrl(data.pages);
  if (!isFirst || entries.hasSnapshot()) {
    restoredAt = Math.max(restoredAt, outbox.lastAcknowledged());
    outbox.sendFirst(RESTORE, entries.restoreMessage());
  }
  if (isFirst) resendAfterReload();
  for (const each of early.splice(0)) if (each.session === session) onAcknowledgement(each);
}

/** @param {Acknowledgement} data */
function onAcknowledgement(data) {
  if (data.session !== session) return void early.push(data);
  if (data.serial <= lastSerial) return;
  lastSerial = data.serial;
  outbox.acknowledge(data.applied);
  // A run from before the user went back is about another entry.
  const isStale = outbox.unacknowledged().some(([, address]) => address === RESTORE);
  if (isStale || !data.address) return;
  entries.record(data.address, data.applied > restoredAt);
  if (data.address.isFinal) boxes.forgetSent();
}

/**
 * Python's report of which messages it has applied, and of the link and snapshot that resulted.
 * @returns {import("../dom.js").Component}
 */
export const acknowledgement = () => ({ update: onAcknowledgement });
