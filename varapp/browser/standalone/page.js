// A live page: the explorer with no server. It answers the components' messages itself.

import { html, write } from "../dom.js";
import { build } from "../maths/matrices.js";
import * as outbox from "../outbox.js";
import { apply, editor } from "./editor.js";
import { LinkError, pack, parametersOf, unpack } from "./links.js";
import { addressOf, checked } from "./parsed.js";
import { read } from "./reading.js";
import { sliders } from "./region_view.js";
import { results } from "./results.js";
import { sharing } from "./sharing.js";
import { loadDocument, namesOf, toDocument } from "./sheet.js";

/** @typedef {import("./parsed.js").Parsed} Parsed */
/**
 * @typedef {object} Given What varapp/exports/live_page.py puts in the file.
 * @property {object} fields Of the saved model.
 * @property {Parsed} parsed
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

/** A string is a part. The first item of a list is the class of the box that holds the rest. */
const LAYOUT = [
  ["editor", "sliders", "grid"],
  [
    "results",
    "verdict",
    [
      "pictures",
      "map",
      "circle",
      ["beside", "path", "autocorrelations", "equation", "determinant"],
    ],
    ...["conditions", "table", "autocovariances", "share"],
  ],
];

/**
 * An element for every part. Those that are not wanted are left out of the page.
 * @param {HTMLElement} page @param {string[]} wanted
 */
function layOut(page, wanted) {
  /** @type {Record<string, HTMLElement>} */
  const places = {};
  /** @param {any} item @returns {HTMLElement[]} */
  const boxes = (item) => {
    if (typeof item === "string") {
      places[item] = html("section", { class: item });
      return wanted.includes(item) ? [places[item]] : [];
    }
    const children = item.slice(1).flatMap(boxes);
    return children.length ? [html("div", { class: item[0] }, ...children)] : [];
  };
  page.append(html("div", { class: "columns" }, ...LAYOUT.flatMap(boxes)));
  return places;
}

/** Inside someone else's document, a shadow root keeps each one's styles from the other. @param {HTMLElement} host @param {Given} given */
function attach(host, { isWholePage, style }) {
  const page = html("div", { class: isWholePage ? "live-page whole" : "live-page" });
  host.replaceChildren();
  (isWholePage ? host : host.attachShadow({ mode: "open" })).append(html("style", {}, style), page);
  // Notebooks and slides have keys of their own, which would take the arrows and the digits.
  host.dataset.lmSuppressShortcuts = "true";
  for (const type of ["keydown", "keypress"])
    host.addEventListener(type, (event) => event.stopPropagation());
  return page;
}

