import { InputError } from "../errors.js";

// The scenario goes in the fragment, which a browser sends to no server.
const PREFIX = "#scenario=";
const MAX_LINK_BYTES = 48_000;

/** The fragment of a link that holds this text, in URL-safe base 64. */
export function fragmentOf(text: string): string {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_LINK_BYTES) {
    throw new InputError(
      `The scenario has ${bytes.length} bytes, and a link holds ${MAX_LINK_BYTES}: send it as a file.`,
    );
  }
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The text that a link's fragment holds, if it is one of ours. */
export function textOfFragment(fragment: string): string | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  if (base64.length > (4 * MAX_LINK_BYTES) / 3) {
    throw new InputError(`The link holds more than the limit of ${MAX_LINK_BYTES} bytes.`);
  }
  try {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new InputError("The link is damaged: check that all of it was copied.");
  }
}
