// Where a repair may write in mscgen text.
import { joinSpans } from "../../../text/source.js";
import type { Gap } from "../../msc.js";
import { indentAt, LINE_GAPS, pointAt, type Boundary, type Gaps } from "../nesting.js";
import type { Arc } from "./parser.js";

export const MSCGEN_GAPS: Gaps = {
  opening(head) {
    const gap = LINE_GAPS.opening(head);
    return head.keyword.text === "---" ? { ...gap, indent: indentAt(head.span) } : gap;
  },
  behind: ({ keyword, span }) => ({ at: pointAt(span, span.end), indent: indentAt(keyword.span) }),
  otherwise({ keyword, span }, end) {
    const indent = `${indentAt(span)}  `;
    return {
      at: pointAt(end.span, end.span.start),
      before: `\n${indent}--- [label="else"];`,
      indent,
      ...(keyword.text.toLowerCase() === "alt" ? {} : { rewrite: { span: keyword.span, text: "alt" } }),
    };
  },
};

/** Its span runs from behind the last row to behind the `;` that follows the `}`. */
export function endOf({ block, terminator }: Arc): Boundary {
  const { last, closingBrace } = block!;
  return { keyword: closingBrace, span: joinSpans(pointAt(last.span, last.span.end), terminator.span) };
}

/** Without a quoted label, `before` opens one, and the token that follows is rewritten to close it. */
export function labelEndOf({ label, closingBracket, terminator }: Arc): Gap {
  if (label?.kind === "string")
    return { at: pointAt(label.span, label.span.end - 1), before: label.text && " " };

  const { span } = label ?? closingBracket ?? terminator;
  const [before, text] = label
    ? [`"${label.text} `, '"']
    : closingBracket
      ? [', label="', '"]']
      : [' [label="', `"]${terminator.text}`];
  return { at: pointAt(span, span.start), before, rewrite: { span, text } };
}
