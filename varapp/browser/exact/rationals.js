// Exact fractions of BigInts, and their conversions to and from floats and decimals.

/** @typedef {[numerator: bigint, denominator: bigint]} Rational In lowest terms. */

/** @type {Rational} */
export const ZERO = [0n, 1n];
/** @type {Rational} */
export const ONE = [1n, 1n];

/** @param {bigint} n */
export const abs = (n) => (n < 0n ? -n : n);

/** @param {bigint} n */
export function bitLength(n) {
  const digits = abs(n).toString(16);
  return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
}

/** @param {bigint} a @param {bigint} b */
export function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return abs(a);
}

/** a/b to the nearest whole number, for b above 0. @param {bigint} a @param {bigint} b */
export const nearest = (a, b) => (2n * a + (a < 0n ? -b : b)) / (2n * b);

/** @param {bigint} n @param {bigint} d @returns {Rational} */
export function ratio(n, d = 1n) {
  const common = d < 0n ? -gcd(n, d) : gcd(n, d);
  return [n / common, d / common];
}

/** @param {Rational} a @param {Rational} b */
export const add = (a, b) => ratio(a[0] * b[1] + b[0] * a[1], a[1] * b[1]);

/** @param {Rational} a @returns {Rational} */
export const negate = (a) => [-a[0], a[1]];

/** @param {Rational} a @returns {Rational} */
export const magnitude = (a) => [abs(a[0]), a[1]];

/** @param {Rational} a @param {Rational} b */
export const subtract = (a, b) => add(a, negate(b));

/** @param {Rational} a @param {Rational} b */
export const multiply = (a, b) => ratio(a[0] * b[0], a[1] * b[1]);

/** @param {Rational} a @param {Rational} b */
export const divide = (a, b) => ratio(a[0] * b[1], a[1] * b[0]);

/** The sign of a − b. @param {Rational} a @param {Rational} b */
export const compare = (a, b) => Math.sign(Number(a[0] * b[1] - b[0] * a[1]));

/** @param {number} exponent @returns {Rational} */
export function powerOfTen(exponent) {
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? [1n, power] : [power, 1n];
}

/** The fraction need not be in lowest terms. @param {Rational} value */
export function toFloat([n, d]) {
  const shift = 80 + bitLength(d) - bitLength(n);
  // In two steps, as either power alone may be past the range of floats.
  const half = Math.trunc(shift / 2);
  return n ? Number((n << BigInt(shift)) / d) * 2 ** -half * 2 ** (half - shift) : 0;
}

/** Text that is known to be like -1.5e-3, or like 2/3. @param {string} text @returns {Rational} */
export function parse(text) {
  if (text.includes("/")) return text.split("/").map(parse).reduce(divide);
  const [mantissa, exponent = "0"] = text.toLowerCase().split("e");
  const [whole, places = ""] = mantissa.split(".");
  return multiply([BigInt(whole + places), 1n], powerOfTen(Number(exponent) - places.length));
}

/** A float means its shortest decimal, as in varlib. @param {number} value */
export const fromFloat = (value) => parse(String(value));

/** @param {number} value @param {number} places */
export const roundToPlaces = (value, places) => parse(value.toFixed(places));

/**
 * The value as ±d.ddd × 10^exponent, to at most `count` digits and with no trailing zeros.
 * @param {Rational} value Not necessarily in lowest terms. @param {number} count
 */
export function significant([n, d], count) {
  if (!n) return { sign: "", digits: "0", exponent: 0, isExact: true };
  // Two digits too many at first, which settles the exponent.
  const shift = count + 2 - Math.floor((bitLength(n) - bitLength(d)) * Math.log10(2));
  const [up, down] = powerOfTen(shift);
  const long = (abs(n) * up) / (d * down);
  const unit = 10n ** BigInt(String(long).length - count);
  const rounded = nearest(long, unit) * unit;
  return {
    sign: n < 0n ? "-" : "",
    digits: String(rounded).replace(/0+$/, ""),
    exponent: String(rounded).length - 1 - shift,
    isExact: rounded * d * down === abs(n) * up,
  };
}

/**
 * As in -0.0015, or as in -1.5e-9 past the exponents that are written out.
 * @param {ReturnType<typeof significant>} decimal @param {[number, number]} writtenOut
 */
export function decimalText({ sign, digits, exponent }, writtenOut = [-6, 15]) {
  const isPlain = exponent >= writtenOut[0] && exponent <= writtenOut[1];
  const point = isPlain ? Math.max(1, exponent + 1) : 1;
  const all = ("0".repeat(isPlain ? Math.max(0, -exponent) : 0) + digits).padEnd(point, "0");
  const places = all.length > point ? `.${all.slice(point)}` : "";
  return `${sign}${all.slice(0, point)}${places}${isPlain ? "" : `e${exponent}`}`;
}
