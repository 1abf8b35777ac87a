// Control rules: the events of a system, what its plants can do, and what is required of every run.
import type { Span, Word } from "../text/source.js";
import type { Edge, Origin, Statement, StateVariable } from "./state.js";

/** A reader hands out only rules that have passed all checks, with loops and indices written out. */
export interface Rules extends Formulas {
  readonly name: string;
  /** Where the controller is named. */
  readonly span: Span;
  /** In the order of their declarations, which numbers them. */
  readonly events: readonly ControlEvent[];
  /** The position of the event that counts time. */
  readonly tick: number | undefined;
  /** Those of the state machines. */
  readonly variables: readonly StateVariable[];
  /** The plants that are patterns. Any other is a constraint. */
  readonly plants: readonly Plant[];
  readonly constraints: readonly Constraint[];
  readonly markings: readonly Statement[];
  readonly invariants: readonly Statement[];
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
  /** A state is then marked only after a complete word. */
  readonly isMarked: boolean;
}

export type Role = "plant" | "requirement";

export type Constraint = { readonly role: Role; readonly origin: Origin } & (
  | { readonly kind: "edges"; readonly edges: ReadonlyMap<number, readonly Edge[]> }
  | ({ readonly kind: "pattern" } & Plant)
  | ({ readonly kind: "never" } & Prohibition)
  | ({ readonly kind: "delay" } & Delay)
);

/** No run ends in a word of the pattern, which has no empty one. */
export interface Prohibition {
  readonly pattern: Pattern;
  /** Otherwise the events that the pattern does not name are left out of the run. */
  readonly seesAll: boolean;
}

/** Bounds on the ticks from any of some events to any of some others. Neither set holds the tick. */
export interface Delay {
  readonly from: ReadonlySet<number>;
  readonly to: ReadonlySet<number>;
  readonly least: number;
  readonly most: number | undefined;
}

export type Pattern =
  | { readonly kind: "event"; readonly name: Word }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repeat"; readonly body: Pattern; readonly optional: boolean; readonly many: boolean };

export interface Predicate {
  readonly name: Word;
  readonly parameters: readonly Variable[];
  readonly body: Formula;
}

/** A formula without free variables that must hold of every run but the empty one. */
export interface Requirement {
  readonly formula: Formula;
  readonly span: Span;
  /** Which instance of its loops it is, as in " for i = 2". */
  readonly instance?: string;
}

export type Formula = Call | Comparison | Membership | Negation | Chain | Quantified;

/** It stands for a position, or for a set of them. */
export interface Variable extends Word {
  readonly isSet?: boolean;
}

/** An event test or the use of a predicate, as the name decides. A set is passed as a term without an offset. */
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

export interface Membership {
  readonly kind: "in";
  readonly term: Term;
  readonly set: Word;
}

export interface Negation {
  readonly kind: "not";
  readonly operand: Formula;
}

/** Kept flat so that length costs no depth. `implies` groups to the right. An empty `and` is true, an empty `or` false. */
export interface Chain {
  readonly kind: Connective;
  readonly operands: readonly Formula[];
}

export type Connective = "and" | "or" | "implies" | "iff";

export interface Quantified {
  readonly kind: "forall" | "exists";
  readonly variables: readonly Variable[];
  readonly body: Formula;
}

/** A number: the variable's position plus the offset. It may lie past the end of the run. */
export interface Term {
  readonly variable: Word;
  readonly offset: number;
}
