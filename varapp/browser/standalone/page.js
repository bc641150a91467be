// A live page: the explorer with no server. It answers the components' messages itself.

import { html, write } from "../dom.js";
import { PARTS } from "../maths/frames.js";
import { build } from "../maths/matrices.js";
import * as outbox from "../outbox.js";
import { address } from "./address.js";
import { apply, editor } from "./editor.js";
import { attach, layOut } from "./layout.js";
import { LinkError, parametersOf, unpack } from "./links.js";
import { addressOf, checked } from "./parsed.js";
import { aligned, defaultLabel, linkedPin, pinControls, readPin, tidyLabel } from "./pin.js";
import { read } from "./reading.js";
import { sliders } from "./region_view.js";
import { results } from "./results.js";
import { sharing } from "./sharing.js";
import { emptySheet, loadDocument, namesOf, toDocument } from "./sheet.js";

/** @typedef {import("./parsed.js").Parsed} Parsed */
/**
 * @typedef {object} Given What varapp/exports/live_page.py puts in the file.
 * @property {Record<string, unknown>} fields Of the saved model.
 * @property {Parsed} parsed
 * @property {string} caution That the rounding of its own Φ decides the verdict, if it does.
 * @property {string[]} parts
 * @property {boolean} asEigenvalues
 * @property {boolean} hasSpectrum
 * @property {import("./pin.js").Pin | null} pin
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

/** @param {NonNullable<import("./reading.js").Reading["model"]>} model @param {Given} given */
function withDraws(model, { periods, draws, lags }) {
  const m = model.sigma.length;
  return {
    ...model,
    lags,
    hasSpectrum: false,
    draws: build(periods, m, (t, i) => draws[t * m + i]),
  };
}

/**
 * @param {import("./sheet.js").Sheet} sheet @param {import("./reading.js").Reading} reading
 * @param {Parsed[]} known @param {Given} given @returns {import("./results.js").Shown | null}
 */
function toShow(sheet, { model, letters, parameters }, known, given) {
  if (!model) return null;
  const [{ m }, fields] = [sheet.size, toDocument(sheet, letters)];
  const [ar, ma] = PARTS.map((of) => {
    const cells = JSON.stringify([fields[of], sheet.negated.includes(of)]);
    const all = known.map((parsed) => (of === "ar" ? parsed.algebra : parsed.maAlgebra));
    return all.find((x) => cells === JSON.stringify([x?.ar, x?.isNegated])) ?? null;
  });
  const symbols = known.flatMap((parsed) => Object.entries(parsed.symbols));
  return {
    model: withDraws(model, given),
    isCurrent: true,
    version: JSON.stringify([fields, known.length]),
    styles: given.styles.slice(0, m).map((style, i) => ({ ...style, name: namesOf(sheet)[i] })),
    parameters,
    caution: JSON.stringify(fields.ar) === JSON.stringify(given.fields.ar) ? given.caution : "",
    algebra: { ar, ma },
    symbols: Object.fromEntries(symbols.map(([letter, parts]) => [addressOf(letter), parts])),
    pin: null,
  };
}

/**
 * The settings that differ from the page's own.
 * @param {import("./results.js").Settings} now @param {Given} given
 */
function settingsInLink({ asEigenvalues, hasSpectrum }, given) {
  const plane = `&plane=${asEigenvalues ? "eigenvalues" : "roots"}`;
  const beside = `&beside=${hasSpectrum ? "spectrum" : "path"}`;
  return (
    (asEigenvalues === given.asEigenvalues ? "" : plane) +
    (hasSpectrum === given.hasSpectrum ? "" : beside)
  );
}

