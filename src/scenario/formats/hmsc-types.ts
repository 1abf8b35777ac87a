// Reads the `data` declarations of an `.hmsc` file.
import {
  isScalar,
  SCALARS,
  type Bytes,
  type DataType,
  type Scalar,
  type Structure,
} from "../../machine/types.js";
import type { Problem } from "../../text/diagnostics.js";
import { didYouMean } from "../../text/suggest.js";
import type { Outline } from "./hmsc-blocks.js";
import { declarationsOf, Declared, listed } from "./hmsc-names.js";
import type { Field, PlainType } from "./hmsc-statements.js";

export const MOST_BYTES = 65_535;
const MOST_FIELDS = 256;

export function readData(outline: Outline, problems: Problem[]): Map<string, DataType> {
  const signals = new Declared("data", listed(outline, "data"), problems);
  const data = new Map<string, DataType>();

  for (const { names, type } of declarationsOf(outline, "data")) {
    if (Array.isArray(type)) {
      const fields = readFields(type, signals, problems);
      for (const { text } of names) data.set(text, { kind: "record", name: text, fields });
    } else {
      const plain = readPlainType(type, signals, problems);
      for (const { text } of names) data.set(text, plain);
    }
  }
  return data;
}

function readFields(fields: readonly Field[], signals: Declared, problems: Problem[]): Structure["fields"] {
  const excess = fields[MOST_FIELDS];
  if (excess)
    problems.push({ span: excess.name.span, message: `a record has at most ${MOST_FIELDS} fields` });

  const names = fields.map(({ name }) => name);
  const { words } = new Declared("field", names, problems);
  return fields
    .map(({ name, type }) => ({ name, type: readPlainType(type, signals, problems) }))
    .flatMap(({ name, type }) => (words.get(name.text) === name ? { name: name.text, type } : []));
}

/** A wrong type is reported and stands as a byte, so that its signal is still known. */
function readPlainType({ name, most }: PlainType, signals: Declared, problems: Problem[]): Scalar | Bytes {
  const { text, span } = name;
  if (isScalar(text)) {
    const hint = "there are no arrays: use a record, or 'bytes' with a length";
    if (most) problems.push({ span: most.span, message: `'${text}' has no length`, hint });
    return text;
  }

  if (text !== "bytes") {
    const hint = signals.words.has(text)
      ? `'${text}' is a signal: write its type out, and note that a record cannot hold a record`
      : `${didYouMean(text, ["bytes", "bool"])?.concat(" ") ?? ""}the types are ${SCALARS.join(", ")}, 'bytes LENGTH' and records`;
    problems.push({ span, message: `unknown type '${text}'`, hint });
  } else if (most === undefined) {
    problems.push({ span, message: "'bytes' needs its greatest length", hint: "write it as in 'bytes 256'" });
  } else if (Number(most.text) < 1 || Number(most.text) > MOST_BYTES) {
    const message = `the length of 'bytes' is from 1 to ${MOST_BYTES.toLocaleString("en")}`;
    problems.push({ span: most.span, message });
  } else {
    return { kind: "bytes", most: Number(most.text) };
  }
  return "u8";
}

/** None, for all but a record. */
export function fieldNames(type: DataType | undefined): string[] {
  return typeof type === "object" && type.kind === "record" ? type.fields.map(({ name }) => name) : [];
}
