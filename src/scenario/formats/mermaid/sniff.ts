// Finds the word with which a Mermaid text names its kind of diagram.

const FRONT_MATTER = /^\s*---[ \t]*\n(?:[^]*?\n)??[ \t]*---[ \t]*(?:\n|$)/;
/** Mermaid's manual asks for `%%` before a comment, but its parser takes one `%`, and a `#`. */
const BLANK_OR_COMMENT = /[\s;]+|%%\{[^]*?\}%%|(?!%%\{)[%#].*/y;
const WORD = /[\w-]*/y;

const OTHER_KINDS =
  /^(?:graph|flowchart|gantt|pie|journey|gitGraph|mindmap|timeline|zenuml|kanban|sankey|xychart|block|packet|architecture|radar|treemap|C4\w+|(?:class|state|er|requirement)Diagram|quadrantChart|\w+-beta)\b/;

export function frontMatterOf(text: string): string {
  return FRONT_MATTER.exec(text)?.[0] ?? "";
}

/** The next offset that is in no blank, separator, comment or directive. */
export function pastComments(text: string, start: number): number {
  let offset = (BLANK_OR_COMMENT.lastIndex = start);
  while (BLANK_OR_COMMENT.test(text)) offset = BLANK_OR_COMMENT.lastIndex;
  return offset;
}

export function headingOf(text: string): { word: string; offset: number } {
  const offset = (WORD.lastIndex = pastComments(text, frontMatterOf(text).length));
  return { word: WORD.exec(text)![0], offset };
}

export function looksLikeMermaid(text: string): boolean {
  return headingOf(text).word.toLowerCase() === "sequencediagram";
}

export function isAnotherKind(text: string): boolean {
  return OTHER_KINDS.test(headingOf(text).word);
}
