// A live page: the explorer with no server. It answers the components' messages itself.

import { html, write } from "../dom.js";
import { build } from "../maths/matrices.js";
import * as outbox from "../outbox.js";
import { address } from "./address.js";
import { apply, editor } from "./editor.js";
import { attach, layOut } from "./layout.js";
import { LinkError, parametersOf, unpack } from "./links.js";
import { addressOf, checked } from "./parsed.js";
import { read } from "./reading.js";
import { sliders } from "./region_view.js";
import { results } from "./results.js";
import { sharing } from "./sharing.js";
import { loadDocument, namesOf, toDocument } from "./sheet.js";

/** @typedef {import("./parsed.js").Parsed} Parsed */
/**
 * @typedef {object} Given What varapp/exports/live_page.py puts in the file.
 * @property {Record<string, unknown>} fields Of the saved model.
 * @property {Parsed} parsed
 * @property {string} caution That the rounding of its own Φ decides the verdict, if it does.
 * @property {string[]} parts
 * @property {boolean} asEigenvalues
 * @property {boolean} isWholePage
 * @property {string} style
 * @property {import("./sheet.js").Limits} limits
 * @property {{colour: string, marker: string}[]} styles
 * @property {number[]} draws Standard normals, to be taken m at a time.
 * @property {number} periods
 * @property {number} lags
 */

const OUT_OF_DATE = "Out of date: the results are for the last model that could be read.";
const NO_RESULTS = "There are no results until that is corrected.";
const LONGER_LINK = "Share, in the app, has a longer link that brings such entries along.";

/**
 * @param {import("./sheet.js").Sheet} sheet @param {import("./reading.js").Reading} reading
 * @param {Parsed[]} known @param {Given} given @returns {import("./results.js").Shown | null}
 */
function toShow(sheet, { model, letters, parameters }, known, given) {
  if (!model) return null;
  const [{ m }, fields] = [sheet.size, toDocument(sheet, letters)];
  const cells = JSON.stringify([fields.ar, sheet.negated.includes("ar")]);
  const isOwn = (/** @type {Parsed} */ { algebra }) =>
    cells === JSON.stringify([algebra?.ar, algebra?.isNegated]);
  const symbols = known.flatMap((parsed) => Object.entries(parsed.symbols));
  const draws = build(given.periods, m, (t, i) => given.draws[t * m + i]);
  return {
    model: { ...model, lags: given.lags, draws },
    isCurrent: true,
    version: JSON.stringify([fields, known.length]),
    styles: given.styles.slice(0, m).map((style, i) => ({ ...style, name: namesOf(sheet)[i] })),
    parameters,
    caution: JSON.stringify(fields.ar) === JSON.stringify(given.fields.ar) ? given.caution : "",
    algebra: known.find(isOwn)?.algebra ?? null,
    symbols: Object.fromEntries(symbols.map(([letter, parts]) => [addressOf(letter), parts])),
  };
}

/** @param {HTMLElement} host @param {Given} given */
export function start(host, given) {
  const { limits } = given;
  const ownsAddress = given.isWholePage && host === document.querySelector("[data-live-page]");
  const page = attach(host, given);
  const places = layOut(page, given.parts);
  const notice = page.appendChild(html("p", { class: "notice", role: "alert" }));
  /** @type {import("./sheet.js").Sheet} */
  const sheet = {
    size: { m: 1, p: 0, q: 0 },
    cells: new Map(),
    names: [],
    sliders: new Map(),
    negated: [],
  };
  const settings = { asEigenvalues: given.asEigenvalues };
  /**
   * What came parsed in the link, and goes on in it.
   * @type {{token: string, parsed: Parsed} | null}
   */
  let carried = null;
  /** @type {import("./results.js").Shown | null} */
  let shown = null;
  let acknowledged = outbox.lastAcknowledged();

  const showEditor = editor(places.grid);
  const showSliders = sliders(places.sliders);
  const showResults = results(page, places, settings, () => draw(""));
  const links = address(
    ownsAddress,
    sharing(places.share, limits, (link) => open(link, true)),
  );

  /** @param {string} note @param {boolean} isEdit Whether it is a step that Back undoes. */
  function draw(note, isEdit = true) {
    const known = carried ? [carried.parsed, given.parsed] : [given.parsed];
    const reading = read(sheet, known, limits);
    const { model, faults, letters, parameters } = reading;
    shown = toShow(sheet, reading, known, given) ?? (shown && { ...shown, isCurrent: false });
    page.classList.toggle("blank", !shown);
    page.classList.toggle("out-of-date", !model);
    const [fault] = faults.values();
    const words = [note];
    if (fault && !(shown && places.grid.isConnected)) words.push(fault);
    if (fault) words.push(shown ? OUT_OF_DATE : NO_RESULTS);
    if (!shown && fault?.includes("full app")) words.push(LONGER_LINK);
    write(notice, words.join(" ").trim());
    showEditor(sheet, reading, acknowledged);
    showSliders(
      parameters.filter((each) => !faults.has(each.address)),
      acknowledged,
    );
    showResults(shown, acknowledged);

    // While a cell cannot be read, any slider may be one of its letters'.
    const kept = model ? letters : [...sheet.sliders.keys()].slice(0, limits.letters);
    const plane = settings.asEigenvalues ? "&plane=eigenvalues" : "&plane=roots";
    const rest = settings.asEigenvalues === given.asEigenvalues ? "" : plane;
    const carry = carried ? `&parsed=${carried.token}` : "";
    const needed = !carried && reading.usesParsed ? given.parsed : null;
    links.record(toDocument(sheet, kept), rest + carry, needed, isEdit);
  }

  /**
   * Show a link's model, or with no link the page's own.
   * @param {string} link @param {boolean} isPasted
   */
  function open(link, isPasted) {
    links.inTurn(async () => {
      try {
        const parameters = parametersOf(link);
        const [token, plane] = [parameters.get("parsed"), parameters.get("plane")];
        const parsed = token === null ? null : { token, parsed: checked(await unpack(token)) };
        if (link && !parameters.has("model")) throw new LinkError("The link holds no model.");
        const fields = link ? await unpack(parameters.get("model") ?? "") : given.fields;
        loadDocument(sheet, fields, limits);
        settings.asEigenvalues = plane ? plane === "eigenvalues" : given.asEigenvalues;
        // If the new model cannot be read, the old one's results must not stand beside it.
        [carried, shown] = [parsed, null];
        draw("", isPasted);
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        if (isPasted) return draw(`${error.message} The model is as it was.`);
        loadDocument(sheet, given.fields, limits);
        [carried, shown] = [null, null];
        draw(`${error.message} This page shows its own model instead.`, false);
      }
    });
  }

  function answer() {
    const messages = outbox.unacknowledged();
    if (!messages.length) return;
    const notes = messages.map(([, to, text]) => apply(sheet, to, text, limits));
    acknowledged = outbox.lastNumber();
    outbox.acknowledge(acknowledged);
    draw(notes.join(" "));
  }

  // A message is answered only once its sender has noted its number.
  outbox.connect(
    () => queueMicrotask(answer),
    () => {},
  );
  if (ownsAddress) addEventListener("hashchange", () => open(location.hash, false));
  open(ownsAddress ? location.hash : "", false);
}
