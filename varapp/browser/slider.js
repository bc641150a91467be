// A slider that previews as it moves, and can play through its range.

import { html, set, write } from "./dom.js";
import { KEY_PAUSE } from "./gestures.js";
import * as live from "./live.js";
import { formatNumber, roundTo } from "./numbers.js";

/**
 * @typedef {object} Parameter
 * @property {string} address Empty while the page is out of date.
 * @property {string} name
 * @property {number} value
 * @property {number} low
 * @property {number} high
 * @property {number} step
 */

const PLAY_MILLISECONDS = 7000;

/** @param {Parameter} parameter @param {number} acknowledged */
export function valueNow(parameter, acknowledged) {
  return live.frameAfter(acknowledged)?.values[parameter.address] ?? parameter.value;
}

/** The first and the last step within the range. @param {Parameter} parameter */
export function ends({ low, high, step }) {
  return [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)].map((k) =>
    roundTo(k * step, step),
  );
}

/** @param {HTMLElement} host @returns {import("./dom.js").Component} */
export function slider(host) {
  /** @type {{parameter: Parameter, canPlay: boolean, acknowledged: number}} */
  let data;
  let isPressed = false;
  let playing = 0;
  const input = html("input", { type: "range" });
  const [name, shown] = [html("b"), html("span")];
  const button = html("button", { type: "button" }, "Play");
  host.append(html("div", {}, name, shown), input, button);

  function stop() {
    cancelAnimationFrame(playing);
    playing = 0;
    write(button, "Play");
  }

  /** Played to the end, it goes back to where it was. Paused, it stays. */
  function play() {
    const [[low, high], begun] = [ends(data.parameter), performance.now()];
    const advance = () => {
      const share = (performance.now() - begun) / PLAY_MILLISECONDS;
      if (playing && live.frameAfter(data.acknowledged)?.kind !== "play") return stop();
      if (share > 1) {
        stop();
        return live.cancel();
      }
      const value = roundTo(low + share * (high - low), data.parameter.step);
      live.moveSliders({ [data.parameter.address]: value }, true);
      playing = requestAnimationFrame(advance);
    };
    write(button, "Pause");
    advance();
  }

  function onButton() {
    if (!playing) return play();
    stop();
    live.release();
  }

  function letGo() {
    if (isPressed) live.release();
    isPressed = false;
  }

  function draw() {
    const value = valueNow(data.parameter, data.acknowledged);
    if (Number(input.value) !== value) input.value = String(value);
    const text = formatNumber(value, roundTo(value, data.parameter.step) === value ? 14 : 6);
    write(shown, ` ${Number(text.replaceAll("−", "-")) === value ? "=" : "≈"} ${text}`);
  }

  button.addEventListener("click", onButton);
  input.addEventListener("pointerdown", () => {
    isPressed = true;
    live.startGesture();
  });
  input.addEventListener("input", () => {
    live.moveSliders({ [data.parameter.address]: Number(input.value) });
    if (!isPressed) live.release(KEY_PAUSE);
  });
  const listening = new AbortController();
  // Touch events, as browsers cancel the pointer once the slider takes over the gesture.
  for (const type of ["mouseup", "touchend", "touchcancel"])
    addEventListener(type, letGo, listening);
  const unwatch = live.watch(draw);

  return {
    update(given) {
      data = given;
      const { address, step } = data.parameter;
      const [min, max] = ends(data.parameter);
      set(input, {
        min,
        max,
        step,
        "aria-label": data.parameter.name,
        disabled: address ? null : "",
      });
      button.hidden = !(data.canPlay && address);
      write(name, data.parameter.name);
      draw();
    },
    remove() {
      unwatch();
      listening.abort();
      if (playing) live.cancel();
      stop();
    },
  };
}
