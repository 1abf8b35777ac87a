// Tells Z.120 from mscgen, whose files have the same extension.

const BLANK_OR_COMMENT = /\s+|\/\*[^]*?\*\/|\/\/.*/y;
const HEADING = /mscdocument\b|(?:sub)?msc\b/iy;

/** Where mscgen has `msc {`, Z.120 has the chart's name. */
export function looksLikeZ120(text: string): boolean {
  HEADING.lastIndex = pastComments(text, 0);
  if (!HEADING.test(text)) return false;
  return /[\p{L}\p{N}_.'"]/u.test(text.charAt(pastComments(text, HEADING.lastIndex)));
}

function pastComments(text: string, start: number): number {
  let offset = (BLANK_OR_COMMENT.lastIndex = start);
  while (BLANK_OR_COMMENT.test(text)) offset = BLANK_OR_COMMENT.lastIndex;
  return offset;
}
