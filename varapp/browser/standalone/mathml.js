// Numbers, polynomials and matrices as MathML, which browsers set themselves.

import { html } from "../dom.js";
import * as exact from "../exact/rationals.js";

/** @typedef {exact.Rational} Rational */
/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {Element | string} Piece A string is an operator. */
/** @typedef {{isNegative: boolean, pieces: Piece[]}} Term With no pieces, it is 1. */
/** @typedef {ReturnType<typeof typesetter>} Typesetter */

const [ROUNDED_DIGITS, SHORT_FRACTION] = [4, 10n ** 6n];

/** @param {string} tag @param {Piece[]} children @returns {Element} */
export function node(tag, ...children) {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  const isToken = /^m(i|n|o|text)$/.test(tag);
  element.append(...children.map((x) => (typeof x === "string" && !isToken ? node("mo", x) : x)));
  if (tag === "mo") element.setAttribute("stretchy", "false");
  return element;
}

/** @param {string} letter */
export function variable(letter) {
  const element = node("mi", letter);
  // Many fonts lack the mathematical italics that a browser would put in its place.
  element.setAttribute("mathvariant", "normal");
  if (/[A-Za-zα-ω]/.test(letter)) element.classList.add("italic");
  return element;
}

/** @param {Piece[]} pieces */
export const math = (...pieces) => node("math", ...pieces);

/** @param {Element} base @param {number} exponent */
export const power = (base, exponent) =>
  exponent === 1 ? base : node("msup", base, node("mn", `${exponent}`));

/** @param {string} name @param {Piece} argument */
export const applied = (name, argument) => node("mrow", variable(name), "(", argument, ")");

/** In lower case for one series. @param {"ar" | "ma"} of @param {number} m */
export const symbolOf = (of, m) => (of === "ar" ? "φΦ" : "θΘ")[+(m > 1)];

/** The polynomial whose roots count. @param {"ar" | "ma"} of @param {number} m */
export const determinant = (of, m) =>
  node(
    "mrow",
    ...(m > 1 ? [node("mtext", "det\u00a0")] : []),
    applied(symbolOf(of, m), variable("z")),
  );

/** A browser breaks lines only between formulas. @param {Piece[][]} stretches */
export function wrapping(stretches) {
  const formulas = stretches.map((pieces, k) => math(...(k ? [node("mrow")] : []), ...pieces));
  for (const formula of formulas.slice(1))
    formula.querySelector(":scope > mo")?.setAttribute("form", "infix");
  return html("span", { class: "wrapping" }, ...formulas);
}

/** @param {Element[][]} rows */
export function matrix(rows) {
  if (rows.flat().length === 1) return rows[0][0];
  return node("mtable", ...rows.map((row) => node("mtr", ...row.map((x) => node("mtd", x)))));
}

/** One stretch for each term. @param {Term[]} terms @returns {Piece[][]} */
export function sum(terms) {
  if (!terms.length) return [[node("mn", "0")]];
  return terms.map(({ isNegative, pieces }, k) => {
    const size = pieces.length ? pieces : [node("mn", "1")];
    return k
      ? [isNegative ? "−" : "+", ...size]
      : [node("mrow", ...(isNegative ? ["−"] : []), ...size)];
  });
}

/** @param {Term[]} terms */
export const joined = (terms) => node("mrow", ...sum(terms).flat());

/** @param {Term[]} terms */
export const bracketed = (terms) => node("mrow", "(", joined(terms), ")");

/** @param {ReturnType<typeof exact.significant>} decimal */
function decimalMath(decimal) {
  const [mantissa, exponent] = exact
    .decimalText(decimal, [-4, Math.max(6, decimal.digits.length - 1)])
    .split("e");
  if (!exponent) return node("mn", mantissa);
  const ten = node("msup", node("mn", "10"), node("mn", exponent.replace("-", "−")));
  return mantissa === "1" ? ten : node("mrow", node("mn", mantissa), node("mtext", "×"), ten);
}

/**
 * Writes numbers, and remembers whether it had to round any.
 * @param {number} exactDigits A decimal with more than these is rounded.
 * @param {Record<string, [string, string]>} symbols By the slider's address.
 */
