import { describe, expect, test } from "@jest/globals";
import { decode, LARGEST_FILE } from "../../src/text/decode.js";

const CLEAN = "agent Größe\nnode A\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("a file reads like a clean one", () => {
  test.each([
    ["with a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
    ["with Windows line ends", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
    ["with old Mac line ends", Buffer.from(CLEAN.replaceAll("\n", "\r"))],
    ["in UTF-16", utf16(`\uFEFF${CLEAN}`)],
    ["in big-endian UTF-16", utf16(`\uFEFF${CLEAN}`).swap16()],
    ["in UTF-16 without a mark", utf16(CLEAN)],
    ["in Windows-1252", Buffer.from(CLEAN, "latin1")],
    ["with decomposed accents", CLEAN.normalize("NFD")],
    ["with no-break spaces", CLEAN.replaceAll(" ", "\u00A0")],
    ["closed by Ctrl-Z", `${CLEAN}\x1A`],
  ])("%s", (_, content) => {
    expect(decode(content, "f").text).toBe(CLEAN);
  });
});

test.each([
  ["", "f:1:1: error: the file is empty"],
  [" \n\t\n", "f:1:1: error: the file is empty"],
  [Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0]), "f:1:1: error: this is a binary file, not text"],
  [Buffer.from([0x50, 0x4b, 3, 4, 20, 0, 6, 0, 8, 0, 0, 0, 0x9c, 0xe1]), "save each sheet as 'CSV UTF-8'"],
  [
    Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0, 0, 0]),
    "save each sheet as 'CSV UTF-8'",
  ],
  [new Uint8Array(LARGEST_FILE + 1), "f:1:1: error: the file is larger than 64 MiB"],
])("what is no text is refused (%#)", (content, message) => {
  expect(() => decode(content, "f")).toThrow(message);
});
