// Tells PlantUML from other notations, and its sequence diagrams from its other kinds.
import { blockOpenedBy, endOfBlock, isDecoration } from "./decoration.js";

/** How much of a line is looked at. */
const HEAD = 300;

const END = String.raw`(?:[\p{L}\p{N}_.@$]+|"[^"]*")`;
const ARROW = new RegExp(
  String.raw`^(?:&\s*)?(?:${END}\s*|[[\]?])?[ox]?(?:<<?-|-+(?:\[[^\]]*\]-*)?[>\\/x])`,
  "u",
);
const SEQUENCE_ONLY =
  /^(?:participant\s|(?:de)?activate\s|ref\s+over\s|autoactivate\s|(?:alt|opt|loop|par)(?:\s+\w|$))/i;
const DECLARATION = /^(?:actor|boundary|control|entity|database|collections|queue)\s/i;

const OTHER_KINDS: readonly (readonly [string, RegExp])[] = [
  ["a class", /^(?:abstract|annotation|class|enum|interface|namespace|struct|protocol)\s+["\p{L}_]/iu],
  [
    "a class",
    new RegExp(
      String.raw`^${END}\s*(?:"[^"]*"\s*)?(?:<\|[-.]|[*o]?(?:--|\.\.)(?:[\s*]|o\s|\|>)|\*-|-\|>|\.+>|<\.)`,
      "u",
    ),
  ],
  ["a class", new RegExp(String.raw`^${END}\s+"[^"]*"\s*[<*o]?[-.]`, "u")],
  ["an entity", new RegExp(String.raw`^entity\s.*\{$|^${END}\s*[|}][|o][-.]`, "iu")],
  ["an object", /^(?:object|map|json)\s+["\p{L}_]/iu],
  ["a state", /^state\s+["\p{L}_]|^\[\*\]|^[^:]*>\s*\[\*\]/iu],
  [
    "an activity",
    /^(?:start|stop|fork|repeat)$|^(?:if|while|switch)\s*\(|^(?:#\w+)?:.*;$|^\(\*|^\|[^|]+\|$/i,
  ],
  ["a use case", /^usecase\s|^:[^:]+:|^\([^)]+\)|^[^:"]*[-.]>?\s*\(\D/i],
  [
    "a component",
    /^(?:component|package|node|cloud|rectangle|artifact|folder|frame|storage|agent|card)\s+["[\p{L}_]/iu,
  ],
  [
    "a component",
    /^\[[\p{L}\p{N}][^\]<>-]*\]|^[^:"]*[-.]>\s*\[[^[\]]+\]|^[^:"]*-(?:up|down|left|right|[udlr])-/iu,
  ],
  ["a timing", /^(?:analog|robust|concise|clock|binary)\s+["\p{L}_]/iu],
  ["another kind of", /^@start(?!uml)|^(?:salt|ditaa|nwdiag)\b/i],
];

export function looksLikePlantuml(text: string): boolean {
  if (/^[ \t]*@startuml/im.test(text)) return true;
  if (/^[ \t]*(?:sequenceDiagram|msc(?:document)?|xu)\b/im.test(text)) return false;
  return statementsOf(text).some((line) => ARROW.test(line)) && isSequenceDiagram(text);
}

/** A mistake in a sequence diagram does not make it another kind, so that it is reported and not skipped. */
export function isSequenceDiagram(text: string): boolean {
  const lines = statementsOf(text);
  if (areOfAnotherKind(lines)) return false;
  return lines.some((line) => isOnlyOfSequences(line) || ARROW.test(line) || DECLARATION.test(line));
}

export function isAnotherKind(text: string): boolean {
  return areOfAnotherKind(statementsOf(text));
}

function areOfAnotherKind(lines: readonly string[]): boolean {
  return !lines.some(isOnlyOfSequences) && lines.some((line) => otherKindOf(line) !== undefined);
}

export function isOnlyOfSequences(line: string): boolean {
  return SEQUENCE_ONLY.test(line);
}

/** The kind of diagram that such a line belongs to, as in "a class". */
export function otherKindOf(line: string): string | undefined {
  const head = line.slice(0, HEAD);
  return OTHER_KINDS.find(([, sign]) => sign.test(head))?.[0];
}

function statementsOf(text: string): string[] {
  const lines = text.split("\n").map((line) => ({ text: line.trim().slice(0, HEAD) }));
  const statements: string[] = [];
  for (let position = 0; position < lines.length; position++) {
    const line = lines[position]!.text;
    const isComment = line.startsWith("/'") && !line.includes("'/");
    const block = isComment ? { ending: "'/", closer: /'\// } : blockOpenedBy(line);
    if (block) position = endOfBlock(block, lines, position);
    else if (!/^(?:\/?'|!)/.test(line) && (ARROW.test(line) || !isDecoration(line))) statements.push(line);
  }
  return statements;
}
