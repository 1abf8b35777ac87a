// Puts statements into the loops and state machines that they stand in.
import { fail, type Problem } from "../../text/diagnostics.js";
import { textOf, type Span } from "../../text/source.js";
import type { Statement } from "../syntax.js";

const DEEPEST_BLOCKS = 50;
const MEMBERS: readonly Statement["kind"][] = ["var", "state", "edge"];

interface Block {
  readonly body: Statement[];
  /** Its `{`, or the `:` of a loop round one statement. */
  readonly opening: Span;
  /** Nothing is known inside a block whose head could not be read. */
  readonly place: "loop" | "machine" | "unknown";
}

export class Blocks {
  private readonly statements: Statement[] = [];
  private readonly open: Block[] = [];

  constructor(private readonly problems: Problem[]) {}

  /** Whether a statement that is added now will be left out. */
  get isLost(): boolean {
    return this.open.at(-1)?.place === "unknown";
  }

  /** A statement that could not be read still takes its place, and may open a block. */
  add(statement: Statement | undefined, opening: Span | undefined): void {
    const outer = this.open.at(-1);
    const isKept = statement !== undefined && !this.isLost && this.fits(statement, outer?.place);
    if (isKept) (outer?.body ?? this.statements).push(statement);
    if (opening === undefined) return this.endShortLoops();

    if (this.open.length === DEEPEST_BLOCKS)
      fail(opening, `blocks are nested more than ${DEEPEST_BLOCKS} deep`);
    if (isKept && statement.kind === "machine")
      this.open.push({ body: statement.body, opening, place: "machine" });
    else if (isKept && statement.kind === "for")
      this.open.push({ body: statement.body, opening, place: outer?.place ?? "loop" });
    else this.open.push({ body: [], opening, place: "unknown" });
  }

  close(span: Span): void {
    this.refuseEmptyLoop();
    if (this.open.pop() === undefined) this.problems.push({ span, message: "this '}' closes nothing" });
    this.endShortLoops();
  }

  finish(): Statement[] {
    this.refuseEmptyLoop();
    const span = this.open.at(-1)?.opening;
    if (span !== undefined) this.problems.push({ span, message: "this '{' is never closed" });
    return this.statements;
  }

  private fits({ kind, span }: Statement, place: Block["place"] | undefined): boolean {
    if (kind === "controller" && place === "loop") {
      this.problems.push({ span, message: "the controller cannot be named in a loop" });
    } else if (kind === "for" || MEMBERS.includes(kind) === (place === "machine")) {
      return true;
    } else if (place === "machine") {
      const hint = "move this after the machine's '}'";
      this.problems.push({
        span,
        message: "a state machine holds only 'var', 'state', 'edge' and 'for'",
        hint,
      });
    } else {
      const hint = "put it in 'plant Name { … }' or 'requirement Name { … }'";
      this.problems.push({ span, message: `'${kind}' stands outside any state machine`, hint });
    }
    return false;
  }

  private refuseEmptyLoop(): void {
    if (!this.isInShortLoop()) return;
    this.problems.push({ span: this.open.at(-1)!.opening, message: "no statement follows this ':'" });
    this.endShortLoops();
  }

  private endShortLoops(): void {
    while (this.isInShortLoop()) this.open.pop();
  }

  private isInShortLoop(): boolean {
    const block = this.open.at(-1);
    return block !== undefined && textOf(block.opening) === ":";
  }
}
