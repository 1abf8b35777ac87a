// What a check says of a diagram.
import type { Watch } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Hmsc } from "../hmsc.js";

/** It is written for someone who has never heard of an HMSC. */
export interface Finding {
  readonly span: Span;
  /** One sentence, without a full stop. It names the arrows concerned with their lines. */
  readonly message: string;
  /** How things go wrong, in order. */
  readonly steps: readonly { readonly span: Span; readonly message: string }[];
  /** What could be changed in the diagram. */
  readonly repair: string;
  /** The names of the charts on a way from the start to the fault, where there is more than one chart. */
  readonly path?: readonly string[] | undefined;
}

/** It fails if it has findings. */
export interface Verdict {
  readonly findings: readonly Finding[];
  /** Why the check could not be completed. Without findings it then counts as skipped, and never as passed. */
  readonly undecided?: string | undefined;
}

export type Check<Result extends Verdict = Verdict> = (hmsc: Hmsc, watch: Watch) => Result;

/** A check stops looking once it has so many. */
export const MOST_FINDINGS = 100;