/** @param {HTMLElement} host @param {Given} given */
export function start(host, given) {
  const { limits } = given;
  const ownsAddress = given.isWholePage && host === document.querySelector("[data-live-page]");
  const page = attach(host, given);
  const places = layOut(page, given.parts);
  const notice = page.appendChild(html("p", { class: "notice", role: "alert" }));
  const sheet = emptySheet();
  const settings = { asEigenvalues: given.asEigenvalues, hasSpectrum: given.hasSpectrum };
  let { pin } = given;
  /**
   * The pin that went into the editor, which keeps its label if it is swapped back.
   * @type {{key: string, label: string} | null}
   */
  let swapped = null;
  /**
   * What came parsed in the link, and goes on in it.
   * @type {{token: string, parsed: Parsed} | null}
   */
  let carried = null;
  /** @type {import("./results.js").Shown | null} */
  let shown = null;
  let acknowledged = outbox.lastAcknowledged();

  const showEditor = editor(places.grid);
  const showPin = pinControls(places.pin);
  const showSliders = sliders(places.sliders);
  const showResults = results(page, places, settings, () => draw(""));
  const links = address(
    ownsAddress,
    sharing(places.share, limits, (link) => open(link, true)),
  );

  const parsedNow = () => (carried ? [carried.parsed, given.parsed] : [given.parsed]);

  /**
   * Put the pin behind the results.
   * @param {ReturnType<typeof readPin> | null} pinned @returns {string} Why it is not, if so.
   */
  function overlay(pinned) {
    if (!shown) return "";
    const names = namesOf({ ...sheet, size: { ...sheet.size, m: shown.model.sigma.length } });
    const model = pinned && aligned(pinned, names);
    const [name, version] = [`Pinned: ${pin?.label}`, JSON.stringify([pin?.fields, names])];
    shown.pin = model && { name, version, model: withDraws(model, given) };
    if (!pinned || model) return "";
    const counts = `the pinned model has ${pinned.sheet.size.m} and this one has ${names.length}`;
    return `The two have different numbers of series: ${counts}. So the pin is not drawn.`;
  }

  /** @param {string} note @param {boolean} isEdit Whether it is a step that Back undoes. */
  function draw(note, isEdit = true) {
    const known = parsedNow();
    const reading = read(sheet, known, limits);
    const { model, faults, letters, parameters } = reading;
    shown = toShow(sheet, reading, known, given) ?? (shown && { ...shown, isCurrent: false });
    page.classList.toggle("blank", !shown);
    page.classList.toggle("out-of-date", !model);
    const [fault] = faults.values();
    const pinned = pin && readPin(pin.fields, known, limits);
    const mismatch = overlay(pinned);
    const words = [note, places.pin.isConnected ? "" : mismatch];
    showPin(pin, model !== null, mismatch);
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
    const carry = carried ? `&parsed=${carried.token}` : "";
    const needed = !carried && (reading.usesParsed || pinned?.usesParsed) ? given.parsed : null;
    links.record(
      toDocument(sheet, kept),
      pin,
      settingsInLink(settings, given) + carry,
      needed,
      isEdit,
    );
  }

  /**
   * Show a link's model, or with no link the page's own.
   * @param {string} link @param {boolean} isPasted
   */
  function open(link, isPasted) {
    links.inTurn(async () => {
      try {
        const parameters = parametersOf(link);
        const [token, plane, beside] = ["parsed", "plane", "beside"].map((x) => parameters.get(x));
        const parsed = token === null ? null : { token, parsed: checked(await unpack(token)) };
        if (link && !parameters.has("model")) throw new LinkError("The link holds no model.");
        const fields = link ? await unpack(parameters.get("model") ?? "") : given.fields;
        const known = parsed ? [parsed.parsed, given.parsed] : [given.parsed];
        const linked = link
          ? await linkedPin(parameters, known, limits)
          : { pin: given.pin, fault: "" };
        loadDocument(sheet, fields, limits);
        settings.hasSpectrum = beside ? beside === "spectrum" : given.hasSpectrum;
        settings.asEigenvalues = plane ? plane === "eigenvalues" : given.asEigenvalues;
        // If the new model cannot be read, the old one's results must not stand beside it.
        [carried, shown, pin] = [parsed, null, linked.pin];
        draw(linked.fault, isPasted);
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        if (isPasted) return draw(`${error.message} The model is as it was.`);
        loadDocument(sheet, given.fields, limits);
        [carried, shown, pin] = [null, null, given.pin];
        draw(`${error.message} This page shows its own model instead.`, false);
      }
    });
  }

  /** @param {string} address @param {string} text @returns {string} A note for the user. */
  function take(address, text) {
    if (!address.startsWith("pin")) return apply(sheet, address, text, limits);
    const { model, letters } = read(sheet, parsedNow(), limits);
    if (address === "pin-label") pin &&= { ...pin, label: tidyLabel(text) || pin.label };
    else if (text === "clear") pin = null;
    else if (model) {
      const fields = toDocument(sheet, letters);
      const label =
        JSON.stringify(fields) === swapped?.key ? swapped.label : defaultLabel(sheet, letters);
      if (text === "swap" && pin) {
        loadDocument(sheet, pin.fields, limits);
        const own = toDocument(sheet, read(sheet, parsedNow(), limits).letters);
        swapped = { key: JSON.stringify(own), label: pin.label };
      }
      pin = { fields, label };
    }
    return "";
  }

  function answer() {
    const messages = outbox.unacknowledged();
    if (!messages.length) return;
    const notes = messages.map(([, to, text]) => take(to, text));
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
