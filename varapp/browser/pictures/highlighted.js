// The root that is held or pointed at, which the circle and the spectrum both show.

/** @typedef {{of: import("../maths/frames.js").Part, angle: number} | null} Highlighted */

/** @type {Highlighted} */
let current = null;
/** @type {Set<() => void>} */
const watchers = new Set();

export const highlighted = () => current;

/** @param {Highlighted} root */
export function highlight(root) {
  if (root?.of === current?.of && root?.angle === current?.angle) return;
  current = root;
  for (const watcher of watchers) watcher();
}

/** @param {() => void} redraw @returns {() => void} What stops it. */
export function watchHighlight(redraw) {
  watchers.add(redraw);
  return () => watchers.delete(redraw);
}
