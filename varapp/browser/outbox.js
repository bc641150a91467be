// Messages to Python. Streamlit keeps only a widget's latest value, and a quick second edit cuts a
// run short, so every message is numbered and sent again until Python has acknowledged it.

/** @typedef {[number: number, address: string, text: string]} Message */

/** @type {Message[]} */
let pending = [];
// Number 1 is left free, so that a message can always go before those that are pending.
let count = 1;
let acknowledged = 1;
let sentAt = -Infinity;
/** @type {(messages: Message[]) => void} */
let deliver = () => {};
let onChange = () => {};

/** @param {(messages: Message[]) => void} route @param {() => void} watcher */
export function connect(route, watcher) {
  [deliver, onChange] = [route, watcher];
}

/** @param {Record<string, string>} texts By address. @returns {number} The last one's number. */
export function send(texts) {
  for (const [address, text] of Object.entries(texts)) {
    count += 1;
    pending.push([count, address, text]);
  }
  deliver([...pending]);
  sentAt = performance.now();
  onChange();
  return count;
}

/**
 * For a new session, which has had none of the messages.
 * @param {string} address @param {string} text
 */
export function sendFirst(address, text) {
  pending = [[acknowledged, address, text], ...pending.filter(([number]) => number > acknowledged)];
  send({});
}

/** @param {number} number The last message that Python has applied. */
export function acknowledge(number) {
  acknowledged = Math.max(acknowledged, number);
  pending = pending.filter((message) => message[0] > number);
  onChange();
}

export const lastAcknowledged = () => acknowledged;

export const unacknowledged = () => [...pending];

export const isWaiting = () => pending.length > 0;

export const lastNumber = () => count;

export const sinceSending = () => performance.now() - sentAt;
