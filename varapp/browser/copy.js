// Text to take away, under a copy button that is always in sight.

import { html, write } from "./dom.js";

/** @param {HTMLElement} host @returns {import("./dom.js").Component} */
export function copy(host) {
  const [label, outcome] = [html("b"), html("span", { role: "status" })];
  const button = html("button", { type: "button" });
  const text = html("pre", { tabindex: 0 });
  host.append(html("div", {}, label, outcome, button), text);

  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent ?? "");
      write(outcome, "Copied.");
    } catch {
      // A server on a class's own network has no https, which navigator.clipboard needs.
      getSelection()?.selectAllChildren(text);
      write(outcome, document.execCommand("copy") ? "Copied." : "Selected: press Ctrl+C.");
    }
  });

  return {
    /**
     * Only the browser knows its own address.
     * @param {{label: string, button: string, text?: string, query?: string}} data
     */
    update(data) {
      write(label, data.label);
      write(button, data.button);
      write(text, data.text ?? `${location.origin}${location.pathname}?${data.query}`);
      write(outcome, "");
    },
  };
}
