// Messages to Python. Streamlit keeps only a widget's latest value, and a quick second edit cuts a
// run short, so every message is numbered and sent again until Python says that it has heard it.

/** @typedef {[number: number, address: string, text: string]} Message */

/** @type {Message[]} */
let unheard = [];
let count = 0;
let sentAt = -Infinity;
/** @type {(messages: Message[]) => void} */
let deliver = () => {};

/** @param {(messages: Message[]) => void} route */
export function connect(route) {
  deliver = route;
}

/** @param {Record<string, string>} texts By address. @returns {number} The last one's number. */
export function send(texts) {
  for (const [address, text] of Object.entries(texts)) {
    count += 1;
    unheard.push([count, address, text]);
  }
  deliver([...unheard]);
  sentAt = performance.now();
  return count;
}

/** @param {number} number The last message that Python has applied. */
export function acknowledge(number) {
  unheard = unheard.filter((message) => message[0] > number);
}

export const heard = () => count - unheard.length;

export const isWaiting = () => unheard.length > 0;

export const lastNumber = () => count;

export const sinceSending = () => performance.now() - sentAt;
