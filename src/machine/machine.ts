// The intermediate form: state machines with typed ports, variables and bounded queues between them.
//
// Names are words from the specification, which a back end turns into identifiers. Notes become comments.
import {
  scalar,
  type Bytes,
  type DataType,
  type Enumeration,
  type Scalar,
  type Structure,
  type Value,
  type ValueType,
} from "./types.js";

export interface Machine {
  readonly name: string;
  /** What the machine is and where it came from, as a phrase: "the controller synthesised from crane.ctl". */
  readonly summary: string;
  /** Nanoseconds in one unit of the specification's time. */
  readonly timeUnit: bigint;
  readonly enumerations: readonly Enumeration[];
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  readonly hooks: readonly Hook[];
  readonly requests: readonly Request[];
  readonly predicates: readonly Predicate[];
  readonly tables: readonly Table[];
  readonly variables: readonly Variable[];
  readonly queues: readonly Queue[];
  readonly components: readonly Component[];
  readonly facts: readonly Fact[];
  readonly peers: readonly Peer[];
}

/** A program at the other end of a transport: the `from` of some inputs, and the `to` of some outputs. */
export interface Peer {
  readonly name: string;
  /** Its protocol lets it fall silent for good now. This is among the machine's facts, like the next. */
  readonly mayStop: Fact;
  /** Nothing that it has sent is still held for another. */
  readonly delivered: Fact;
  /** The outputs that draw it into an exchange. A link that is ending holds them back. */
  readonly openers?: ReadonlySet<Port>;
}

/** Why a machine has failed. */
export interface Failure {
  readonly note: string;
  /** The peer that is at fault. The note begins with its name. */
  readonly culprit?: string | undefined;
}

/** A message passes a port only when both sides are ready: a port stores nothing. */
export interface Port {
  readonly from: string;
  readonly to: string;
  readonly signal: string;
  /** Undefined for a signal without a value. A record has at least one field. */
  readonly carries: DataType | undefined;
}

export interface Field {
  readonly name: string;
  readonly type: ValueType;
}

/** A function of the user's. Where the user gives none, nothing happens and the answer is the fallback. */
export interface Hook {
  readonly name: string;
  readonly note: string;
  readonly parameters: readonly Field[];
  /** It only passes on news, which no test bench needs to expect. */
  readonly advisory?: boolean;
  readonly answer?: {
    readonly type: ValueType;
    /** The position of the parameter whose value is the answer by default. None where the hook computes data. */
    readonly fallback: number | undefined;
    /** Whether the machine cannot do without the user's function. Data that it can do without is zero by default. */
    readonly needed: boolean;
  };
}

/**
 * An input that is answered at once. It can be offered, waited for, or only observed: then its assignments are made even if
 * it is refused, and the refusal is reported.
 *
 * A machine with a request is a controller. Besides it has only variables, tables of records, predicates and facts, and
 * only it has `holds`, `select` and `arithmetic`.
 */
export interface Request {
  readonly name: string;
  readonly note: string;
  /** The name of the question whether it would be granted. */
  readonly question: string;
  readonly parameter: { readonly name: string; readonly type: Enumeration };
  /** Why one can be refused, and for each member a sentence that says so. */
  readonly causes: Enumeration;
  readonly explanations: readonly string[];
  /** For each member of the parameter's type. */
  readonly cases: readonly RequestCase[];
}

export interface RequestCase {
  /** It is news of what has happened, which nobody can wait for or cancel. So its refusal is always reported. */
  readonly isNews: boolean;
  /** It is granted if all hold. The first that does not gives the cause. */
  readonly demands: readonly {
    readonly holds: Expression;
    readonly cause: number;
    /** It looks ahead, and so means nothing once a refused request has been observed. It is then passed over. */
    readonly isForecast?: boolean;
  }[];
  /** All read the state before the request. They are safe to make even if it is refused. */
  readonly assignments: readonly { readonly variable: Variable; readonly value: Expression }[];
}

/** A named test of the machine's state, so that many expressions can share it. It uses only earlier ones. */
export interface Predicate {
  readonly name: string;
  readonly note: string;
  readonly holds: Expression;
}

/** Something about the machine's state that its user may ask at any time. */
export type Fact = { readonly name: string; readonly note: string } &
  /** A flag is a variable that is kept as a number, and shown as a truth value. */
  (
    | { readonly holds: Expression; readonly isFlag?: boolean }
    /** A setting is a variable that only the user assigns. It enables no move, so changing it calls for no step. */
    | { readonly shows: Variable; readonly isSetting?: boolean }
  );

