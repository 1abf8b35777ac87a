// What a scenario says about its signals, apart from any chart. A glue file holds only this.
import type { DataType } from "../machine/types.js";
import type { Formula, Predicate } from "../rules/rules.js";
import type { Span, Word } from "../text/source.js";

export interface Glue {
  /** The data signals. Every other signal is a control signal. The record `{}` is data without a value. */
  readonly data: ReadonlyMap<string, DataType>;
  readonly neverSpeculate: ReadonlySet<string>;
  /** Data that may be lost where nobody receives it: `signal`, or `signal.field`. */
  readonly droppable: ReadonlySet<string>;
  readonly maps: readonly Mapping[];
  readonly rules: readonly SignalRule[];
}

/** A signal, or one field of it. */
export interface Part {
  readonly signal: Word;
  readonly field: Word | undefined;
}

/** The sources are named as their sender's view has them, and the target as its receiver's. */
export type Mapping = { readonly span: Span; readonly target: Part } & (
  | { readonly kind: "copy"; readonly source: Part; readonly order: "little" | "big" | undefined }
  /** With `upon`, each time that this signal is sent; otherwise whenever the target is given. */
  | { readonly kind: "constant"; readonly value: Constant; readonly upon: Word | undefined }
  | { readonly kind: "hook"; readonly sources: readonly Part[]; readonly hook: Word }
);

/** A whole number is a bigint, one with a fraction a number, and a string its bytes in UTF-8. */
export type Constant = boolean | bigint | number | Uint8Array;

/** A `require`. Its events are signals: `grant`, or `Master.grant` for that agent's own send or receive. */
export interface SignalRule {
  readonly span: Span;
  readonly formula: Formula;
  /** All that its file declares. */
  readonly predicates: readonly Predicate[];
}
