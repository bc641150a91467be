// A Plotly chart that stays mounted, as updating one is far quicker than making it anew.

import { html, set } from "../dom.js";
import { clamp } from "../numbers.js";
import * as outbox from "../outbox.js";
import { toggleFullScreen } from "../pictures/toolbar.js";

/** @typedef {{data: any[], layout: any}} Figure */

const LOAD_TIMEOUT = 20_000;
const OUT_OF_SIGHT_DELAY = 250;
const RULE = "rgba(138, 143, 152, 0.25)";
const CORNERS = "M0 0h9v2H2v7H0zM24 0v9h-2V2h-7V0zM0 24v-9h2v7h7v2zM24 24h-9v-2h7v-7h2z";

/** @type {Promise<any> | undefined} */
let arrival;

/**
 * Streamlit's own copy, which it fetches for a hidden chart. Without it, Streamlit draws them all.
 */
function plotly() {
  arrival ??= new Promise((resolve) => {
    const giveUp = setTimeout(() => outbox.send({ "plain-charts": "" }), LOAD_TIMEOUT);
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
 * Margins are fixed, for speed, so a legend that wraps must be given room.
 * @param {Figure} figure @param {number} width
 */
function marginsFor({ data, layout }, width) {
  const listed = layout.showlegend === false ? [] : data.filter((t) => t.showlegend !== false);
  const lengths = listed.map((trace) => 50 + 7 * (trace.name?.length ?? 0));
  const room = width - layout.margin.l - layout.margin.r;
  const across = Math.max(1, Math.floor(room / Math.max(...lengths)));
  const rows = lengths.reduce((a, b) => a + b, 0) <= room ? 1 : Math.ceil(listed.length / across);
  return { ...layout.margin, t: Math.max(layout.margin.t, 5 + 29 * rows) };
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

/** @param {HTMLElement} host @returns {import("../dom.js").Component} */
export function chart(host) {
  const plot = html("div", { role: "img" });
  const hint = html("p", { hidden: "" }, "Scroll sideways for the rest →");
  host.append(hint, html("div", { class: "scroller" }, plot));
  const fullScreen = {
    name: "Full screen",
    icon: { width: 24, height: 24, path: CORNERS },
    click: () => toggleFullScreen(host),
  };
  const buttons = ["toImage", "zoom2d", "pan2d", "resetScale2d"];
  const modeBarButtons = [document.fullscreenEnabled ? [...buttons, fullScreen] : buttons];
  /** @type {Figure | null} */
  let figure = null;
  let [width, timer, isInSight] = [0, 0, true];

  async function draw() {
    const Plotly = await plotly();
    if (!figure || !width) return;
    const theme = themeOf(host);
    const { minWidth, maxWidth } = figure.layout.meta;
    const layout = { ...figure.layout, width: clamp(width, minWidth, maxWidth ?? Infinity) };
    if (document.fullscreenElement === host) Object.assign(layout, { width, height: innerHeight });
    layout.margin = marginsFor(figure, layout.width);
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
  const sight = new IntersectionObserver((changes) => {
    isInSight = changes[changes.length - 1].isIntersecting;
  });
  sight.observe(host);
  return {
    /** @param {{figure: Figure, description: string}} data */
    update(data) {
      figure = data.figure;
      set(plot, { "aria-label": data.description });
      plot.style.minHeight = `${figure.layout.height}px`;
      // Redraw the visible charts first.
      clearTimeout(timer);
      if (isInSight) draw();
      else timer = setTimeout(draw, OUT_OF_SIGHT_DELAY);
    },
    remove() {
      figure = null;
      sizes.disconnect();
      sight.disconnect();
      plotly().then((Plotly) => Plotly.purge(plot));
    },
  };
}
