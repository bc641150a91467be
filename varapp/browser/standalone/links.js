// What follows the # of a live page's address: the app's own model token, and a few parameters.
// varlib/formats/saved.py defines the token. `parsed` is packed in the same way.

/** Thrown for a link that cannot be used. Its message is for the user. */
export class LinkError extends Error {}

const VERSION = "1";
const MAX_BYTES = 100_000;
const DAMAGED = "The link is damaged or cut short. Ask for it again, and copy all of it.";
const TOO_LARGE = `The link is past the limit of ${MAX_BYTES / 1000} kB.`;

/** @param {unknown} value */
export async function pack(value) {
  const stream = new Blob([JSON.stringify(value)]).stream();
  const packed = new Response(stream.pipeThrough(new CompressionStream("deflate")));
  const bytes = [...new Uint8Array(await packed.arrayBuffer())];
  const base64 = btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""));
  return `${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** @param {string} token @returns {Promise<any>} */
export async function unpack(token) {
  if (token.length > MAX_BYTES) throw new LinkError(TOO_LARGE);
  const [, version, packed] = /^(\d{1,9})\.([\w-]+)$/.exec(token) ?? [];
  if (version && version !== VERSION) {
    throw new LinkError(
      `The link has format version ${version}, and this page reads version ${VERSION}.`,
    );
  }
  const chunks = [];
  try {
    const text = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
    const stream = new Blob([Uint8Array.from(text, (letter) => letter.charCodeAt(0))]).stream();
    const reader = stream.pipeThrough(new DecompressionStream("deflate")).getReader();
    for (let size = 0; size <= MAX_BYTES; ) {
      const { value } = await reader.read();
      if (!value) return JSON.parse(await new Blob(chunks).text());
      chunks.push(value);
      size += value.length;
    }
    await reader.cancel();
  } catch {
    throw new LinkError(DAMAGED);
  }
  throw new LinkError(TOO_LARGE);
}

/**
 * The parameters of a fragment, or of a whole link to a live page or to the app.
 * @param {string} link
 */
export function parametersOf(link) {
  const tail = link.trim().replace(/^.*[#?](?=model=|\d+\.|[\w.]+=.*&model=)|^#/s, "");
  return new URLSearchParams(tail.replace(/^(?![\w.]+=)/, "model="));
}

/** @param {unknown} isValid @param {string} what */
export function check(isValid, what) {
  if (!isValid) throw new LinkError(`The link is damaged: ${what}. Ask for it again.`);
}

/** @param {unknown} value */
export const isObject = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value);
