// What a search for the cheapest schedule is asked, and what it answers.
import type { Diagnostic } from "../text/diagnostics.js";
import type { Limit, Watch } from "../text/limits.js";
import type { Source, Span } from "../text/source.js";

export type FamilyFormat = "airland" | "jobshop" | "fjsp" | "tasks";
export type ScheduleFormat = "uppaal" | "tchecker" | FamilyFormat;
export type SolverName = "flow" | "glpk";

export const SEARCH_ORDERS = ["auto", "best-first", "min-cost", "depth-first", "random", "beam"] as const;
export type SearchOrder = (typeof SEARCH_ORDERS)[number];

export interface Oversight {
  /** In which priced zones are explored. "auto" by default. */
  readonly order?: SearchOrder | undefined;
  /** The solver of linear programs over zones. `flow` by default. */
  readonly lp?: SolverName | undefined;
  /** For every random choice of a search. 1 by default. */
  readonly seed?: number | undefined;
  readonly watch: Watch;
  /** The megabytes at which `watch` ends the search. */
  readonly memoryLimit?: number | undefined;
  /** Called now and then during the search. */
  readonly onProgress?: ((progress: SearchProgress) => void) | undefined;
}

export interface SearchProgress extends Statistics {
  /** Of the best schedule so far. */
  readonly cost: number | undefined;
  readonly bound: number;
  readonly gap: number | undefined;
}

export interface ScheduleOptions extends Oversight {
  readonly format: ScheduleFormat;
  /** The states to reach, as an expression of the model. It goes before `queries`. */
  readonly goal?: string | undefined;
  /** In place of `goal`: the states whose locations have all these labels between them. */
  readonly labels?: readonly string[] | undefined;
  /** A query file, whose first `E<>` query is the goal. */
  readonly queries?: Source | undefined;
  /** For a landing problem. One by default. */
  readonly runways?: number | undefined;
  /** For a task table: its table of resources, and the time before which only pinned tasks start. */
  readonly resources?: Source | undefined;
  readonly now?: string | undefined;
  /** False drops what a problem family adds to the search. */
  readonly guide?: boolean | undefined;
  /** True lets the model's `remaining` prune the search. */
  readonly trustRemaining?: boolean | undefined;
}

export interface Schedule {
  /** `feasible` and `unknown` mean that a limit was reached, with and without a schedule. */
  readonly status: "optimal" | "feasible" | "infeasible" | "unknown";
  /** Which limit that was. */
  readonly limit?: Limit;
  /** Given if `status` and `bound` hold only provided that the model's `remaining` never overestimates. */
  readonly restsOnRemaining?: true;
  /** What `cost` measures: time, in a model that has no costs. */
  readonly objective: "cost" | "time";
  /** Null without a schedule. */
  readonly cost: number | null;
  /** No schedule is cheaper. Null when there is proved to be none. */
  readonly bound: number | null;
  /** The share of `cost` by which it exceeds `bound`, from 0 to 1. Null without a schedule. */
  readonly gap: number | null;
  /** False where strict guards make `cost` an infimum: the steps then cost a little more. */
  readonly attained: boolean;
  readonly steps: readonly Step[];
  /** For a problem family only. */
  readonly tasks?: readonly Task[] | readonly NamedTask[];
  /** For a task table with a schedule: the table with its planned times, as the text of a CSV file. */
  readonly csv?: string;
  /** For a task table without one: tasks that cannot all be done, even without the others. */
  readonly conflict?: readonly ConflictingTask[];
  /** Given if this limit ended the search for a smaller `conflict`. */
  readonly conflictLimit?: Limit;
  /** Given if the table has dates or `h:mm`. Numbers that are times then count hours. */
  readonly unit?: "hour";
  readonly stats: Statistics;
  readonly warnings: readonly Diagnostic[];
  /** Each synchronisation among the steps, in order. */
  readonly commands: readonly Command[];
  /** Every channel of the model, used or not. */
  readonly channels: readonly ChannelArray[];
}

export interface Step {
  readonly time: number;
  /** The cost so far, after the step. */
  readonly cost: number;
  /** The sender comes first. A last step without edges waits until the goal holds. */
  readonly edges: readonly StepEdge[];
}

export interface StepEdge {
  readonly process: string;
  readonly from: string;
  readonly to: string;
  /** The channel, as `move[2][3]`, or TChecker's event. */
  readonly sync?: string;
  /** The values that the edge's `select` took. */
  readonly select?: Readonly<Record<string, number>>;
  readonly line: number;
}

/** Jobs, operations and resources count from 0. */
export interface Task {
  readonly job: number;
  readonly op: number;
  readonly resource: number;
  readonly start: number;
  readonly end: number;
}

/** A row of a task table. Times are numbers, or text in the form in which the table gives its dates. */
export interface NamedTask {
  readonly name: string;
  readonly resources: readonly string[];
  /** Of the resources of which it holds more than one unit, if there are any. */
  readonly amounts?: Readonly<Record<string, number>>;
  readonly start: number | string;
  readonly end: number | string;
  /** What missing its `due` costs, if it has one. */
  readonly cost?: number;
  /** The cells of the columns that mean nothing to the schedule, by their headings. */
  readonly columns?: Readonly<Record<string, string>>;
}

/** A row of a task table with what binds it, as the table writes that. */
export interface ConflictingTask {
  readonly name: string;
  readonly line: number;
  readonly duration: string;
  readonly resource?: string;
  /** Only those within the conflict. */
  readonly after?: readonly string[];
  /** Its own, or `now` if that is later. */
  readonly release?: string;
  readonly deadline?: string;
  readonly start?: string;
}

export interface Statistics {
  /** Priced zones whose successors were computed, or the nodes and moves that a family's own search tried. */
  readonly explored: number;
  /** Priced zones in the store at the end, or the states and clauses that a family's own search held. */
  readonly stored: number;
  readonly seconds: number;
  /** Which of the two searched. */
  readonly engine: "zones" | "guide";
}

export interface Command {
  /** In the user's unit. */
  readonly time: number;
  /** Without its indices: `move`. */
  readonly channel: string;
  readonly indices: readonly number[];
  /** With its indices: `move[2][3]`. */
  readonly name: string;
  /** What it is about, in the user's words: a task, and for its start what it holds. */
  readonly subject?: string;
  /** The sender's edge. */
  readonly span: Span;
}

export interface ChannelArray {
  readonly name: string;
  /** For each index, one more than its largest value. Empty for a single channel. */
  readonly dimensions: readonly number[];
}
