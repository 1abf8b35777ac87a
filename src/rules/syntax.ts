// A `.ctl` file as it is written: with its loops, and with expressions that are not yet formulas or conditions.
import type { Span, Word } from "../text/source.js";
import type { Connective, Relation, Role, Variable } from "./rules.js";

export interface Range {
  readonly low: Expression;
  readonly high: Expression;
}

/** A name with its indices. One with a range among them stands for several names. */
export interface Reference extends Word {
  readonly indices: readonly (Expression | Range)[];
}

/** `i in 1..N when i != j` */
export interface Binder extends Range {
  readonly index: Word;
  readonly filter: Expression | undefined;
}

export type Operator = "+" | "-" | "*" | "/" | "%";

export type Expression = { readonly span: Span } & (
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: Reference }
  | { readonly kind: "member"; readonly machine: Reference; readonly name: Reference }
  | { readonly kind: "call"; readonly name: Reference; readonly terms: readonly Expression[] }
  | { readonly kind: "not" | "minus"; readonly operand: Expression }
  /** `operators[i]` stands after `operands[i]`. Those of one chain bind equally. */
  | {
      readonly kind: "arithmetic";
      readonly operands: readonly Expression[];
      readonly operators: readonly Operator[];
    }
  | {
      readonly kind: "comparison";
      readonly operands: readonly Expression[];
      readonly operators: readonly (Relation | "in" | "not in")[];
    }
  | { readonly kind: Connective; readonly operands: readonly Expression[] }
  | { readonly kind: "forall" | "exists"; readonly variables: readonly Variable[]; readonly body: Expression }
  | { readonly kind: "all" | "any" | "count" | "sum"; readonly binder: Binder; readonly body: Expression }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
);

export type WrittenPattern =
  | { readonly kind: "event"; readonly name: Reference }
  /** `.` excepts nothing. */
  | { readonly kind: "other"; readonly span: Span; readonly except: readonly Reference[] }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly WrittenPattern[] }
  | {
      readonly kind: "repeat";
      readonly body: WrittenPattern;
      readonly optional: boolean;
      readonly many: boolean;
    };

export interface Update {
  readonly name: Reference;
  readonly value: Expression;
}

export type Clause =
  | { readonly kind: "controller"; readonly name: Word }
  | { readonly kind: "controllable" | "uncontrollable"; readonly events: readonly Reference[] }
  | { readonly kind: "tick"; readonly name: Reference }
  | { readonly kind: "const" | "let"; readonly name: Reference; readonly value: Expression }
  /** A block's body is filled in as the statements after its head are read. */
  | { readonly kind: "for"; readonly binder: Binder; readonly body: Statement[] }
  | { readonly kind: "machine"; readonly role: Role; readonly name: Reference; readonly body: Statement[] }
  | {
      readonly kind: "pattern";
      readonly role: Role;
      readonly name: Reference;
      readonly pattern: WrittenPattern;
      readonly isMarked: boolean;
    }
  | {
      readonly kind: "needs";
      readonly role: Role;
      readonly events: readonly Reference[];
      readonly condition: Expression;
    }
  | { readonly kind: "never"; readonly role: Role; readonly pattern: WrittenPattern }
  | {
      readonly kind: "delay";
      readonly role: Role;
      readonly from: readonly Reference[];
      readonly to: readonly Reference[];
      readonly least: Expression | undefined;
      readonly most: Expression | undefined;
    }
  | { readonly kind: "invariant" | "marked"; readonly condition: Expression }
  | {
      readonly kind: "pred";
      readonly name: Reference;
      readonly parameters: readonly Variable[];
      readonly body: Expression;
    }
  | { readonly kind: "require"; readonly formula: Expression }
  /** A boolean has no range. */
  | {
      readonly kind: "var";
      readonly name: Reference;
      readonly range: Range | undefined;
      readonly initial: Expression | undefined;
    }
  | {
      readonly kind: "state";
      readonly name: Reference;
      readonly isInitial: boolean;
      readonly isMarked: boolean;
    }
  | {
      readonly kind: "edge";
      readonly events: readonly Reference[];
      readonly guard: Expression | undefined;
      readonly updates: readonly Update[];
      readonly target: Reference | undefined;
    };

export type Statement<Kind extends Clause["kind"] = Clause["kind"]> = Clause & {
  readonly kind: Kind;
  readonly span: Span;
};
