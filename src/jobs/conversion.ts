// What the two ways to a converter both take and give, and how they word a refusal.
import type { AgentBench } from "../converter/bench.js";
import type { Signal } from "../converter/plan.js";
import type { Design } from "../machine/bench.js";
import type { Hook } from "../machine/machine.js";
import { printable, type Diagnostic } from "../text/diagnostics.js";
import { lineOf, type Span } from "../text/source.js";
import type { DiagramOptions } from "./diagrams.js";
import type { Content, JobOptions } from "./job.js";

export interface ConvertOptions extends JobOptions, DiagramOptions {
  /** With views: what belongs to none of them, and that file's name. */
  readonly glue?: Content | undefined;
  readonly glueName?: string | undefined;
  /** The converter must follow by itself. `convert` tries that anyway, and `simulate` only with this. */
  readonly selfDirected?: boolean | undefined;
  /** The converter is told every branch through its hook `choose`. */
  readonly pathPort?: boolean | undefined;
  /** Demands that every lifeline has the same data events in all views of a node. */
  readonly strict?: boolean | undefined;
  /** The nodes that the test bench runs. A seeded walk by default. */
  readonly path?: readonly string[] | undefined;
}

export interface Findings {
  readonly status: "synthesised" | "incompatible";
  /** Why there is no converter, or none that follows by itself, with the lines of the specification. */
  readonly reason?: string;
  /** The converter follows by itself. Otherwise its hook `choose` has to tell it every branch. */
  readonly selfDirected?: boolean;
  /** Two paths that a converter cannot tell apart in time, as lists of nodes. */
  readonly ambiguous?: readonly (readonly string[])[];
  readonly signals: readonly Signal[];
  /** How many words of each data signal the converter can hold. */
  readonly buffers: readonly {
    readonly from: string;
    readonly to: string;
    readonly signal: string;
    readonly depth: number;
  }[];
  readonly warnings: readonly Diagnostic[];
}

export interface ConverterDesign extends Design {
  readonly bench: AgentBench;
  /** Empty for views, where each agent has a path of its own. */
  readonly path: readonly string[];
  /** The hook that reports a late reset, if there are timers. */
  readonly overdue?: Hook;
}

export interface Conversion {
  readonly result: Findings;
  readonly design?: () => ConverterDesign;
}

const MOST_LINES = 40;

/** A long run keeps its beginning and its end, where the fault shows. */
export function explain(cause: string, evidence: readonly { span: Span; message: string }[]): string {
  const lines = evidence.map(({ span, message }) => `${span.source.name}:${lineOf(span)}: ${message}`);
  const excess = lines.length - MOST_LINES;
  if (excess > 1) lines.splice(MOST_LINES / 2, excess, `and ${excess} more`);
  return [cause, ...lines].map(printable).join("\n  ");
}
