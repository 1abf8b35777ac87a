// What the messages of a diagram carry, and the words by which a glue file names them.
import { isScalar, type DataType, type Structure } from "../machine/types.js";
import { failOnAny } from "../text/diagnostics.js";
import type { Word } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { MOST_BYTES } from "./formats/hmsc-types.js";
import type { Hmsc } from "./hmsc.js";
import { isPassing } from "./msc.js";
import { wordFor, wordsFor } from "./spelling.js";

/** What a glue file or an `.hmsc` file says of messages, by their words. */
export interface Typing {
  readonly data: ReadonlyMap<string, DataType>;
  readonly control: readonly Word[];
}

export const NO_VALUE: Structure = { kind: "record", name: "nothing", fields: [] };

export function labelsOf({ nodes }: Hmsc): Set<string> {
  return new Set(nodes.flatMap(({ msc }) => msc.events.filter(isPassing).map(({ name }) => name)));
}

/** A list of parameters, and the tag that a repair may have put behind it. */
const PARAMETERS = /^([^()]*)\(([^()]+)\)( \([^()]*\))?$/;

/**
 * `write(addr, value)` is `write`, unless another label begins so too. Of several diagrams, each may have one such
 * label, if they differ only in stating types or in having no list: `set(on)` is never taken for `set(off)`.
 */
export function signalWords(...diagrams: Iterable<string>[]): Map<string, string> {
  const headOf = (label: string): string => wordFor(/^[^(]*[\p{L}\p{N}]\s*(?=\()/u.exec(label)?.[0] ?? label);
  const lists = diagrams.map((labels) => [...new Set(labels)]);
  const all = [...new Set(lists.flat())];
  const valued = all.filter((label) => label.includes("(") && !statedType(label, ""));
  const shared = new Set([...lists, valued].flatMap((labels) => repeatedIn(labels.map(headOf))));

  const keyOf = (label: string): string => (shared.has(headOf(label)) ? label : headOf(label));
  const unclear = new Set(repeatedIn([...new Set(all.map(keyOf))].map(untypedWord)));
  const words = wordsFor(all.map(keyOf), (key) =>
    unclear.has(untypedWord(key)) ? wordFor(key) : untypedWord(key),
  );
  return new Map(all.map((label) => [label, words.get(keyOf(label))!]));
}

export function untypedWord(label: string): string {
  return wordFor(statedType(label, "") ? label.replace(PARAMETERS, "$1$3") : label);
}

function repeatedIn(words: readonly string[]): string[] {
  const seen = new Set<string>();
  return words.filter((word) => seen.has(word) || !seen.add(word));
}

/** The record of a label such as `write(addr: u16, body: bytes 8)`. Undefined unless every parameter has one of our types. */
export function statedType(label: string, name: string): Structure | undefined {
  const list = PARAMETERS.exec(label)?.[2];
  const fields = (list?.split(",") ?? []).map((parameter): Structure["fields"][number] | undefined => {
    const [, name, type = "", most] =
      /^([\p{L}_][\p{L}\p{N}_]*) ?: ?(\w+)(?: (\d+))?$/u.exec(parameter.trim()) ?? [];
    if (name === undefined) return undefined;
    if (most === undefined) return isScalar(type) ? { name, type } : undefined;

    const fits = type === "bytes" && Number(most) >= 1 && Number(most) <= MOST_BYTES;
    return fits ? { name, type: { kind: "bytes", most: Number(most) } } : undefined;
  });
  const isWhole =
    fields.every((field) => field !== undefined) &&
    new Set(fields.map((field) => field.name)).size === fields.length;
  return isWhole && fields.length > 0 ? { kind: "record", name, fields } : undefined;
}

/** A misspelt name would leave its message as it was, in silence. */
export function expectControlSignals({ data, control }: Typing, words: ReadonlySet<string>): void {
  failOnAny(
    control.flatMap(({ text, span }) => {
      if (data.has(text)) return { span, message: `'${text}' is declared as data too` };
      const hint = didYouMean(text, words) ?? `the messages are ${[...words].slice(0, 20).join(", ")}`;
      return words.has(text) ? [] : { span, message: `no message is called '${text}'`, hint };
    }),
  );
}