interface Constants {
  readonly name: string;
  readonly note: string;
  readonly rows: readonly { readonly note: string; readonly values: readonly Value[] }[];
}

export interface Records extends Constants {
  readonly kind: "records";
  readonly fields: readonly Field[];
}

export interface Matrix extends Constants {
  readonly kind: "matrix";
  readonly columns: Enumeration;
  readonly type: ValueType;
}

export type Table = Records | Matrix;

/** A timer is a variable that holds the time at which it expires. */
export interface Variable extends Field, Failure {
  /** For a whole number or a member, outside any bank. Zero by default. */
  readonly initial?: number;
  readonly bank?: Bank | undefined;
  /** It is a flag. Once it is set the machine has failed, for the reason that the note gives, and makes no further move. */
  readonly halts?: boolean;
}

/** A variable or queue of a bank exists `size` times, and every use of it means the copy that `index` selects. */
export interface Bank {
  readonly size: number;
  readonly index: Variable;
}

export interface Queue {
  readonly name: string;
  readonly note: string;
  readonly depth: number;
  /** Undefined where the entries carry nothing, and are only counted. */
  readonly type: ValueType | undefined;
  readonly bank?: Bank | undefined;
}

/** Starts in its first state. */
export interface Component {
  readonly name: string;
  readonly note: string;
  readonly states: readonly State[];
}

export type State = Failure & {
  readonly name: string;
  /**
   * For each peer that it names, all that the peer may send next, even what cannot be taken just now. A signal is
   * out of order if some current state names its sender, and none allows it. So is a reply before its request.
   */
  readonly allows?: ReadonlyMap<string, readonly Port[]> | undefined;
  /** The peer that it is in an exchange with. Meanwhile no other state machine takes a message from that peer. */
  readonly attends?: string | undefined;
  /** The peers of which it holds a remainder: something that cannot be handed on unless they send more. */
  readonly remainders?: readonly string[] | undefined;
  /** The machine has failed here, for the reason that the note gives. The state is never left. */
  readonly failed?: boolean | undefined;
} &
  /** The first enabled transition is taken. A send cannot be withdrawn, so it is alone in its state. */
  (
    | { readonly kind: "wait"; readonly transitions: readonly Transition[] }
    /** The selector is evaluated once, if the guard holds. `NONE` leaves the component where it is. */
    | {
        readonly kind: "branch";
        /** Tried before the guard. None of them passes a message. */
        readonly first?: readonly Transition[];
        readonly guard?: Expression;
        readonly selector: Expression;
        readonly type: ValueType;
        readonly cases: ReadonlyMap<number, Move>;
        readonly otherwise?: Move;
      }
  );

export interface Move {
  readonly actions: readonly Action[];
  /** A position among the component's states. */
  readonly target: number;
}

/** Guard, edge and trigger are tested in that order. The guard never reads the message. */
export interface Transition extends Move {
  readonly guard?: Expression | undefined;
  /** Only at such an edge of the clock, after the instant at which the state was entered. */
  readonly edge?: Edge | undefined;
  readonly trigger?: Trigger | undefined;
}

export type Edge = "posedge" | "negedge";

export type Trigger =
  | { readonly kind: "receive"; readonly port: Port }
  /** Fires when the peer takes the message. */
  | { readonly kind: "send"; readonly port: Port; readonly value: Expression | undefined }
  | { readonly kind: "timeout"; readonly at: Expression };

export type Action =
  | { readonly kind: "assign"; readonly variable: Variable; readonly value: Expression }
  | { readonly kind: "count"; readonly variable: Variable; readonly by: 1 | -1 }
  | { readonly kind: "enqueue"; readonly queue: Queue; readonly value: Expression | undefined }
  | { readonly kind: "dequeue"; readonly queue: Queue }
  | { readonly kind: "call"; readonly hook: Hook; readonly values: readonly Expression[] }
  | { readonly kind: "if"; readonly condition: Expression; readonly actions: readonly Action[] };

export type Comparison = "==" | "!=" | "<" | ">" | "<=" | ">=";

export type Operator = "+" | "-" | "*" | "/" | "%";

