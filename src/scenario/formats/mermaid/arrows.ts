// Takes apart what stands before the colon of a Mermaid message.

export interface Name {
  readonly text: string;
  readonly offset: number;
}

export interface Arrow {
  readonly left: Name;
  readonly right: Name;
  readonly direction: "right" | "left" | "both";
  readonly isDotted: boolean;
  readonly isCrossed: boolean;
}

const POINTED = /<<--?>>|--?(?:>>?|\)|\|[\\/]|\\\\|\/\/)|(?:[\\/]\||\\\\|\/\/)--?/;
/** Tried last, since a name may have `-x` in it. */
const CROSSED = /--?x/i;
const NOT_IN_NAMES = /[<>+,]|--|^-|-$/;

export function nameIn(text: string, start: number, end = text.length): Name {
  const rest = text.slice(start, end).trimStart();
  return { text: rest.trimEnd(), offset: end - rest.length };
}

/** Undefined unless it is a name, an arrow and a name. */
export function arrowIn(head: string): Arrow | undefined {
  const match = POINTED.exec(head) ?? CROSSED.exec(head);
  if (match === null) return undefined;

  // `()` joins an arrow to the middle of a lifeline, and a sign begins or ends an activation.
  const [shape] = match;
  const before = head.slice(0, match.index).trimEnd();
  const left = nameIn(head, 0, before.length - (before.endsWith("()") ? 2 : 0));
  const behind = match.index + shape.length;
  const right = nameIn(head, behind + /^\s*(?:\(\)|[+-])?/.exec(head.slice(behind))![0].length);
  if ([left, right].some(({ text }) => text === "" || NOT_IN_NAMES.test(text))) return undefined;

  const direction = shape.startsWith("<") ? "both" : shape.startsWith("-") ? "right" : "left";
  return { left, right, direction, isDotted: shape.includes("--"), isCrossed: CROSSED.test(shape) };
}
