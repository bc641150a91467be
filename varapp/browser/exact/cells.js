// The cells that the browser reads and writes itself: decimals, and fractions of two decimals.
// Anything else is for varlib's grammar. The limits are those of varlib/limits.py.

import { abs, decimalText, divide, parse, significant } from "./rationals.js";

/** @typedef {import("./rationals.js").Rational} Rational */

const [MAX_DIGITS, MAX_EXPONENT, MAX_LENGTH] = [40, 100, 1000];
const LARGEST = 10n ** BigInt(MAX_DIGITS + MAX_EXPONENT);
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(?:e([-+]?\d+))?$/i;

/** @param {string} rule */
const pastLimit = (rule) => `is past the limit on a number's size: ${rule}. Round or rescale it.`;

/** @param {Rational} value */
const isInRange = ([n, d]) => !n || (abs(n) <= d * LARGEST && d <= abs(n) * LARGEST);

/**
 * @param {string} text
 * @returns {Rational | string | null} The number, or what is wrong with it, or null for other text.
 */
export function readNumber(text) {
  if (text.length > MAX_LENGTH) return `is past the limit of ${MAX_LENGTH} characters in a cell.`;
  const parts = text.split("/").map((part) => DECIMAL.exec(part.trim().replaceAll("−", "-")));
  if (parts.length > 2 || !parts.every((part) => part !== null)) return null;
  for (const [, mantissa, exponent = "0"] of parts) {
    if (mantissa.replace(".", "").replace(/^0+/, "").length > MAX_DIGITS) {
      return pastLimit(`${MAX_DIGITS} digits`);
    }
    if (Math.abs(Number(exponent)) > MAX_EXPONENT)
      return pastLimit(`exponents to ±${MAX_EXPONENT}`);
  }
  const numbers = parts.map(([whole]) => parse(whole));
  if (numbers[1]?.[0] === 0n) return "has a division by zero.";
  const value = numbers.reduce(divide);
  return [...numbers, value].every(isInRange) ? value : pastLimit("from 1e-140 to 1e140");
}

/** Text that reads back as this value, if there is any. @param {Rational} value */
export function cellText(value) {
  const decimal = significant(value, MAX_DIGITS);
  const text = decimal.isExact ? decimalText(decimal) : value.join("/");
  return Array.isArray(readNumber(text)) ? text : null;
}
