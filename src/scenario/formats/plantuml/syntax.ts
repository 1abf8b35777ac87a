// Takes apart the lines of PlantUML that name participants: arrows, declarations and lists.
import type { Word } from "../../../text/source.js";
import { Cursor } from "./cursor.js";
import { wordAt, type Line } from "./lines.js";

/** A participant as it is written, without quotes. */
export interface Name extends Word {
  readonly title?: string;
}

export interface ArrowEnd {
  /** Undefined at the border of the picture. */
  readonly name: Name | undefined;
  readonly hasHead: boolean;
  readonly hasCross: boolean;
}

export interface Arrow {
  readonly from: ArrowEnd;
  readonly to: ArrowEnd;
  /** All of them, in the order in which they are written. */
  readonly names: readonly Name[];
  readonly otherReceivers: readonly Name[];
  readonly isDotted: boolean;
  readonly isHidden: boolean;
  /** Such as `++` or `--++`. */
  readonly suffix: string;
  /** Undefined if there is no colon. */
  readonly label: string | undefined;
}

const CODE = /[\p{L}\p{M}\p{N}_.@]+/uy;
const QUOTED = /["“”][^"“”]+["“”]/y;
const ANCHOR = /\{[\p{L}\p{N}_]+\}/uy;
const STEREOTYPE = /<<.*?>>+/y;
const LINK = /\[\[.*?\]\]/y;
const COLOUR = /#[\w#;:.|/\\-]+/y;
const KIND = /(?:participant|actor|boundary|control|entity|database|collections|queue)(?=[\s"])/iy;

/** From `start`, which is behind any `&`. */
export function arrowIn(line: Line, start = 0): Arrow | undefined {
  const cursor = new Cursor(line.text, start);
  cursor.next(ANCHOR);
  const leftName = aliasedName(line, cursor);
  cursor.next(ANCHOR);
  const leftMark = leftName ? cursor.next(/(?<=\s)[ox](?=[-</\\[])/iy) : cursor.next(/[[\]?][ox]?/iy);
  const leftHead = cursor.next(/(?:\(\d+\))?<<?_?|\/\/?|\\\\?/y);
  const shaft = cursor.next(/-+(?:\[[^[\]]+\]-*)?|\[[^[\]]+\]-+/y);
  if (shaft === undefined) return undefined;

  const rightHead = cursor.take(/_?>>?(?:\(\d+\))?|\/\/?|\\\\?/y);
  const rightMark = cursor.take(/[ox](?=[\s[\]?])/iy);
  const rightName = cursor.next(/[\]?]|\[(?!\[)/y) ? undefined : aliasedName(line, cursor);
  const left = { name: leftName, hasHead: leftHead !== undefined, hasCross: /x/i.test(leftMark ?? "") };
  const right = { name: rightName, hasHead: rightHead !== undefined, hasCross: /x/i.test(rightMark ?? "") };
  if (!leftName && !rightName) return undefined;
  if (![left, right].some((end) => end.hasHead || end.hasCross)) return undefined;

  const otherReceivers: Name[] = [];
  while (cursor.next(/&/y)) {
    const name = nameAt(line, cursor);
    if (name === undefined) return undefined;
    otherReceivers.push(name);
  }
  cursor.next(ANCHOR);
  const suffix = [cursor.next(/[-+*!]+/y), cursor.next(/[-+*!]+/y)].join("");
  for (const ornament of [/#\w+/y, STEREOTYPE, LINK]) cursor.next(ornament);
  const hasLabel = cursor.next(/:/y) !== undefined;
  if (!hasLabel && !cursor.isAtEnd) return undefined;

  const [from, to] = left.hasHead && !right.hasHead ? [right, left] : [left, right];
  return {
    from,
    to,
    names: [leftName, rightName, ...otherReceivers].filter((name) => name !== undefined),
    otherReceivers,
    isDotted: /dotted|dashed/i.test(shaft) || shaft.replace(/\[.*\]/, "").length > 1,
    isHidden: /\bhidden\b/i.test(shaft),
    suffix,
    label: hasLabel ? cursor.rest : undefined,
  };
}

export interface Declaration {
  readonly name: Name;
  readonly isCreated: boolean;
  /** Its title follows, up to a line with `]`. */
  readonly isOpen: boolean;
}

export function declarationIn(line: Line): Declaration | undefined {
  const cursor = new Cursor(line.text);
  const isCreated = cursor.take(/create\s/iy) !== undefined;
  // In `create Actor`, the kind is the name.
  if (cursor.next(KIND) === undefined && !isCreated) return undefined;

  const name = aliasedName(line, cursor, true);
  while ([STEREOTYPE, /order\s+-?\d+/iy, LINK, COLOUR].some((ornament) => cursor.next(ornament)));
  const isOpen = cursor.next(/\[/y) !== undefined;
  return name && cursor.isAtEnd ? { name, isCreated, isOpen } : undefined;
}

/** Names with commas between them. */
export function namesAt(line: Line, cursor: Cursor): Name[] {
  const names: Name[] = [];
  do {
    const name = nameAt(line, cursor);
    if (name) names.push(name);
  } while (cursor.next(/,/y));
  return names;
}

export function nameAt(line: Line, cursor: Cursor): Name | undefined {
  const quoted = cursor.next(QUOTED);
  const length = (quoted ?? cursor.next(CODE))?.length;
  if (length === undefined) return undefined;

  const { text, span } = wordAt(line, cursor.position - length, length);
  return { text: quoted ? text.slice(1, -1) : text, span };
}

/** The title is the side of `as` that has quotes, or else the first. */
function aliasedName(line: Line, cursor: Cursor, isDeclared = false): Name | undefined {
  const first = nameAt(line, cursor);
  const isFirstQuoted = /["“”]/.test(line.text[cursor.position - 1] ?? "");
  const start = cursor.position;
  if (first === undefined || !cursor.next(/as(?=[\s"“])/iy)) return first;

  const second = nameAt(line, cursor);
  const isSecondQuoted = /["“”]/.test(line.text[cursor.position - 1]!);
  if (second && isSecondQuoted && !isFirstQuoted) return { ...first, title: second.text };
  if (second && (isFirstQuoted || isDeclared)) return { ...second, title: first.text };

  cursor.position = start;
  return first;
}
