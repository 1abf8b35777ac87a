// A diagram as one flat graph of charts. This is what is checked and implemented.
import type { Problem } from "../text/diagnostics.js";
import type { Span } from "../text/source.js";
import type { Diagram, Fragment, Graph, Reference, Region } from "./diagram.js";
import { pathTo, reachableNodes } from "./graph.js";
import type { Gap, Msc } from "./msc.js";

/** Nodes are referred to by position. The first is the start, and all can be reached from it. */
export interface Hmsc {
  readonly diagram: Diagram;
  readonly participants: readonly string[];
  readonly nodes: readonly HmscNode[];
  /** The junction at which every complete run ends, if any run does. It has no successors. */
  readonly end: number | undefined;
  /** Each high-level chart that is used, with the path on which it is first entered. */
  readonly levels: readonly { readonly graph: Graph; readonly entry: number }[];
  /** Chains of references of which the last leads back into the first one's chart. The last is read as empty. */
  readonly recursions: readonly (readonly Reference[])[];
  /** The diagram's own, and where flattening changes the meaning. */
  readonly warnings: readonly Problem[];
}

export interface HmscNode {
  /** No two have the same. */
  readonly name: string;
  readonly span: Span;
  readonly msc: Msc;
  readonly successors: readonly number[];
  /** It has no events and stands for no chart, not even an empty one. Paths are shown without it. */
  readonly isJunction: boolean;
  /** Exactly where there are several successors. Such a node is a junction, and each successor has a `branch`. */
  readonly choice?: Choice;
  readonly branch?: Branch;
  /** A junction at which a region that has a time constraint begins or ends. */
  readonly mark?: { readonly kind: "top" | "bottom"; readonly region: Region };
}

/** The copies of an unrolled loop or of a referenced chart share their choices and branches. */
export interface Choice {
  readonly kind: Fragment["kind"] | "graph";
  readonly span: Span;
}

export interface Branch {
  /** Plain text. It may be empty. */
  readonly guard: string;
  /** It is the way past an `opt`, a `loop` or a `break`, whose guard it then has. */
  readonly isBypass: boolean;
  readonly span: Span;
  readonly gap: Gap | undefined;
}

/** A shortest path from the start. */
export function pathFromStart({ nodes }: Hmsc, target: number): number[] {
  return pathTo(
    target,
    reachableNodes(0, (node) => nodes[node]!.successors),
  );
}

export function chartNames({ nodes }: Hmsc, path: readonly number[]): string[] {
  return path.flatMap((node) => (nodes[node]!.isJunction ? [] : nodes[node]!.name));
}

/** A branch as messages name it: "the branch 'found'", or "leaving the loop 'each item'". */
export function describeBranch({ kind }: Choice, { guard, isBypass }: Branch): string {
  const quoted = guard === "" ? "" : ` '${guard}'`;
  if (kind === "loop") return `${isBypass ? "leaving" : "a round of"} the loop${quoted}`;
  if (kind === "opt" || kind === "break") return `${isBypass ? "skipping " : ""}the ${kind}${quoted}`;
  return guard === "" ? "the branch with no guard" : `the branch${quoted}`;
}
