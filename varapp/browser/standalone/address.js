// A live page's address. Each edit is a step in the browser's history, with the model after the #.

import { pack } from "./links.js";

/**
 * @param {boolean} isOwned False inside someone else's document, whose address is left alone.
 * @param {(fields: object, text: string, isLink: boolean) => void} showLink
 */
export function address(isOwned, showLink) {
  const hasLink = isOwned && /^(https?|file):/.test(location.href);
  let linked = "";
  let queue = Promise.resolve();

  /**
   * Packing is asynchronous, and links must be read and written in order.
   * @param {() => Promise<void>} step
   */
  function inTurn(step) {
    queue = queue.then(step).catch(reportError);
  }

  /**
   * @param {object} fields Of the saved model. @param {import("./pin.js").Pin | null} pin
   * @param {string} rest The link's other parameters.
   * @param {object | null} parsed What this page has, and another would need for the model.
   * @param {boolean} isEdit Whether it is a step that Back undoes.
   */
  function record(fields, pin, rest, parsed, isEdit) {
    inTurn(async () => {
      const pinned =
        pin && new URLSearchParams({ pin: await pack(pin.fields), pin_label: pin.label });
      const fragment = (await pack(fields)) + rest + (pinned ? `&${pinned}` : "");
      const whole = fragment + (parsed ? `&parsed=${await pack(parsed)}` : "");
      showLink(fields, hasLink ? `${location.href.split("#")[0]}#${whole}` : whole, hasLink);
      try {
        if (hasLink && isEdit && fragment !== linked) history.pushState(null, "", `#${fragment}`);
      } catch (error) {
        // A sandboxed frame may forbid it, and a browser may limit how often it is done.
        console.warn(error);
      }
      linked = fragment;
    });
  }

  return { inTurn, record };
}
