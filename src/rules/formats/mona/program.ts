// A file of MONA's once its names are resolved and its types checked.
import type { Problem } from "../../../text/diagnostics.js";
import type { Span, Word } from "../../../text/source.js";

/** A truth value, a position, or a finite set of positions. */
export type Order = 0 | 1 | 2;

export interface Program {
  /** The free variables, in the order of their declarations. */
  readonly globals: readonly Variable[];
  /** By order: the `where` of every variable that has none of its own. */
  readonly defaults: ReadonlyMap<Order, Variable>;
  /** The set that holds all positions (`allpos`), or the position that is the last (`lastpos`). */
  readonly extent: Variable | undefined;
  /** The conjuncts at the top level. */
  readonly formulas: readonly Located[];
  readonly assertions: readonly Located[];
  readonly events: readonly DeclaredEvent[];
  readonly plants: readonly Predicate[];
  readonly warnings: readonly Problem[];
}

export interface Located {
  readonly formula: Formula;
  readonly span: Span;
}

export interface DeclaredEvent {
  readonly variable: Variable;
  readonly controllable: boolean;
  readonly span: Span;
}

/** One object stands for one declaration. Its `where` mentions it, and so is set later. */
export interface Variable {
  readonly name: Word;
  readonly order: Order;
  where?: Formula;
}

export interface Predicate {
  readonly name: Word;
  readonly macro: boolean;
  readonly parameters: readonly Variable[];
  readonly body: Formula;
  /** The free variables that it depends on, also through calls and `where`s. */
  readonly globals: readonly Variable[];
}

export type Term =
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "number" | "pconst"; readonly value: number }
  /** No position falls below 0. */
  | { readonly kind: "shift"; readonly order: Order; readonly operand: Term; readonly by: number }
  | { readonly kind: "rotate"; readonly operand: Term; readonly by: number; readonly modulus: Term }
  | { readonly kind: "min" | "max"; readonly operand: Term }
  | { readonly kind: "set"; readonly elements: readonly { readonly from: Term; readonly to?: Term }[] }
  | { readonly kind: "union" | "inter" | "difference"; readonly operands: readonly Term[] };

/** `equal` compares positions, and `same` sets. */
export type Comparison = "in" | "sub" | "equal" | "same" | "less" | "atMost" | "empty";

export type Formula =
  | { readonly kind: "truth"; readonly value: boolean }
  | { readonly kind: "flag"; readonly variable: Variable }
  | { readonly kind: "compare"; readonly comparison: Comparison; readonly operands: readonly Term[] }
  | { readonly kind: "not" | "restrict" | "prefix"; readonly operand: Formula }
  | { readonly kind: "and" | "or" | "implies" | "iff"; readonly operands: readonly Formula[] }
  | { readonly kind: "exists"; readonly variables: readonly Variable[]; readonly body: Formula }
  | { readonly kind: "call"; readonly predicate: Predicate; readonly values: readonly Value[] }
  | {
      readonly kind: "let";
      readonly variables: readonly Variable[];
      readonly values: readonly Value[];
      readonly body: Formula;
    };

export type Value =
  { readonly order: 0; readonly formula: Formula } | { readonly order: 1 | 2; readonly term: Term };
