// Where a Mermaid statement ends, and what its free text says.
import { entityFor, oneLine, withoutTags } from "../markup.js";

const ENTITY = /&?#(\w+);|&([a-z]+);/gi;
const ENTITY_OR_MARK = new RegExp(`${ENTITY.source}|[#;\\n]`, "gi");

/** The offset of the first of `marks` that is no part of an entity code, or else the end of the line. */
export function nextMark(text: string, start: number, marks: ";" | ";#"): number {
  ENTITY_OR_MARK.lastIndex = start;
  for (let match; (match = ENTITY_OR_MARK.exec(text));) {
    const [found, , htmlName] = match;
    if (found === "\n" || marks.includes(found)) return match.index;
    if (htmlName !== undefined && entityFor(htmlName) === undefined) return match.index + found.length - 1;
  }
  return text.length;
}

export function lineEnd(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

export function labelOf(written: string): string {
  const text = withoutTags(written.replace(/^\s*:?(?:no)?wrap:/i, ""));
  return oneLine(
    text.replace(ENTITY, (all, code?: string, name?: string) => entityFor(code ?? name!) ?? all),
  );
}

/** The `title` at the top level of the front matter's YAML. */
export function titleIn(frontMatter: string): string | undefined {
  const lines = frontMatter.split("\n").filter((line) => !/^\s*(?:---|#|$)/.test(line));
  const key = `${/^\s*/.exec(lines[0] ?? "")![0]}title:`;
  const title = lines.find((line) => line.startsWith(key))?.slice(key.length);
  return title && oneLine(title).replace(/^(["'])(.*)\1$/, "$2");
}

/** The `alias` of a participant's `@{ }`. */
export function aliasIn(configuration: string): string | undefined {
  const match = /\balias["']?\s*:\s*(?:"([^"]*)"|'([^']*)'|([^,\n]*))/.exec(configuration);
  return match ? labelOf(match[1] ?? match[2] ?? match[3]!) : undefined;
}
