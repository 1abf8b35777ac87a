// What the verifier answers.
import { InputError, type Diagnostic } from "../text/diagnostics.js";

export type Verdict = "satisfied" | "violated" | "unknown" | "unsupported";

export interface Answer {
  readonly formula: string;
  readonly result: Verdict;
  /** Why it is unknown or unsupported, and what is known all the same. */
  readonly reason?: string;
  /** Of `sup` and `inf`: that of the first expression, if it is a number. */
  readonly value?: number;
  /** Of `sup` and `inf`: one for each expression. Of `control_t*`: the least time. */
  readonly values?: readonly Extreme[];
  /** The witness of `E<>` and `E[]`, or the counterexample of the others. */
  readonly trace?: Trace | undefined;
}

export type Outcome = Omit<Answer, "formula">;

export type Extreme = { readonly expression: string } & (
  | { readonly kind: "attained" | "approached"; readonly value: number }
  /** "empty" if no reachable state meets the condition. */
  | { readonly kind: "unbounded" | "empty"; readonly value: null }
);

export interface Verification {
  /** The first of "violated", "unknown" and "unsupported" that any query has. Otherwise "satisfied". */
  readonly status: Verdict;
  /** Without any query: why the state space was not explored to its end. */
  readonly reason?: string;
  readonly queries: readonly Answer[];
  /** Symbolic states: explored by all searches together, and stored by the largest. */
  readonly stats: { readonly explored: number; readonly stored: number; readonly seconds: number };
}

export interface Trace {
  readonly initial: Snapshot;
  readonly steps: readonly TraceStep[];
  readonly final: Snapshot;
  /** After the last step: the state asked for, a deadlock, a wait without end, the loop again, or a modelling error. */
  readonly end: "reached" | "deadlock" | "waits" | "loop" | "error";
  /** The steps from this position on can be repeated for ever, if need be with other delays. */
  readonly loop?: number;
  /** For `-->`: the premise holds after so many steps. */
  readonly premise?: number;
  /** The edges that are being taken when the error happens. None, if it lies in a guard or in the query. */
  readonly failing?: readonly TraceEdge[];
}

export interface Snapshot {
  /** By process. */
  readonly locations: Readonly<Record<string, string>>;
  readonly variables: Readonly<Record<string, number>>;
  readonly clocks: Readonly<Record<string, number>>;
}

export interface TraceStep {
  /** Since the step before. */
  readonly delay: number;
  readonly time: number;
  /** The sender comes first. A step without edges only waits. */
  readonly edges: readonly TraceEdge[];
  /** The variables and clocks to which the edges give another value. */
  readonly changes: Readonly<Record<string, number>>;
}

export interface TraceEdge {
  readonly process: string;
  readonly from: string;
  readonly to: string;
  /** The channel, as `move[2][3]`, or TChecker's event. */
  readonly sync?: string;
  readonly select?: Readonly<Record<string, number>>;
  readonly line: number;
}

/** An invalid evaluation in a reachable state, such as a value out of range. */
export class ModellingError extends InputError {
  override readonly diagnostics: readonly Diagnostic[];

  constructor(
    { message, diagnostics }: InputError,
    readonly trace: Trace,
  ) {
    super([]);
    this.message = message;
    this.diagnostics = diagnostics;
  }
}
