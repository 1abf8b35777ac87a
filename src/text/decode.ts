// Turns a file, however it was saved, into the clean text that every reader takes.
import { fail } from "./diagnostics.js";
import { startOf, type Source } from "./source.js";

export const LARGEST_FILE = 64 * 2 ** 20;

/** Bytes 0x80 to 0x9F of Windows-1252. Some Node versions decode that encoding as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

/** How a zip archive begins, as .xlsx and .ods are, and how an .xls file does. */
const WORKBOOK = /^(?:PK|\u00D0\u00CF)/;

export function decode(content: string | Uint8Array, name: string): Source {
  const source = decodePossiblyEmpty(content, name);
  if (source.text.trim() === "") fail(startOf(source), "the file is empty");
  return source;
}

export function decodePossiblyEmpty(content: string | Uint8Array, name: string): Source {
  const nowhere = startOf({ name, text: "" });
  if (content.length > LARGEST_FILE) fail(nowhere, `the file is larger than ${LARGEST_FILE / 2 ** 20} MiB`);

  const text = (typeof content === "string" ? content : decodeBytes(content))
    .replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, "\n")
    .replace(/[\u00A0\u2000-\u200A\u202F\u3000\f\v]/g, " ")
    .replace(/[\uFEFF\u200B]/g, "")
    .normalize("NFC");

  // DOS editors close a file with Ctrl-Z.
  const source = { name, text: text.endsWith("\x1A") ? text.slice(0, -1) : text };
  if (source.text.includes("\0")) {
    const hint = WORKBOOK.test(source.text)
      ? "if it is a workbook, save each sheet as 'CSV UTF-8'"
      : undefined;
    fail(nowhere, "this is a binary file, not text", hint);
  }
  return source;
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide !== undefined) return new TextDecoder(wide).decode(bytes);

  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return Buffer.from(bytes)
      .toString("latin1")
      .replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  }
}

/** By the byte-order mark or, without one, by the zero that accompanies each ASCII character. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";

  const head = bytes.subarray(0, 512);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 4 && even < odd / 8) return "utf-16le";
  if (even > head.length / 4 && odd < even / 8) return "utf-16be";
  return undefined;
}
