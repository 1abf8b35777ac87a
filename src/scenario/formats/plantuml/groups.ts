// PlantUML's groups as fragments. It lets `else` divide any of them, where UML has that only for `alt` and `par`.
import type { Span } from "../../../text/source.js";
import type { Fragment } from "../../diagram.js";
import type { Boundary, Nesting } from "../nesting.js";
import { plainLabel } from "./creole.js";
import { wordAt, type Line } from "./lines.js";

export interface GroupLine extends Boundary {
  readonly role: Fragment["kind"] | "else" | "end";
}

const GROUPING =
  /^(alt|opt|loop|par2?|break|critical|group|partition|else|also|end)(?:#\w+)?(?:\s+#\w+(?!\S))?(?:\s|$)/i;
/** `group loop [3 times]` is drawn exactly as `loop 3 times` is. */
const DISGUISED = /^(alt|opt|loop|par|break|critical)(?: ?\[(.*)\])?$/i;
const ROLES = new Map<string, GroupLine["role"]>([
  ["par2", "par"],
  ["partition", "group"],
  ["also", "else"],
]);

/** From `start`, which is behind any `&`. */
export function groupLineIn(line: Line, start: number): GroupLine | undefined {
  const found = GROUPING.exec(line.text.slice(start));
  if (found === null) return undefined;

  const keyword = wordAt(line, start, found[1]!.length);
  const label = plainLabel(line.text.slice(start + found[0].length));
  const disguised = /^group$/i.test(keyword.text) ? DISGUISED.exec(label) : null;
  const word = (disguised?.[1] ?? keyword.text).toLowerCase();
  return {
    role: ROLES.get(word) ?? (word as GroupLine["role"]),
    keyword,
    span: line.span,
    guard: disguised ? (disguised[2] ?? "") : label,
    isExpanded: line.isExpanded === true || keyword.span === line.span,
  };
}

export class Groups {
  private readonly divided = new Set<GroupLine>();
  private readonly open: GroupLine[] = [];

  /** It needs all the lines first, since what a group is depends on whether an `else` follows. */
  constructor(
    private readonly nesting: Nesting,
    lines: readonly GroupLine[],
  ) {
    const heads: GroupLine[] = [];
    for (const line of lines) {
      if (line.role === "end") heads.pop();
      else if (line.role !== "else") heads.push(line);
      else if (heads.length > 0) this.divided.add(heads.at(-1)!);
    }
  }

  read(line: GroupLine): void {
    if (line.role === "end") this.close(line);
    else if (line.role === "else") this.divide(line);
    else this.begin(line.role, line);
  }

  /** PlantUML accepts a group without an `end`, and people have such files. */
  closeAll(last: Span): void {
    for (const { keyword } of this.open.toReversed()) {
      const message = `this '${keyword.text}' is never closed, so it is read as reaching to the end of the diagram`;
      this.nesting.warnings.push({ span: keyword.span, message, hint: "add 'end'" });
      this.close({ role: "end", keyword, span: last, isExpanded: true });
    }
  }

  private begin(kind: Fragment["kind"], head: GroupLine): void {
    const { nesting } = this;
    const { span, text } = head.keyword;
    const warn = (message: string, hint: string): void => void nesting.warnings.push({ span, message, hint });
    const isDivided = this.divided.has(head);
    const isChoice = isDivided && (kind === "loop" || kind === "group" || kind === "critical");
    this.open.push(head);

    if (kind === "par" && !isDivided)
      warn(
        `this '${text}' has one part, so its arrows are read in their order`,
        "put 'else' between parts that run side by side",
      );
    if (isChoice)
      warn(
        `the parts of this '${text}' are read as alternatives`,
        "write 'alt' or 'par' to say which is meant",
      );

    if (!isChoice || kind === "loop") nesting.open(kind, head);
    if (isChoice) nesting.open("alt", head);
  }

  /** What follows the `else` of a `break` happens unless the break is taken, like all that follows its end. */
  private divide(line: GroupLine): void {
    const { nesting } = this;
    if (this.open.at(-1)?.role !== "break") return nesting.next(line, ["alt", "opt", "par"]);
    if (nesting.innermost !== "break") return nesting.next(line, ["alt"]);

    nesting.close(line);
    nesting.open("group", line);
  }

  private close(end: GroupLine): void {
    const head = this.open.pop();
    if (head?.role === "loop" && this.divided.has(head)) this.nesting.close(end);
    this.nesting.close(end);
  }
}
