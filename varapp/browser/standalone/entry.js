// The script in a live page. It starts every explorer in the document that has not started yet.

import { link } from "../link.js";

for (const host of document.querySelectorAll("[data-live-page='waiting']")) {
  host.setAttribute("data-live-page", "started");
  const { sources, ...given } = JSON.parse(host.querySelector("script")?.textContent ?? "");
  link(sources, "standalone/page.js").then(({ start }) => start(host, given));
}
