// The statements of an `.hmsc` file, as they are written.
import type { Edge } from "../../machine/machine.js";
import type { Formula, Predicate } from "../../rules/rules.js";
import type { Span, Word } from "../../text/source.js";
import type { Part } from "../glue.js";

export type Statement = Content & { readonly span: Span };

export type Content =
  | { readonly kind: "system" | "start" | "node" | "view"; readonly name: Word }
  | { readonly kind: "agent" | "end" | "never" | "control"; readonly names: readonly Word[] }
  | { readonly kind: "data"; readonly names: readonly Word[]; readonly type: PlainType | Field[] }
  | { readonly kind: "drop"; readonly parts: readonly Part[] }
  | {
      readonly kind: "map";
      readonly sources: readonly Part[];
      readonly target: Part;
      readonly manner: Manner | undefined;
    }
  | {
      readonly kind: "overlap";
      readonly most: Word;
      readonly key: Word | undefined;
      readonly names: readonly Word[];
    }
  | { readonly kind: "pred"; readonly predicate: Predicate }
  | { readonly kind: "require"; readonly formula: Formula }
  | { readonly kind: "branch"; readonly from: Word; readonly names: readonly Word[] }
  | {
      readonly kind: "arrow";
      readonly from: Word;
      readonly to: Word;
      readonly name: Word;
      readonly again: boolean;
      readonly edge?: Edge;
    }
  | {
      readonly kind: "set" | "reset" | "timeout" | "do";
      readonly agent: Word;
      readonly name: Word;
      readonly duration: number;
      readonly edge?: Edge;
    }
  | { readonly kind: "{" | "}" };

/** `u8`, or `bytes 256` */
export interface PlainType {
  readonly name: Word;
  readonly most: Word | undefined;
}

export interface Field {
  readonly name: Word;
  readonly type: PlainType;
}

/** What follows the target of a `map`. The word is the signal after `upon`, the hook after `by`, or the order. */
export interface Manner {
  readonly kind: "little" | "big" | "upon" | "by";
  readonly word: Word;
}
