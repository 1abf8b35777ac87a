// Reads the `map` statements of an `.hmsc` file, with their constants. What they name is checked with the channels.
import type { Problem } from "../../text/diagnostics.js";
import { textOf, type Word } from "../../text/source.js";
import type { Constant, Mapping, Part } from "../glue.js";
import type { Outline } from "./hmsc-blocks.js";
import { declarationsOf } from "./hmsc-names.js";
import type { Statement } from "./hmsc-statements.js";
import { MOST_BYTES } from "./hmsc-types.js";

const WHOLE = /^-?(?:\d+|0x[\da-f]+|0b[01]+)$/i;
const FRACTION = /^-?\d+\.\d+(?:e[+-]?\d+)?$/i;
const LONGEST_NUMBER = 400;

const ESCAPES = new Map([
  ["\\n", 10],
  ["\\r", 13],
  ["\\t", 9],
  ["\\0", 0],
  ['\\"', 34],
  ["\\\\", 92],
]);

export function readMaps(outline: Outline, problems: Problem[]): Mapping[] {
  return declarationsOf(outline, "map").flatMap((statement) => {
    const mapping = readMap(statement);
    if (isProblem(mapping)) problems.push(mapping);
    return isProblem(mapping) ? [] : mapping;
  });
}

function isProblem(result: Mapping | Constant | Problem): result is Problem {
  return typeof result === "object" && "message" in result;
}

function readMap({ span, sources, target, manner }: Statement & { readonly kind: "map" }): Mapping | Problem {
  if (manner?.kind === "by") {
    const constant = sources.find(isConstant)?.signal;
    if (constant === undefined) return { kind: "hook", span, sources, target, hook: manner.word };
    return {
      span: constant.span,
      message: "a hook is given signals, not constants",
      hint: "write it into the hook",
    };
  }

  const [source, second] = sources as [Part, Part?];
  if (second) {
    const hint = "end the line in 'by NAME' for a hook that combines them, or write a 'map' for each";
    return { span: second.signal.span, message: "only a hook takes several sources", hint };
  }

  if (!isConstant(source)) {
    if (manner?.kind !== "upon") return { kind: "copy", span, source, target, order: manner?.kind };
    const hint = "a constant is true, false, a number, or a text in double quotes";
    return { span: source.signal.span, message: "only a constant is made 'upon' a signal", hint };
  }

  if (manner && manner.kind !== "upon")
    return {
      span: manner.word.span,
      message: "a constant has no byte order",
      hint: `remove '${manner.kind}'`,
    };
  const value = readConstant(source.signal);
  return isProblem(value) ? value : { kind: "constant", span, value, target, upon: manner?.word };
}

function isConstant({ signal, field }: Part): boolean {
  return field === undefined && (WHOLE.test(signal.text) || /^(?:true$|false$|["-]|\d+\.)/.test(signal.text));
}

function readConstant(word: Word): Constant | Problem {
  const { text, span } = word;
  if (text === "true" || text === "false") return text === "true";
  if (text.startsWith('"')) return readText(word);
  if (text.length > LONGEST_NUMBER)
    return { span, message: `a number has at most ${LONGEST_NUMBER} characters` };

  if (WHOLE.test(text)) return text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text);
  if (!FRACTION.test(text))
    return {
      span,
      message: `'${text}' is not a number`,
      hint: "numbers are written as -3, 0x1f, 0b101, 1.5 or 2.0e-3",
    };
  return Number.isFinite(Number(text))
    ? Number(text)
    : { span, message: `${text} is too large for any type` };
}

function readText({ text, span }: Word): Uint8Array | Problem {
  const tooLong = { span, message: `a text has at most ${MOST_BYTES.toLocaleString("en")} bytes` };
  const encoder = new TextEncoder();
  const bytes: number[] = [];

  for (const { 0: piece, index } of text.slice(1, -1).matchAll(/\\x[\da-fA-F]{2}|\\?./gsu)) {
    const escaped = /^\\x../.test(piece) ? parseInt(piece.slice(2), 16) : ESCAPES.get(piece);
    if (escaped === undefined && piece.startsWith("\\")) {
      const place = { ...span, start: span.start + 1 + index, end: span.start + 1 + index + piece.length };
      const hint = `the escapes are ${[...ESCAPES.keys()].join(" ")} and \\x with two hexadecimal digits`;
      return { span: place, message: `unknown escape '${textOf(place)}'`, hint };
    }

    bytes.push(...(escaped === undefined ? encoder.encode(piece) : [escaped]));
    if (bytes.length > MOST_BYTES) return tooLong;
  }
  return Uint8Array.from(bytes);
}
