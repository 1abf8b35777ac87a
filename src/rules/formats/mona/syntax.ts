// A file of MONA's as it is written. Formulas and terms share one grammar, and only their types tell them apart.
import type { Span, Word } from "../../../text/source.js";
import type { Order } from "./program.js";

export type Expression = { readonly span: Span } & (
  | { readonly kind: "name" | "integer" | "truth"; readonly word: Word }
  /** A prefix has one operand. A run of `&`, `|`, `union` or `inter` is one operation with many. */
  | { readonly kind: "operation"; readonly operator: Word; readonly operands: readonly Expression[] }
  | { readonly kind: "call"; readonly name: Word; readonly operands: readonly Expression[] }
  | { readonly kind: "set"; readonly elements: readonly Element[] }
  | (Binder & { readonly body: Expression })
);

export interface Element {
  readonly from: Expression;
  readonly to?: Expression | undefined;
}

export type Binder = { readonly keyword: Word; readonly order: Order } & (
  | { readonly kind: "quantifier"; readonly names: readonly Declared[] }
  | { readonly kind: "let"; readonly values: readonly { readonly name: Word; readonly value: Expression }[] }
);

export interface Declared {
  readonly name: Word;
  readonly where: Expression | undefined;
}

/** Without an order, it has that of the one before. */
export interface Parameter extends Declared {
  readonly order: Order | undefined;
}

export type Statement =
  | { readonly kind: "mode"; readonly mode: Word }
  | { readonly kind: "include"; readonly path: Word }
  | { readonly kind: "variables"; readonly order: Order; readonly names: readonly Declared[] }
  | { readonly kind: "constant"; readonly name: Word; readonly value: Expression }
  | { readonly kind: "extent"; readonly keyword: Word; readonly name: Word }
  /** The keyword is `assert`, `execute` or `verify`. */
  | { readonly kind: "formula"; readonly keyword: Word | undefined; readonly body: Expression }
  | {
      readonly kind: "default";
      readonly keyword: Word;
      readonly order: Order;
      readonly name: Word;
      readonly body: Expression;
    }
  | {
      readonly kind: "predicate";
      readonly macro: boolean;
      readonly name: Word;
      readonly parameters: readonly Parameter[];
      readonly body: Expression;
    };
