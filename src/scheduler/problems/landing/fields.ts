// The numbers of a landing file. They grow with the square of its planes, so plain ones get no object each.
import type { Source, Span } from "../../../text/source.js";
import { numbersIn, valueOf } from "../numbers.js";

export interface Fields {
  readonly values: ArrayLike<number>;
  readonly spanOf: (field: number) => Span;
}

const [TAB, LINE_FEED, SPACE, POINT, ZERO, NINE] = [9, 10, 32, 46, 48, 57];

/** A whole number of this many digits is exact, and so one division rounds a decimal correctly. */
const MOST_DIGITS = 15;

export function fieldsOf(source: Source): Fields {
  const plain = plainFieldsOf(source);
  if (plain !== undefined) return plain;

  const spans = numbersIn(source);
  return { values: spans.map(valueOf), spanOf: (field) => spans[field]! };
}

/** None unless the file holds only short decimals without a sign. */
function plainFieldsOf(source: Source): Fields | undefined {
  const { text } = source;
  const values = new Float64Array((text.length + 1) >> 1);
  const starts = new Int32Array(values.length);

  let count = 0;
  for (let offset = 0; offset < text.length; offset++) {
    if (isBlank(text.charCodeAt(offset))) continue;

    const start = offset;
    let digits = 0;
    let point = -1;
    for (; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code >= ZERO && code <= NINE) digits = 10 * digits + (code - ZERO);
      else if (code === POINT && point < 0 && offset > start) point = offset;
      else if (isBlank(code)) break;
      else return undefined;
    }
    if (offset - start > MOST_DIGITS) return undefined;
    starts[count] = start;
    values[count++] = point < 0 ? digits : digits / 10 ** (offset - point - 1);
  }

  const spanOf = (field: number): Span => {
    let end = starts[field]!;
    while (end < text.length && !isBlank(text.charCodeAt(end))) end++;
    return { source, start: starts[field]!, end };
  };
  return { values: values.subarray(0, count), spanOf };
}

function isBlank(code: number): boolean {
  return code === SPACE || code === LINE_FEED || code === TAB;
}
