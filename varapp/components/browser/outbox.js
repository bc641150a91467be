// Messages to Python. Streamlit keeps only a widget's latest value, and a quick second edit cuts a
// run short, so every message is numbered and sent again until Python says that it has heard it.

/** @typedef {[number: number, address: string, text: string]} Message */

/** @type {Message[]} */
let unheard = [];
let count = 0;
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
  return count;
}

/** @param {number} heard */
export function acknowledge(heard) {
  unheard = unheard.filter(([number]) => number > heard);
}

/** The addresses that have a message on its way. */
export function waiting() {
  return unheard.map(([, address]) => address);
}
