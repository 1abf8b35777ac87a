// What the statements inside a Z.120 chart say, before any name is looked up.
import type { Span, Word } from "../../../text/source.js";

export type Operator = "alt" | "opt" | "loop" | "par" | "seq" | "exc";

export interface Operation {
  readonly operator: Operator;
  readonly span: Span;
  /** Of a loop: none, one or two. */
  readonly bounds: readonly Word[];
}

/** What a reference refers to. */
export type Expression =
  | { readonly kind: "chart"; readonly name: Word; readonly parameters: string }
  | { readonly kind: "empty" }
  | ({ readonly kind: "operation"; readonly operands: readonly Expression[] } & Operation);

export type Side = "top" | "bottom";

/** One entry in the list behind `time`, `top` or `bottom`. */
export interface Timing {
  readonly span: Span;
  /** Undefined behind `time`. */
  readonly side: Side | undefined;
  readonly target: { readonly side: Side | undefined; readonly label: Word } | undefined;
  readonly isDirected: boolean;
  /** None in a measurement. */
  readonly ranges: readonly Range[];
}

export interface Range {
  /** Empty where it is left out. */
  readonly low: Word;
  readonly high: Word;
  readonly isLowOpen: boolean;
  readonly isHighOpen: boolean;
  readonly isAbsolute: boolean;
}

export type Address =
  | { readonly kind: "instance"; readonly name: Word }
  | { readonly kind: "outside" }
  /** Of a reference or an inline expression. */
  | { readonly kind: "gate"; readonly span: Span };

export type Deed = { readonly name: string } & (
  | {
      readonly kind: "send" | "receive" | "create";
      /** Tells messages of one name apart. */
      readonly number: string;
      readonly parameters: string;
      readonly peer: Address;
    }
  | { readonly kind: "set"; readonly duration: readonly Word[] }
  | { readonly kind: "reset" | "timeout" | "do" }
);

export interface EventStatement {
  readonly kind: "event";
  readonly label: Word | undefined;
  readonly deed: Deed;
  readonly orders: readonly { readonly isBefore: boolean; readonly other: Address }[];
}

export type Cover = readonly Word[] | "all";

export interface Condition {
  readonly kind: "condition";
  readonly isGuard: boolean;
  readonly text: Word;
}

export interface Referring {
  readonly kind: "reference";
  readonly label: Word | undefined;
  readonly expression: Expression;
  /** The expression as written, by which its copies on several instances are known. */
  readonly text: string;
  readonly substitution: Span | undefined;
}

export interface Beginning extends Operation {
  readonly kind: "begin";
  readonly label: Word | undefined;
}

/** `alt;` and `alt end;` */
export interface Boundary {
  readonly kind: "separator" | "end";
  readonly operator: Operator;
}

export type BasicContent =
  | EventStatement
  | ((Condition | Referring | Beginning | Boundary) & { readonly shared: Cover })
  | { readonly kind: "instance"; readonly name: Word | undefined; readonly isDecomposed: boolean }
  | { readonly kind: "declaration"; readonly names: readonly Word[] }
  | { readonly kind: "label"; readonly name: Word }
  | { readonly kind: "concurrent" | "endconcurrent" | "endinstance" | "stop" | "gate" | "nothing" | "times" };

export interface BasicStatement {
  /** Before the colon. */
  readonly owners: Cover | undefined;
  readonly content: BasicContent;
  readonly timings: readonly Timing[];
  readonly span: Span;
}

export type NodeContent =
  | Condition
  | Referring
  | Beginning
  | Boundary
  /** The older form of a `par`. Each operand begins with its start. */
  | { readonly kind: "expr" | "endexpr" | "par expr" }
  | { readonly kind: "initial" | "final" | "nothing" | "bare" };

/** A `bare` one is a connection if it has a label, and otherwise goes on with the node before it. */
export interface NodeStatement {
  readonly label: Word | undefined;
  readonly content: NodeContent;
  readonly timings: readonly Timing[];
  readonly successors: readonly Word[];
  readonly span: Span;
}