export function typesetter(exactDigits, roundedDigits = ROUNDED_DIGITS, symbols = {}) {
  const writer = {
    hasRounded: false,

    /** = or ≈, for what has been written so far. */
    sign: () => (writer.hasRounded ? "≈" : "="),

    /**
     * A rounded number is never 1, which would show a unit root where there is none.
     * @param {Rational} value @returns {Term}
     */
    number(value, isRounded = false) {
      const [isNegative, size] = [value[0] < 0n, exact.magnitude(value)];
      const whole = exact.significant(size, isRounded ? roundedDigits : exactDigits);
      const gap = exact.subtract(size, exact.ONE);
      const made = (/** @type {Piece[]} */ ...pieces) => ({ isNegative, pieces });
      writer.hasRounded ||= isRounded;
      if (!gap[0]) return made();
      if (whole.isExact) return made(decimalMath(whole));
      const isShort = size.every((part) => part < SHORT_FRACTION);
      if (!isRounded && isShort && !exact.significant(size, 30).isExact) {
        return made(node("mfrac", ...size.map((part) => node("mn", `${part}`))));
      }
      writer.hasRounded = true;
      const [short, offset] = [
        exact.significant(size, roundedDigits),
        exact.significant(exact.magnitude(gap), 2),
      ];
      if (short.digits !== "1" || short.exponent) return made(decimalMath(short));
      if (offset.exponent > -8)
        return made(decimalMath(exact.significant(size, 2 - offset.exponent)));
      return made(
        node("mrow", "(", node("mn", "1"), gap[0] > 0n ? "+" : "−", decimalMath(offset), ")"),
      );
    },

    /** @param {Rational} value */
    signed: (value, isRounded = false) => joined([writer.number(value, isRounded)]),

    /** @param {Tree} tree @returns {Term[]} */
    terms(tree) {
      if (typeof tree === "string") {
        const [letter, index] = symbols[tree] ?? [tree, ""];
        const symbol = index ? node("msub", variable(letter), node("mn", index)) : variable(letter);
        return [{ isNegative: false, pieces: [symbol] }];
      }
      if ("number" in tree) {
        const value = exact.parse(tree.number);
        return value[0] ? [writer.number(value, tree.isRounded)] : [];
      }
      if ("sum" in tree) return tree.sum.flatMap(writer.terms);
      if ("product" in tree) return product(tree.product.map(writer.terms));
      const write = typeof tree.base === "string" ? joined : bracketed;
      return [{ isNegative: false, pieces: [power(write(writer.terms(tree.base)), tree.power)] }];
    },

    /** @param {Tree[]} coefficients Of 1, z, z², … */
    polynomial: (coefficients) =>
      coefficients.flatMap((tree, k) =>
        timesSymbol(writer.terms(tree), k ? power(variable("z"), k) : null),
      ),
  };
  return writer;
}

/** @param {Term[]} terms @param {Element | null} symbol */
export const timesSymbol = (terms, symbol) =>
  symbol ? product([terms, [{ isNegative: false, pieces: [symbol] }]]) : terms;

/** @param {Term[][]} factors @returns {Term[]} */
function product(factors) {
  if (factors.some((terms) => !terms.length)) return [];
  const parts = factors.map((terms) => {
    if (terms.length === 1) return terms[0];
    const isNegative = terms.every((term) => term.isNegative);
    return {
      isNegative,
      pieces: [bracketed(terms.map((x) => ({ ...x, isNegative: x.isNegative !== isNegative })))],
    };
  });
  const pieces = parts.flatMap((part) => part.pieces).filter((piece) => piece !== "·");
  // Side by side, two numbers would read as one.
  const isNumber = (/** @type {Piece} */ x) =>
    typeof x !== "string" && /^\d/.test(x.textContent ?? "");
  return [
    {
      isNegative: parts.filter((part) => part.isNegative).length % 2 === 1,
      pieces: pieces.flatMap((piece, k) => (k && isNumber(piece) ? ["·", piece] : [piece])),
    },
  ];
}
