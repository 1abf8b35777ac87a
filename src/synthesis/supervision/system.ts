// What is to be controlled, in one form for all languages: variables, and parts that move together on shared events.
import type { ControlEvent } from "../../rules/rules.js";
import type { Edge, Origin, Statement, StateVariable } from "../../rules/state.js";
import type { Span } from "../../text/source.js";
import type { Table } from "../tables/table.js";

export type { Edge, Origin, Statement, StateVariable };

export interface System {
  readonly name: string;
  readonly span: Span;
  /** Events are referred to by position. */
  readonly events: readonly ControlEvent[];
  /**
   * The event that counts time, if there is one. It is not controllable, but the controller may put it off where
   * granted controllable events alone lead to a state in which it need not.
   */
  readonly tick: number | undefined;
  readonly variables: readonly StateVariable[];
  /** The plants come first. An event can happen if every part lets it, and all then move at once. */
  readonly parts: readonly Part[];
  /** If there are any, a state in which all hold must stay within reach. */
  readonly markings: readonly Statement[];
  /** Requirements that hold in every state, the first too. */
  readonly invariants: readonly Statement[];
}

/** What a plant refuses cannot happen. What a requirement refuses must not. */
export type Part = { readonly role: "plant" | "requirement"; readonly origin: Origin } & (
  | {
      readonly kind: "edges";
      /** Of an event that is listed it takes the first edge whose guard holds, or refuses it. Any other it ignores. */
      readonly edges: ReadonlyMap<number, readonly Edge[]>;
    }
  /** The variable holds its row, from 0. */
  | { readonly kind: "table"; readonly variable: number; readonly table: Table }
);

/** The value of each variable. */
export type State = Readonly<Int32Array>;
