// Control rules: the events of a system, what its plants can do, and what is required of every run.
import type { Span, Word } from "../text/source.js";

/** A reader hands out only rules that have passed the checks of `checks/`. */
export interface Rules extends Formulas {
  readonly name: string;
  /** Where the controller is named. */
  readonly span: Span;
  /** In the order of their declarations, which numbers them. */
  readonly events: readonly ControlEvent[];
  readonly plants: readonly Plant[];
}

/** The part of the language that scenarios have too. */
export interface Formulas {
  readonly predicates: readonly Predicate[];
  readonly requirements: readonly Requirement[];
}

export interface ControlEvent {
  readonly name: string;
  readonly controllable: boolean;
  readonly span: Span;
}

/** The events that the pattern names can happen only in the order of a prefix of one of its words. */
export interface Plant {
  readonly name: Word;
  readonly pattern: Pattern;
}

export type Pattern =
  | { readonly kind: "event"; readonly name: Word }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly body: Pattern; readonly optional: boolean; readonly many: boolean };

export interface Predicate {
  readonly name: Word;
  readonly parameters: readonly Word[];
  readonly body: Formula;
}

/** A formula without free variables that must hold of every run but the empty one. */
export interface Requirement {
  readonly formula: Formula;
  readonly span: Span;
}

export type Formula = Call | Comparison | Negation | Chain | Quantified;

/** An event test or the use of a predicate, as the name decides. */
export interface Call {
  readonly kind: "call";
  readonly name: Word;
  readonly terms: readonly Term[];
}

export interface Comparison {
  readonly kind: "comparison";
  readonly left: Term;
  readonly relation: Relation;
  readonly right: Term;
}

export type Relation = "<" | "<=" | "=" | "!=" | ">" | ">=";

export interface Negation {
  readonly kind: "not";
  readonly operand: Formula;
}

/** Two or more operands, kept flat so that length costs no depth. `implies` groups to the right. */
export interface Chain {
  readonly kind: Connective;
  readonly operands: readonly Formula[];
}

export type Connective = "and" | "or" | "implies" | "iff";

export interface Quantified {
  readonly kind: "forall" | "exists";
  readonly variables: readonly Word[];
  readonly body: Formula;
}

/** A number: the variable's position plus the offset. It may lie past the end of the run. */
export interface Term {
  readonly variable: Word;
  readonly offset: number;
}
