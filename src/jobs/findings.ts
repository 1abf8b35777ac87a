// The results of `check`, as users see them, and how those of several diagrams become one.
import type { Discord } from "../scenario/checks/discord.js";
import type { Finding as Found } from "../scenario/checks/finding.js";
import { printable, type Diagnostic } from "../text/diagnostics.js";
import { positionOf, type Position } from "../text/source.js";

export const CHECKS = [
  "names",
  "recursion",
  "acyclic",
  "fifo",
  "deadlock",
  "livelock",
  "race",
  "local-choice",
  "bounded",
  "realizable",
  "timing",
] as const;

export type CheckName = (typeof CHECKS)[number];

type Remark = Position & { readonly message: string };

export interface Finding extends Remark {
  /** How things go wrong, in order. */
  readonly steps: readonly Remark[];
  readonly repair: string;
  /** The charts on a way from the start to the fault. */
  readonly path?: readonly string[];
}

export interface CheckOutcome {
  readonly result: "pass" | "fail" | "skipped";
  readonly findings: readonly Finding[];
  /** Why it was skipped or left unfinished, unless that was asked for. */
  readonly reason?: string;
}

export interface CheckResult {
  readonly participants: readonly string[];
  /** Arrows in the source. */
  readonly messages: number;
  /** `log` is there only if one was given. */
  readonly checks: Readonly<Record<CheckName, CheckOutcome> & { log?: CheckOutcome }>;
  /** Where each diagram begins. The lists below name theirs by its position here. */
  readonly diagrams: readonly (Position & { readonly name?: string })[];
  /** The most messages that can wait on each channel: null if there is no bound. */
  readonly buffers: readonly {
    readonly diagram: number;
    readonly from: string;
    readonly to: string;
    readonly size: number | null;
    /** Otherwise the size is only an upper bound. */
    readonly exact: boolean;
  }[];
  /** Each time constraint, as tight as all of them together make it. */
  readonly intervals: readonly (Position & Readonly<Record<"from" | "to" | "given" | "tightened", string>>)[];
  readonly discord?: Discord;
  /** A run that is `incomplete` is allowed so far, and has not come to an end. */
  readonly log?: { readonly status: "complete" | "incomplete" | "departs"; readonly events: number };
  readonly warnings: readonly Diagnostic[];
}

export function findingOf({ span, message, steps, repair, path }: Found): Finding {
  return {
    message,
    ...positionOf(span),
    steps: steps.map((step) => ({ message: step.message, ...positionOf(step.span) })),
    repair,
    ...(path && { path }),
  };
}

export function describeFinding(
  { file, line, message, steps, repair, path = [] }: Finding,
  lead: string,
): string[] {
  const place = (step: Remark): string =>
    step.file === file ? `line ${step.line}` : `${step.file}:${step.line}`;
  return [
    `${file}:${line}: ${lead}${message}`,
    ...(path.length > 1
      ? [
          `  on the way through ${path.length > MOST_NAMED ? "..., " : ""}${path.slice(-MOST_NAMED).join(", ")}`,
        ]
      : []),
    ...steps.map((step, k) => `  ${k + 1}. ${step.message} (${place(step)})`),
    `  repair: ${repair}`,
  ].map(printable);
}

const MOST_NAMED = 12;

/** A check passes only if it does on each. */
export function merged(results: readonly CheckResult[]): CheckResult {
  if (results.length === 1) return results[0]!;

  const outcomeOf = (name: CheckName): CheckOutcome => {
    const all = results.filter(({ diagrams }) => diagrams.length > 0).map(({ checks }) => checks[name]);
    const findings = all.flatMap((one) => one.findings);
    const { reason } = all.find((one) => one.reason !== undefined) ?? {};
    const isPassed = all.length > 0 && all.every(({ result }) => result === "pass");
    return {
      result: findings.length > 0 ? "fail" : isPassed ? "pass" : "skipped",
      findings,
      ...(reason && { reason }),
    };
  };
  let count = 0;
  return {
    participants: [...new Set(results.flatMap(({ participants }) => participants))],
    messages: results.reduce((sum, { messages }) => sum + messages, 0),
    checks: Object.fromEntries(CHECKS.map((name) => [name, outcomeOf(name)])) as CheckResult["checks"],
    diagrams: results.flatMap(({ diagrams }) => diagrams),
    buffers: results.flatMap(({ buffers, diagrams }) => {
      const first = (count += diagrams.length) - diagrams.length;
      return buffers.map((buffer) => ({ ...buffer, diagram: first + buffer.diagram }));
    }),
    intervals: results.flatMap(({ intervals }) => intervals),
    warnings: results.flatMap(({ warnings }) => warnings),
  };
}
