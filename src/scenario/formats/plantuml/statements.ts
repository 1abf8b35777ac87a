// Says what each line of a sequence diagram is, once the preprocessor has run.
import type { Problem } from "../../../text/diagnostics.js";
import { joinSpans } from "../../../text/source.js";
import { plainLabel } from "./creole.js";
import { Cursor } from "./cursor.js";
import { blockOpenedBy, endOfBlock, isDecoration, type Block } from "./decoration.js";
import { groupLineIn, type GroupLine } from "./groups.js";
import type { Line } from "./lines.js";
import { arrowIn, declarationIn, nameAt, namesAt, type Arrow, type Name } from "./syntax.js";

type Meaning =
  | { readonly kind: "arrow"; readonly arrow: Arrow }
  | { readonly kind: "group"; readonly group: GroupLine }
  | { readonly kind: "mention" | "create" | "activate" | "deactivate"; readonly names: readonly Name[] }
  | { readonly kind: "reference"; readonly names: readonly Name[]; readonly label: string }
  | { readonly kind: "return" | "title"; readonly label: string }
  | { readonly kind: "autoactivate"; readonly isOn: boolean }
  | { readonly kind: "duration" | "decoration" | "unknown" };

export type Statement = Meaning & {
  readonly line: Line;
  /** It begins with `&`, and is drawn at the height of the one before. */
  readonly isAbreast: boolean;
};

/** Gives the lines up to the one that closes the block. */
type BlockReader = (block: Block) => string[];

const REFERENCE_BLOCK = { ending: "end ref", closer: /^end\s*(?:ref)?$/i };
const TITLE_BLOCK = { ending: "]", closer: /^\]$/ };

export function statementsOf(lines: readonly Line[], problems: Problem[]): Statement[] {
  const statements: Statement[] = [];
  for (let position = 0; position < lines.length; position++) {
    let line = lines[position]!;
    const start = /^(?:&\s*)?/.exec(line.text)![0].length;
    const meaning = meaningOf(line, start, (block) => {
      const first = position;
      position = endOfBlock(block, lines, first);
      const end = lines[position]?.span;
      if (end === undefined)
        problems.push({
          span: line.span,
          message: "this block is never closed",
          hint: `add '${block.ending}'`,
        });
      else if (end.source === line.span.source && end.end > line.span.end)
        line = { ...line, span: joinSpans(line.span, end) };
      return lines.slice(first + 1, position).map(({ text }) => text);
    });
    statements.push({ ...meaning, line, isAbreast: start > 0 });
  }
  return statements;
}

function meaningOf(line: Line, start: number, readBlock: BlockReader): Meaning {
  const text = line.text.slice(start);
  const arrow = arrowIn(line, start);
  if (arrow) return { kind: "arrow", arrow };
  if (/^(?:box(?:[\s#"]|$)|end\s*box$)/i.test(text)) return { kind: "decoration" };

  const group = groupLineIn(line, start);
  if (group) return { kind: "group", group };

  const reply = /^return\b\s*(?:#\w+\s|:)?/i.exec(text);
  if (reply) return { kind: "return", label: text.slice(reply[0].length) };
  if (/^autoactivate(?:\s+(?:on|off))?$/i.test(text))
    return { kind: "autoactivate", isOn: /on$/i.test(text) };
  if (/^\{[^{}]+\}\s*<-+>\s*\{[^{}]+\}/.test(text)) return { kind: "duration" };

  return (
    declaration(line, readBlock) ??
    lifeEvent(line, start) ??
    reference(line, start, readBlock) ??
    decoration(line, readBlock) ?? { kind: "unknown" }
  );
}

function declaration(line: Line, readBlock: BlockReader): Meaning | undefined {
  const found = declarationIn(line);
  if (found === undefined) return undefined;

  const rows = found.isOpen ? readBlock(TITLE_BLOCK).filter((row) => !/^[-=_.]+$/.test(row)) : undefined;
  const name = rows
    ? { ...found.name, title: rows.map((row) => row.replace(/^=+/, "")).join("\\n") }
    : found.name;
  return { kind: found.isCreated ? "create" : "mention", names: [name] };
}

/** `activate A`, or `A ++`. A bare `deactivate` has no names. */
function lifeEvent(line: Line, start: number): Meaning | undefined {
  if (/^deactivate$/i.test(line.text)) return { kind: "deactivate", names: [] };

  const cursor = new Cursor(line.text, start);
  const keyword = cursor.take(/(?:activate|deactivate|destroy)(?=\s)/iy)?.toLowerCase();
  const name = nameAt(line, cursor);
  const action = keyword ?? cursor.next(/\+\+|--/y);
  while (cursor.next(/#[\w|/\\-]+|<<[^<>]*>>/y));
  if (name === undefined || action === undefined || !cursor.isAtEnd) return undefined;

  if (action === "destroy") return { kind: "mention", names: [name] };
  return { kind: action === "activate" || action === "++" ? "activate" : "deactivate", names: [name] };
}

function reference(line: Line, start: number, readBlock: BlockReader): Meaning | undefined {
  const cursor = new Cursor(line.text, start);
  if (!cursor.take(/ref\s*(?:#\w+\s+)?over\s/iy)) return undefined;

  const names = namesAt(line, cursor);
  cursor.next(/#\w+/y);
  if (names.length === 0 || !(cursor.isAtEnd || /^\s*(?::|\[\[)/.test(cursor.rest))) return undefined;

  cursor.next(/\[\[.*?\]\]/y);
  const label = cursor.next(/:/y) ? cursor.rest : readBlock(REFERENCE_BLOCK).join("\\n");
  // A link in front makes the whole frame clickable, and is not shown.
  return {
    kind: "reference",
    names,
    label: plainLabel(label.replace(/^\s*\[\[[^\]]*\]\]/, "")) || plainLabel(label),
  };
}

/** A note beside a participant brings it into the picture. */
function decoration(line: Line, readBlock: BlockReader): Meaning | undefined {
  const block = blockOpenedBy(line.text);
  if (block === undefined && !isDecoration(line.text)) return undefined;

  const rows = block ? readBlock(block) : [];
  const cursor = new Cursor(line.text);
  if (cursor.take(/title\b\s*:?/iy)) return { kind: "title", label: [cursor.rest, ...rows].join("\\n") };

  const isPlaced = cursor.take(/(?:[&/]\s*)?[hr]?note\s+(?:<<[^<>]*>>\s*)?(?:over|left|right)(?:\s+of)?\s/iy);
  return isPlaced ? { kind: "mention", names: namesAt(line, cursor) } : { kind: "decoration" };
}
