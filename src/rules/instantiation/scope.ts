// What names mean while statements are written out, and what has gone wrong so far.
import { fail, type Problem } from "../../text/diagnostics.js";
import type { Span, Word } from "../../text/source.js";
import { hintAmong, withoutIndices } from "../checks/wording.js";
import type { Condition } from "../expression.js";
import type { Expression, Statement } from "../syntax.js";
import type { Amount } from "./amounts.js";

export type Value = Amount | Condition;

export interface Definition {
  readonly statement: Statement<"const" | "let">;
  readonly scope: Scope;
  value?: Value | "pending" | "wrong";
}

/** A state or a variable of a machine. */
export interface Member {
  readonly span: Span;
  readonly value: Value;
  /** Its position among the variables, if it is one. */
  readonly variable?: number;
}

/** A named plant or requirement. A pattern has no members. */
export interface Component {
  readonly name: Word;
  readonly role: string;
  readonly members: Map<string, Member> | undefined;
}

export interface Index {
  readonly name: string;
  readonly value: number;
  readonly outer: Index | undefined;
}

export interface Scope {
  readonly context: Context;
  /** Of the innermost loop. */
  readonly index?: Index | undefined;
  /** Of the machine that the statement stands in. */
  readonly members?: ReadonlyMap<string, Member> | undefined;
  /** In a formula: how many quantifiers and parameters bind each name. */
  readonly positions?: Map<string, number> | undefined;
}

/** Ends the work on one statement. Without a problem, it follows from a fault that has been reported. */
export class Mistake extends Error {
  constructor(readonly problem?: Problem) {
    super(problem?.message);
  }
}

export class Context {
  readonly problems: Problem[] = [];
  readonly definitions = new Map<string, Definition>();
  readonly components = new Map<string, Component>();
  readonly events = new Map<string, number>();
  readonly predicates = new Set<string>();
  /** Whether every statement could be read. */
  isIntact = true;
  hasLostDeclarations = false;
  /** Of the expression that is being evaluated. */
  depth = 0;
  /** The statements that loops have made. */
  instances = 0;

  private readonly failed = new Set<Statement>();
  private steps = 0;

  /** `excused` names, without their indices, may have been declared by a statement that is wrong. */
  constructor(
    /** Handed in, because expressions hold names, and names hold expressions. */
    readonly evaluate: (expression: Expression, scope: Scope) => Value,
    private readonly mostSteps: number,
    private readonly excused = new Set<string>(),
  ) {}

  /** A statement that has failed is not tried again, so that a loop round it gives one error. */
  attempt<T>(statement: Statement, work: () => T): T | undefined {
    if (this.failed.has(statement)) return undefined;

    const { depth } = this;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      if (error.problem) this.problems.push(error.problem);
      this.depth = depth;
      this.failed.add(statement);
      this.excuse(statement);
      return undefined;
    }
  }

  spend(steps: number, span: Span): void {
    this.steps += steps;
    if (this.steps <= this.mostSteps) return;

    const message = `writing out the rules takes more than ${this.mostSteps.toLocaleString("en")} steps`;
    fail(span, message, "make the ranges smaller, or nest fewer of them");
  }

  isExcused(name: string): boolean {
    return this.excused.has(withoutIndices(name));
  }

  private excuse(statement: Statement): void {
    if (statement.kind === "for") for (const inner of statement.body) this.excuse(inner);
    if ("name" in statement) this.excused.add(statement.name.text);
    if (statement.kind !== "controllable" && statement.kind !== "uncontrollable") return;

    this.hasLostDeclarations = true;
    for (const { text } of statement.events) this.excused.add(text);
  }
}

export function reject(span: Span, message: string, hint?: string): never {
  throw new Mistake({ span, message, hint });
}

export function rejectUnknown(
  what: string,
  { text, span }: Word,
  known: Iterable<string>,
  scope: Scope,
  advice: string,
): never {
  const { context } = scope;
  if (context.isExcused(text)) throw new Mistake();
  reject(
    span,
    `unknown ${what} '${text}'${instanceOf(scope)}`,
    hintAmong(text, known, context.problems) ?? advice,
  );
}

export function indexNamed(name: string, scope: Scope): Index | undefined {
  let { index } = scope;
  while (index !== undefined && index.name !== name) index = index.outer;
  return index;
}

/** Outermost first. */
export function indicesOf(scope: Scope): Index[] {
  const indices: Index[] = [];
  for (let { index } = scope; index !== undefined; index = index.outer) indices.push(index);
  return indices.reverse();
}

/** " for i = 2, j = 3", or nothing outside loops. */
export function instanceOf(scope: Scope): string {
  const values = indicesOf(scope).map(({ name, value }) => `${name} = ${value}`);
  return values.length === 0 ? "" : ` for ${values.join(", ")}`;
}
