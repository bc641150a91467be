// What has been typed in Streamlit's own text boxes. Streamlit drops it with the connection.

const NAME = /st-key-([\w-]+?)--text--\d+/;

/** @type {Set<HTMLInputElement | HTMLTextAreaElement>} */
const edited = new Set();

/** @param {Element} box */
const addressOf = (box) => box.closest('[class*="--text--"]')?.className.match(NAME)?.[1];

document.addEventListener("input", ({ target }) => {
  const isBox = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement;
  if (isBox && addressOf(target)) edited.add(target);
});

/** After a run, Python has the text of every box that the user has left. */
export function forgetSent() {
  for (const box of edited) if (box !== document.activeElement) edited.delete(box);
}

/** The texts that Python may not have, by address. @returns {Record<string, string>} */
export function takeUnsent() {
  const boxes = [...edited].filter((box) => box.isConnected);
  edited.clear();
  return Object.fromEntries(boxes.map((box) => [addressOf(box), box.value]));
}
