// Tells mscgen from Z.120, whose files have the same extension.

const BLANK_OR_COMMENT = /\s+|(?:#|\/\/).*|\/\*[^]*?\*\//y;
const HEADING = /msc|xu/iy;

export function pastComments(text: string, start: number): number {
  let offset = (BLANK_OR_COMMENT.lastIndex = start);
  while (BLANK_OR_COMMENT.test(text)) offset = BLANK_OR_COMMENT.lastIndex;
  return offset;
}

export function looksLikeMscgen(text: string): boolean {
  HEADING.lastIndex = pastComments(text, 0);
  return HEADING.test(text) && text[pastComments(text, HEADING.lastIndex)] === "{";
}
