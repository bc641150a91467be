// Numbers as text for labels, and the round numbers that axes and handles prefer.

/** Without the tail that floats leave on a decimal. @param {number} value */
export const withoutFloatNoise = (value) => Number(value.toPrecision(14));

/** @param {number} value @param {number} step */
export const roundTo = (value, step) => withoutFloatNoise(Math.round(value / step) * step);

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {number} value */
export function formatNumber(value, digits = 3) {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e5);
  const text = isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
  return text.replaceAll("-", "−");
}

/** An entry of Φ during a drag, with a fixed width. @param {number} value */
export function entryText(value) {
  const isOrdinary = value === 0 || (Math.abs(value) >= 5e-4 && Math.abs(value) < 1000);
  return isOrdinary ? value.toFixed(3) : value.toExponential(1).replace("e+", "e");
}

/** @param {import("./maths/complex.js").Complex} value */
export function complexText([x, y]) {
  const noise = 1e-7 * Math.hypot(x, y);
  if (Math.abs(y) <= noise) return formatNumber(x);
  const imaginary = `${formatNumber(Math.abs(y))}i`;
  if (Math.abs(x) <= noise) return (y < 0 ? "−" : "") + imaginary;
  return `${formatNumber(x)} ${y < 0 ? "−" : "+"} ${imaginary}`;
}

/** The least of 1, 2 or 5 times a power of ten that is this large. @param {number} least */
export function niceStep(least) {
  const ten = 10 ** Math.floor(Math.log10(least));
  return withoutFloatNoise(ten * ([1, 2, 5].find((factor) => factor * ten >= least) ?? 10));
}

/** @param {number} low @param {number} high @param {number} most @returns {number[]} */
export function ticks(low, high, most) {
  const step = niceStep((high - low) / most);
  const first = Math.ceil(withoutFloatNoise(low / step));
  const length = Math.floor(withoutFloatNoise(high / step)) - first + 1;
  // One tick gives no scale, so take the next finer step where there is room.
  if (length < 2 && most >= 3) return ticks(low, high, (3 * (high - low)) / step);
  return Array.from({ length }, (_, k) => withoutFloatNoise((first + k) * step));
}

/** @param {number} whole */
export const subscript = (whole) =>
  [...String(whole)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[+digit]).join("");