export type Expression =
  | { readonly kind: "literal"; readonly type: ValueType; readonly value: Value }
  | { readonly kind: "variable"; readonly variable: Variable }
  /** The value of the message that triggered the transition. */
  | { readonly kind: "received" }
  | { readonly kind: "now" }
  /** Than `time`, or else than now. */
  | { readonly kind: "later"; readonly by: bigint; readonly time?: Expression }
  /** How long ago a time was. It must not lie ahead. */
  | { readonly kind: "since"; readonly time: Expression }
  | { readonly kind: "empty"; readonly queue: Queue }
  /** It holds, or has room for, `count` entries: one by default. */
  | { readonly kind: "filled" | "room"; readonly queue: Queue; readonly count?: number }
  /** The oldest entry, or the one so many places `behind` it. */
  | { readonly kind: "head"; readonly queue: Queue; readonly behind?: number }
  | { readonly kind: "not"; readonly operand: Expression }
  /** Evaluated from the left, and no further than needed. */
  | { readonly kind: "all" | "any"; readonly operands: readonly Expression[] }
  /** The component is in one of the states at these positions. */
  | { readonly kind: "in"; readonly component: Component; readonly states: readonly number[] }
  /** The first copy of a bank's variable that has the value, and whose `among` is not zero; or else the bank's size. */
  | {
      readonly kind: "find";
      readonly variable: Variable;
      readonly value: Expression;
      readonly among?: Variable;
    }
  | { readonly kind: "holds"; readonly predicate: Predicate }
  | {
      readonly kind: "select";
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
  /** Exact, within the 32-bit integers. It is divided only by a positive literal, and only if it is not negative. */
  | {
      readonly kind: "arithmetic";
      readonly operator: Operator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | Reshaping
  | {
      readonly kind: "compare";
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "same"; readonly of: Bytes; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "field"; readonly table: Records; readonly row: Expression; readonly field: Field }
  | { readonly kind: "cell"; readonly table: Matrix; readonly row: Expression; readonly column: Expression }
  | { readonly kind: "ask"; readonly hook: Hook; readonly values: readonly Expression[] };

/** Pieces are bit patterns: two's complement and IEEE 754. They count from the least significant, and are no `bool`. */
export type Reshaping =
  | { readonly kind: "member"; readonly of: Structure; readonly value: Expression; readonly position: number }
  | { readonly kind: "record"; readonly type: Structure; readonly values: readonly Expression[] }
  | {
      readonly kind: "piece";
      readonly type: Scalar;
      readonly of: Scalar;
      readonly value: Expression;
      readonly position: number;
    }
  | {
      readonly kind: "joined";
      readonly type: Scalar;
      readonly of: Scalar;
      readonly values: readonly Expression[];
    }
  /** The same bytes, in a type with a greater maximum. */
  | { readonly kind: "widened"; readonly type: Bytes; readonly of: Bytes; readonly value: Expression };

/** What every machine has unless it says otherwise. */
export const NO_PARTS = {
  enumerations: [],
  inputs: [],
  outputs: [],
  hooks: [],
  requests: [],
  predicates: [],
  tables: [],
  variables: [],
  queues: [],
  components: [],
  facts: [],
  peers: [],
} as const satisfies Partial<Machine>;

export function literal(type: ValueType, value: Value): Expression {
  return { kind: "literal", type, value };
}

export function read(variable: Variable): Expression {
  return { kind: "variable", variable };
}

export function compare(left: Expression, operator: Comparison, right: Expression): Expression {
  return { kind: "compare", operator, left, right };
}

/** The conjunction of the conditions that are there. Undefined, like a missing guard, if none is. */
export function allOf(conditions: readonly (Expression | undefined)[]): Expression | undefined {
  const operands = conditions.filter((condition) => condition !== undefined);
  return operands.length > 1 ? { kind: "all", operands } : operands[0];
}

export function answerOf(fact: Fact): { readonly type: ValueType; readonly value: Expression } {
  if ("holds" in fact) return { type: scalar("bool"), value: fact.holds };
  return { type: fact.shows.type, value: read(fact.shows) };
}

export function settingOf(fact: Fact): Variable | undefined {
  return "shows" in fact && fact.isSetting ? fact.shows : undefined;
}

export function transitionsOf({ states }: Component): Transition[] {
  const transitions: Transition[] = [];
  for (const state of states)
    for (const transition of state.kind === "wait" ? state.transitions : (state.first ?? []))
      transitions.push(transition);
  return transitions;
}

/** A bench leaves a question open that it has no script for. Any other call that it does not expect is a fault. */
export function isIgnorable({ answer, advisory = false }: Hook): boolean {
  return advisory || answer !== undefined;
}

/**
 * One step gives each component at most this many moves, so that it returns even where the machine could go
 * round a loop for ever. That is enough to pass through every state once.
 */
export function mostRounds(machine: Machine): number {
  const states = machine.components.reduce((sum, component) => sum + component.states.length, 0);
  return Math.max(1000, states);
}
