// The model as an equation, its autocovariances, and the conditions on its letters.

import { html } from "../dom.js";
import { fromFloat } from "../exact/rationals.js";
import {
  applied,
  determinant,
  joined,
  math,
  matrix,
  node,
  sum,
  symbolOf,
  timesSymbol,
  typesetter,
  variable,
  wrapping,
} from "./mathml.js";
import { addressOf, lettersIn } from "./parsed.js";
import { holds } from "./reading.js";
import { expandedLine, productLine, row, table } from "./root_working.js";

/** @typedef {import("../maths/expressions.js").Tree} Tree */
/** @typedef {import("../maths/frames.js").Model} Model */
/** @typedef {Record<string, [string, string]>} Symbols */

const DIGITS = 6;
/** @type {Record<string, string>} */
const AT_EQUALITY = {
  plus_one: "a root reaches z = 1",
  minus_one: "a root reaches z = −1",
  complex_pair: "a complex pair reaches the circle",
  beyond: "already outside the region",
};

/** @param {string} letter @param {number} lag */
const lagged = (letter, lag) =>
  node(
    "msub",
    variable(letter),
    node("mrow", variable("t"), ...(lag ? ["−", node("mn", `${lag}`)] : [])),
  );

/**
 * Nothing for a model too large to read on a line or two.
 * @param {Model} model @param {Symbols} symbols
 */
export function equation({ ar, ma, intercept }, symbols) {
  const [m, writer] = [
    intercept.length,
    typesetter(intercept.length > 1 ? 10 : 24, DIGITS, symbols),
  ];
  if (m > 1 && (m > 4 || m * (ar.length + ma.length) > 12)) return [];
  /** @param {Tree[][]} entries @param {Element | null} symbol */
  const term = (entries, symbol) => {
    const written = entries.map((trees) => trees.map(writer.terms));
    if (!written.flat(2).length) return [];
    if (m === 1) return timesSymbol(written[0][0], symbol);
    const whole = matrix(written.map((terms) => terms.map(joined)));
    return [{ isNegative: false, pieces: symbol ? [whole, symbol] : [whole] }];
  };
  const [first, ...rest] = sum([
    ...term(
      intercept.map((entry) => [entry]),
      null,
    ),
    ...ar.flatMap((phi, k) => term(phi, lagged("x", k + 1))),
    { isNegative: false, pieces: [lagged("ε", 0)] },
    ...ma.flatMap((theta, k) => term(theta, lagged("ε", k + 1))),
  ]);
  return [
    html("p", { class: "formula" }, wrapping([[lagged("x", 0), writer.sign(), ...first], ...rest])),
  ];
}

/** @param {import("../maths/matrices.js").Matrix[]} gamma */
function autocovarianceMatrices(gamma) {
  return gamma.map((entries, h) => {
    const writer = typesetter(DIGITS, DIGITS);
    const cells = entries.map((values) => values.map((x) => writer.signed(fromFloat(x), true)));
    return html(
      "div",
      {},
      math(applied(entries.length > 1 ? "Γ" : "γ", node("mn", `${h}`)), "≈", matrix(cells)),
    );
  });
}

/** @param {HTMLElement} host @returns {(found: import("./solution.js").Solution) => void} */
export function autocovarianceSection(host) {
  const heading = html("h2", {}, "Autocovariances");
  const later = html("details", {}, html("summary"), html("div", { class: "matrices" }));
  return ({ gamma, side, isUndecided, model: { sigma, lags } }) => {
    if (!Array.isArray(gamma)) {
      const none =
        side === "near" || isUndecided
          ? "Withheld, as this page cannot tell that the model is stationary."
          : "The model is not stationary, so it has none.";
      const reason = gamma ? `Withheld, as this page cannot give them. ${gamma}` : none;
      return host.replaceChildren(heading, html("p", {}, reason));
    }
    const all = autocovarianceMatrices(gamma);
    const count = sigma.length === 1 ? 6 : sigma.length < 4 ? 3 : 2;
    later.children[0].replaceChildren(`Lags ${count} to ${lags}`);
    later.children[1].replaceChildren(...all.slice(count));
    const meaning =
      sigma.length > 1
        ? "Entry (i, j) of Γ(h) is the covariance of series i with series j, h periods earlier."
        : "γ(h) is the covariance of the series with itself, h periods earlier.";
    const first = html("div", { class: "matrices" }, ...all.slice(0, count));
    host.replaceChildren(heading, html("p", { class: "aside" }, meaning), first, later);
  };
}

/**
 * @param {import("./parsed.js").Algebra | null} algebra @param {Model} model
 * @param {Symbols} symbols @param {import("../maths/frames.js").Part} of
 */
export function conditions(algebra, model, symbols, of) {
  const [{ values }, m] = [model, model.sigma.length];
  const claim = `The model is ${of === "ar" ? "stationary" : "invertible"}`;
  const unless = model.ar.length && model.ma.length ? ", unless a factor cancels" : "";
  const said = (/** @type {string} */ words) => html("p", {}, words);
  const used = algebra?.conditions?.flatMap(({ left, right }) => [left, right].flatMap(lettersIn));
  if (!algebra || used?.some((letter) => !values[addressOf(letter)])) {
    const other = `The conditions that came with this page are for another ${symbolOf(of, m)}.`;
    return [said(`${other} New ones need the full app.`)];
  }
  const writer = () => typesetter(10, DIGITS, symbols);
  const factors = algebra.factors.map(([coefficients, multiplicity]) => ({
    coefficients,
    multiplicity,
  }));
  const lines = algebra.determinant
    ? [expandedLine(algebra.determinant, writer(), determinant(of, m))]
    : [];
  if (factors.length > 1 || factors[0]?.multiplicity > 1)
    lines.push(productLine(factors, writer()));
  if (!algebra.conditions)
    return [...lines, said("The exact conditions are too long for this page.")];
  const [first] = algebra.conditions;
  if (
    !first ||
    [first.left, first.right].every((side) => typeof side !== "string" && "number" in side)
  ) {
    const when = first ? `no value of the letters${unless}` : "every value of the letters";
    return [...lines, said(`${claim} for ${when}.`)];
  }
  const rows = algebra.conditions.map((condition) => {
    const [each, now] = [writer(), holds(condition, values)];
    const [left, right] = [condition.left, condition.right].map((side) => each.terms(side));
    const written = wrapping([...sum(left), [condition.relation, joined(right)]]);
    if (each.hasRounded) written.append(" (rounded)");
    const mark = now
      ? "✓\u00a0holds"
      : html("b", {}, now === null ? "too near to tell" : "✗\u00a0fails");
    return row({}, [mark, written, AT_EQUALITY[condition.boundary] ?? ""]);
  });
  const header = ["Now", "Condition", "At equality"];
  return [
    ...lines,
    said(`${claim} exactly when all of these hold${unless}:`),
    table(header, rows, "The conditions"),
  ];
}
