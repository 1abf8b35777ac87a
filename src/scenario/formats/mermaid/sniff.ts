// Finds the word with which a Mermaid text names its kind of diagram.

const FRONT_MATTER = /^\s*---[ \t]*\n(?:[^]*?\n)??[ \t]*---[ \t]*(?:\n|$)/;
/** Mermaid's manual asks for `%%` before a comment, but its parser takes one `%`, and a `#`. */
const BLANK_OR_COMMENT = /[\s;]+|%%\{[^]*?\}%%|(?!%%\{)[%#].*/y;
const WORD = /[\w-]*/y;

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
