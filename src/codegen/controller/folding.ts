// Breaks a long line of code where it is least deep in brackets.

const WIDTH = 104;
const MARGIN = "    ";

/** A string, a bracket, or a space at which to break: after an operator or a comma, or after the test of an `if`. */
const TOKEN = /"(?:[^"\\]|\\.)*"|[()]|(?<=&&|\|\||[+:,]) |(?<=\)) (?=[a-z])/g;

export function folded(line: string): string[] {
  const breaks: { readonly at: number; readonly depth: number }[] = [];
  let depth = 0;
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    if (token === " ") breaks.push({ at: index, depth });
    depth += Number(token === "(") - Number(token === ")");
  }

  const lines: string[] = [];
  let start = 0;
  for (let next = 0; line.length - start > WIDTH && next < breaks.length; next++) {
    for (let other = next + 1; (breaks[other]?.at ?? Infinity) <= start + WIDTH; other++) {
      const isTooEarly = breaks[next]!.at < start + WIDTH / 3;
      if (isTooEarly || breaks[other]!.depth <= breaks[next]!.depth) next = other;
    }
    lines.push(line.slice(start, breaks[next]!.at));
    start = breaks[next]!.at + 1;
  }
  return [...lines, line.slice(start)].map((text, position) => (position > 0 ? MARGIN + text : text));
}
