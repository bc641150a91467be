// A Plotly chart that stays mounted, as updating one is far quicker than making it anew.

import { html, set } from "./dom.js";
import * as outbox from "./outbox.js";

/** @typedef {{data: object[], layout: any}} Figure */

const PATIENCE = 20_000;
const [LARGEST_TITLE, SMALLEST_TITLE] = [15, 10];
const RULE = "rgba(138, 143, 152, 0.25)";
const CORNERS = "M0 0h9v2H2v7H0zM24 0v9h-2V2h-7V0zM0 24v-9h2v7h7v2zM24 24h-9v-2h7v-7h2z";
const ruler = /** @type {CanvasRenderingContext2D} */ (html("canvas").getContext("2d"));

/** @type {Promise<any> | undefined} */
let arrival;

/** Streamlit's own copy, which it fetches for a hidden chart. Without it, Streamlit draws them all. */
function plotly() {
  arrival ??= new Promise((resolve) => {
    const giveUp = setTimeout(() => outbox.send({ "plain-charts": "" }), PATIENCE);
    const look = () => {
      const { Plotly } = /** @type {any} */ (globalThis);
      if (!Plotly) return void setTimeout(look, 20);
      clearTimeout(giveUp);
      resolve(Plotly);
    };
    look();
  });
  return arrival;
}

/**
 * Panels' titles go on two lines, and then shrink, and then the chart grows, until none overlap.
 * @param {any} layout @param {number} width @param {string} family
 */
function fitted(layout, width, family) {
  const { leastWidth, mostWidth, columns } = layout.meta;
  const wide = Math.max(Math.min(width, mostWidth ?? width), leastWidth);
  if (!columns) return { width: wide };
  const margins = layout.margin.l + layout.margin.r;
  ruler.font = `100px ${family}`;
  /** In font sizes. @param {string} field */
  const longest = (field) => {
    const lines = layout.annotations.flatMap((/** @type {any} */ a) => a[field].split("<br>"));
    const plain = lines.map((/** @type {string} */ line) => line.replace(/<\/?b>/g, ""));
    return Math.max(...plain.map((/** @type {string} */ x) => ruler.measureText(x).width)) / 96;
  };
  const room = (wide - margins) / columns;
  const field = longest("text") * LARGEST_TITLE <= room ? "text" : "name";
  const size = Math.max(SMALLEST_TITLE, Math.min(LARGEST_TITLE, room / longest(field)));
  return {
    width: Math.max(wide, Math.ceil(margins + columns * size * longest(field) - 0.01)),
    annotations: layout.annotations.map((/** @type {any} */ title) => {
      return { ...title, text: title[field], font: { size } };
    }),
  };
}

/** @param {HTMLElement} host */
function themeOf(host) {
  const style = getComputedStyle(host);
  const paper = style.getPropertyValue("--st-background-color");
  const axis = { gridcolor: RULE, linecolor: RULE };
  return {
    font: { color: style.color, family: style.fontFamily },
    paper_bgcolor: paper,
    plot_bgcolor: paper,
    xaxis: { ...axis, showgrid: false, zeroline: false },
    yaxis: axis,
    modebar: { bgcolor: paper },
  };
}

/** @param {HTMLElement} host @returns {import("./parts.js").Part} */
export function chart(host) {
  const plot = html("div", { role: "img" });
  const hint = html("p", { hidden: "" }, "Scroll sideways for the rest →");
  host.append(hint, html("div", { class: "scroller" }, plot));
  const fullScreen = {
    name: "Full screen",
    icon: { width: 24, height: 24, path: CORNERS },
    click: () =>
      document.fullscreenElement ? document.exitFullscreen() : host.requestFullscreen(),
  };
  const buttons = ["toImage", "zoom2d", "pan2d", "resetScale2d"];
  const modeBarButtons = [document.fullscreenEnabled ? [...buttons, fullScreen] : buttons];
  /** @type {Figure | null} */
  let figure = null;
  let width = 0;

  async function draw() {
    const Plotly = await plotly();
    if (!figure || !width) return;
    const theme = themeOf(host);
    const layout = { ...figure.layout, ...fitted(figure.layout, width, theme.font.family) };
    if (document.fullscreenElement === host) layout.height = host.clientHeight;
    hint.hidden = layout.width <= width;
    const config = { displaylogo: false, modeBarButtons };
    await Plotly.react(plot, figure.data, { ...layout, template: { layout: theme } }, config);
  }

  const sizes = new ResizeObserver(([{ contentRect }]) => {
    if (Math.floor(contentRect.width) === width) return;
    width = Math.floor(contentRect.width);
    draw();
  });
  sizes.observe(host);
  return {
    /** @param {{figure: Figure, description: string}} data */
    update(data) {
      figure = data.figure;
      set(plot, { "aria-label": data.description });
      plot.style.minHeight = `${figure.layout.height}px`;
      draw();
    },
    remove() {
      figure = null;
      sizes.disconnect();
      plotly().then((Plotly) => Plotly.purge(plot));
    },
  };
}
