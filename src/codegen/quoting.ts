// Keeps the text of a specification text, wherever generated code shows it.
import { printable } from "../text/diagnostics.js";

const WIDTH = 100;
const LONGEST_STRING = 300;

/** One line that neither ends a comment early nor, by a backslash or a trigraph, carries it on. */
export function commentText(text: string): string {
  if (/^[\w ,.:-]*$/.test(text)) return text;
  return printable(text)
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")
    .replace(/\\(?= *$)/, "\\.")
    .replace(/^@/, "(at)");
}

export function wrap(text: string, indent: number): string[] {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    const line = lines.at(-1)!;
    if (line === "" || indent + line.length + word.length < WIDTH)
      lines[lines.length - 1] = `${line} ${word}`.trim();
    else lines.push(word);
  }
  return lines.map(commentText);
}

export function commentLines(text: string, indent = 0, marker = "//"): string {
  const prefix = `${" ".repeat(indent)}${marker} `;
  return wrap(text, prefix.length)
    .map((line) => prefix + line)
    .join("\n");
}

/** A C or C++ string literal in ASCII, short enough for every C99 compiler. */
export function cString(text: string): string {
  if (text.length <= LONGEST_STRING && /^[\w ,.:-]*$/.test(text)) return `"${text}"`;

  const shown = Array.from(printable(text)).slice(0, LONGEST_STRING).join("");
  const octal = (character: string): string =>
    Array.from(Buffer.from(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `"${shown.replace(/["\\?]/g, "\\$&").replace(/[^ -~]/gu, octal)}"`;
}

/** Code in a cell of a Markdown table. It begins and ends with no backtick. */
export function markdownCode(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = "`".repeat(longest + 1);
  return fence + printable(text).replaceAll("|", "\\|") + fence;
}

export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*[\]<|&~$@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");
}
