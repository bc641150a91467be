// Taking a model away from a live page, and bringing one in.

import { copy } from "../copy.js";
import { button, html } from "../dom.js";
import { download } from "../pictures/saving.js";
import { mount } from "./layout.js";

/**
 * @param {HTMLElement} host @param {import("./sheet.js").Limits} limits
 * @param {(link: string) => void} open
 */
export function sharing(host, limits, open) {
  let saved = {};
  const panel = host.appendChild(
    html("details", {}, html("summary", {}, "Share this model, or open another")),
  );
  const link = mount(panel, "copy", copy);
  const box = html("input", { type: "text", autocomplete: "off", spellcheck: false });
  box.addEventListener("change", () => box.value.trim() && open(box.value));
  const file = () =>
    new Blob([JSON.stringify({ format: "var-explorer-model", version: 1, ...saved })]);
  panel.append(
    html(
      "p",
      {},
      button({}, "Save the model", () => download(file(), "model.json")),
      " The full app opens the file, or the text above, from Paste or upload.",
    ),
    html("label", {}, "Paste a link from the app or from another live page", box),
    html(
      "p",
      { class: "aside" },
      "This page of VAR Explorer needs no network. It takes decimals and fractions, for up to " +
        `${limits.series} series with m·p and m·(q + 1) up to ${limits.state}.`,
    ),
  );

  /** @param {object} fields @param {string} text @param {boolean} isLink */
  return (fields, text, isLink) => {
    saved = fields;
    link.update({
      label: isLink ? "A link to this model" : "This model, as text",
      button: isLink ? "Copy the link" : "Copy the text",
      text,
    });
  };
}