/** @param {HTMLElement} host @param {Given} given */
export async function start(host, given) {
  const { limits } = given;
  const ownsAddress = given.isWholePage && host === document.querySelector("[data-live-page]");
  const page = attach(host, given);
  const notice = page.appendChild(html("p", { class: "notice", role: "alert" }));
  const places = layOut(page, given.parts);
  if (given.isWholePage)
    page.querySelector(".editor:has(.grid)")?.prepend(html("h1", {}, "VAR Explorer"));
  /** @type {import("./sheet.js").Sheet} */
  const sheet = {
    size: { m: 1, p: 0, q: 0 },
    cells: new Map(),
    names: [],
    sliders: new Map(),
    negated: [],
  };
  const settings = { asEigenvalues: given.asEigenvalues };
  /** What came parsed in the link, and goes on in it. @type {{token: string, parsed: Parsed} | null} */
  let carried = null;
  /** @type {import("./results.js").Shown | null} */
  let shown = null;
  let [acknowledged, linked] = [outbox.lastAcknowledged(), ""];
  /** Packing is asynchronous, and links must be read and written in order. */
  let queue = Promise.resolve();

  const showEditor = editor(places.grid);
  const showSliders = sliders(places.sliders);
  const showResults = results(page, places, settings, () => draw(""));
  const showLink = sharing(places.share, limits, (link) => open(link, true));

  /** @param {string} note @param {boolean} isEdit Whether it is a step that Back undoes. */
  function draw(note, isEdit = true) {
    const known = [...(carried ? [carried.parsed] : []), given.parsed];
    const reading = read(sheet, known, limits);
    const fields = toDocument(
      sheet,
      reading.model ? reading.letters : [...sheet.sliders.keys()].slice(0, limits.letters),
    );
    if (reading.model) {
      const { m } = sheet.size;
      const key = JSON.stringify([fields.ar, sheet.negated.includes("ar")]);
      const symbols = known
        .flatMap((x) => Object.entries(x.symbols))
        .map(([x, parts]) => [addressOf(x), parts]);
      shown = {
        model: {
          ...reading.model,
          lags: given.lags,
          draws: build(given.periods, m, (t, i) => given.draws[t * m + i]),
        },
        isCurrent: true,
        version: JSON.stringify([fields, carried?.token]),
        styles: given.styles.slice(0, m).map((style, i) => ({ ...style, name: namesOf(sheet)[i] })),
        parameters: reading.parameters,
        algebra:
          known.map((x) => x.algebra).find((x) => key === JSON.stringify([x?.ar, x?.isNegated])) ??
          null,
        symbols: Object.fromEntries(symbols),
      };
    } else if (shown) shown = { ...shown, isCurrent: false };
    // Results for another model must not stand beside a link's own cells.
    const isBlank = !reading.model && (!shown || !isEdit || page.matches(".blank"));
    page.classList.toggle("blank", isBlank);
    page.classList.toggle("out-of-date", !reading.model);
    const [fault] = reading.faults.values();
    const state = isBlank
      ? "There are no results until that is corrected. For a model with letters or formulas, the app's Share gives a longer link that works here."
      : "Out of date: the results are for the last model that could be read.";
    const cause = places.grid.isConnected && !isBlank ? "" : `${fault} `;
    write(notice, [note, fault ? cause + state : ""].filter(Boolean).join(" "));
    showEditor(sheet, reading, acknowledged);
    showSliders(
      reading.parameters.filter(({ address }) => !reading.faults.has(address)),
      acknowledged,
    );
    if (shown) showResults(shown, acknowledged);
    const plane =
      settings.asEigenvalues === given.asEigenvalues
        ? ""
        : `&plane=${settings.asEigenvalues ? "eigenvalues" : "roots"}`;
    const rest = plane + (carried ? `&parsed=${carried.token}` : "");
    queue = queue.then(async () => record(fields, (await pack(fields)) + rest, isEdit));
  }

  /** @param {object} fields @param {string} fragment @param {boolean} isEdit */
  function record(fields, fragment, isEdit) {
    const hasAddress = ownsAddress && /^(https?|file):/.test(location.href);
    showLink(
      fields,
      hasAddress ? `${location.href.split("#")[0]}#${fragment}` : fragment,
      hasAddress,
    );
    try {
      if (hasAddress && isEdit && fragment !== linked) history.pushState(null, "", `#${fragment}`);
    } catch (error) {
      // A sandboxed frame may forbid it, and a browser may limit how often it is done.
      console.warn(error);
    }
    linked = fragment;
  }

  /** Show a link's model, or with no link the page's own. @param {string} link @param {boolean} isPasted */
  function open(link, isPasted) {
    queue = queue.then(async () => {
      try {
        const parameters = parametersOf(link);
        const token = parameters.get("parsed");
        const parsed = token === null ? null : { token, parsed: checked(await unpack(token)) };
        loadDocument(
          sheet,
          link ? await unpack(parameters.get("model") ?? "") : given.fields,
          limits,
        );
        const plane = parameters.get("plane");
        [carried, settings.asEigenvalues] = [
          parsed,
          plane ? plane === "eigenvalues" : given.asEigenvalues,
        ];
        if (isPasted) page.classList.add("blank");
        draw("", isPasted);
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        if (isPasted) return draw(`${error.message} The model is as it was.`);
        loadDocument(sheet, given.fields, limits);
        carried = null;
        draw(`${error.message} This page shows its own model instead.`, false);
      }
    });
  }

  // A message is answered only once its sender has noted its number.
  outbox.connect(
    () =>
      queueMicrotask(() => {
        const messages = outbox.unacknowledged();
        if (!messages.length) return;
        const notes = messages.map(([, address, text]) => apply(sheet, address, text, limits));
        acknowledged = outbox.lastNumber();
        outbox.acknowledge(acknowledged);
        draw(notes.filter(Boolean).join(" "));
      }),
    () => {},
  );
  if (ownsAddress) addEventListener("hashchange", () => open(location.hash, false));
  open(ownsAddress ? location.hash : "", false);
}
