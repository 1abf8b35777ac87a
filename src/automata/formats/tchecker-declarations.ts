// Splits a TChecker file into its declarations, each with its fields and attributes.
import type { Source, Span, Word } from "../../text/source.js";
import { refuse, type Ledger } from "../elaboration/problems.js";

/** `keyword:field:field{key:value : key:value}`. */
export interface Declaration {
  readonly keyword: Word;
  readonly fields: readonly Word[];
  readonly attributes: readonly Attribute[];
  /** Up to the attributes. */
  readonly span: Span;
}

export interface Attribute {
  readonly key: Word;
  readonly value: Word;
}

const BETWEEN_DECLARATIONS = /(?:\s+|#.*)?/y;
const HEAD = /[^\n#{]*/y;
const ATTRIBUTES = /[^{}#]*/y;
const BLANKS = /[^\S\n]*/y;
const REST_OF_LINE = /[^\n]*/y;
const NEXT_DECLARATION = /\n\s*(?:system|process|event|clock|int|location|edge|sync)\s*:/;

export const IDENTIFIER = /^[A-Za-z_][\w.]*$/;

/** A declaration that cannot be split is reported to the ledger, and left out. */
export function* declarationsOf(source: Source, ledger: Ledger): Generator<Declaration> {
  const { text } = source;
  let position = 0;

  const pass = (pattern: RegExp): Span => {
    const start = (pattern.lastIndex = position);
    pattern.test(text);
    return { source, start, end: (position = pattern.lastIndex) };
  };

  const braced = (): Span => {
    const opening = { source, start: position, end: ++position };
    const inside = pass(ATTRIBUTES);
    if (text[position] === "}") {
      position++;
      return inside;
    }

    const isComment = text[position] === "#" && !NEXT_DECLARATION.test(text.slice(inside.start, inside.end));
    position = inside.start;
    const hint = isComment ? "a comment cannot stand between '{' and '}'" : "end the attributes with '}'";
    return refuse(opening, "this '{' is not closed", hint);
  };

  const declaration = (): Declaration => {
    const head = pass(HEAD);
    const [keyword, ...fields] = splitAt(":", head);
    const attributes = text[position] === "{" ? attributesIn(braced()) : [];

    const { end } = pass(BLANKS);
    if (end < text.length && text[end] !== "\n" && text[end] !== "#")
      refuse({ source, start: end, end: end + 1 }, "expected the end of the line", "one declaration a line");
    return { keyword: keyword!, fields, attributes, span: head };
  };

  while (position < text.length) {
    const gap = pass(BETWEEN_DECLARATIONS);
    if (gap.end > gap.start) continue;

    const found = ledger.attempt(declaration);
    if (found === undefined) pass(REST_OF_LINE);
    else yield found;
  }
}

function attributesIn(span: Span): Attribute[] {
  const parts = splitAt(":", span);
  if (parts.length === 1 && parts[0]!.text === "") return [];

  const attributes: Attribute[] = [];
  for (let k = 0; k < parts.length; k += 2) {
    const [key, value] = [parts[k]!, parts[k + 1]];
    if (!IDENTIFIER.test(key.text) || value === undefined)
      refuse(
        key.span,
        "expected an attribute, as 'key:value'",
        "a ':' follows each key and parts the attributes, as in {initial: : invariant: x<=5}",
      );
    attributes.push({ key, value });
  }
  return attributes;
}

/** The parts between the separators, without the blanks around them. */
export function splitAt(separator: string, { source, start, end }: Span): Word[] {
  let position = start;
  return source.text
    .slice(start, end)
    .split(separator)
    .map((part) => {
      const text = part.trim();
      const first = position + part.length - part.trimStart().length;
      position += part.length + separator.length;
      return { text, span: { source, start: first, end: first + text.length } };
    });
}
