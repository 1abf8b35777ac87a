// A test bench: scripts for the parties around a machine, and what is seen when they run.
//
// Each party in turn tries its next step, and the machine settles after each success. When none can move, time
// advances to the next thing that falls due; at a clock edge, those who receive at it go first. Every target's
// bench does exactly this, so all give one trace.
import type { Edge, Hook, Machine, Port, Request } from "./machine.js";
import type { Value } from "./types.js";

export interface Design {
  readonly machine: Machine;
  readonly bench: Bench;
  /** Where several machines are shipped apart and tested together. `machine` is then all their parts, in this order. */
  readonly members?: readonly Machine[];
}

export interface Bench {
  readonly summary: string;
  readonly scripts: readonly Script[];
  /** An even number of nanoseconds. The clock rises at each multiple of it, and falls halfway. */
  readonly clockPeriod: bigint;
  /** A run that has not ended by this time is stuck. */
  readonly patience: bigint;
}

export interface Script {
  readonly party: string;
  readonly steps: readonly Step[];
}

export type Step = {
  readonly note: string;
  /** Ties the step to such an edge, later than the party's previous step. */
  readonly edge?: Edge | undefined;
} &
  /** The value to send, or the one that must arrive. */
  (
    | { readonly kind: "send" | "receive"; readonly port: Port; readonly value: Value | undefined }
    | {
        readonly kind: "request";
        readonly request: Request;
        readonly value: number;
        /** It is followed whatever the answer. Otherwise it is offered. */
        readonly isObserved?: boolean;
        /** Why it must be refused: a position among the request's causes. Undefined if it must be granted. */
        readonly cause: number | undefined;
      }
    /** The machine must call this hook next: with these values, and at this time if one is given. */
    | {
        readonly kind: "call";
        readonly hook: Hook;
        readonly values: readonly Value[];
        readonly at?: bigint;
        readonly answer?: Value;
      }
    /** Passes once `delay` has gone by since the step `after`, of any party. Without `after`, at once. */
    | { readonly kind: "wait"; readonly after?: Step | undefined; readonly delay: bigint }
  );

export interface Run {
  /** The steps that happened, in order, with what each really sent, received or was answered. */
  readonly performed: readonly { readonly step: Step; readonly time: bigint; readonly text: string }[];
  /** Calls of hooks that no script was waiting for. */
  readonly surprises: readonly { readonly hook: Hook; readonly time: bigint; readonly text: string }[];
}

/** Whether every step happened, with its value and at its time. */
export function followsScripts({ scripts }: Bench, { performed }: Run): boolean {
  const steps = scripts.flatMap(({ steps }) => steps.filter(({ kind }) => kind !== "wait"));
  return performed.length === steps.length && performed.every(isAsScripted);
}

export function isAsScripted({ step, time, text }: Run["performed"][number]): boolean {
  return text === expectedText(step) && (step.kind !== "call" || (step.at ?? time) === time);
}

/** Values as every bench prints and compares them. A record shows its fields, and bytes are `0x` and hex digits. */
export function valuesText(values: readonly (Value | undefined)[]): string {
  return values.map(valueText).join(" ");
}

function valueText(value: Value | undefined): string {
  if (typeof value !== "object") return String(value ?? "");
  if (!(value instanceof Uint8Array)) return valuesText(value);
  return `0x${Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** What a step shows when all is well. Waits show nothing. */
export function expectedText(step: Step): string {
  switch (step.kind) {
    case "send":
    case "receive":
      return valuesText([step.value]);
    case "request":
      return answerText(step.cause);
    case "call":
      return valuesText(step.values);
    case "wait":
      return "";
  }
}

/** The answer to a request, as every bench prints it. */
export function answerText(cause: number | undefined): string {
  return cause === undefined ? "granted" : `refused ${cause}`;
}

/** The cause of the refusal that a performed request shows. Undefined if it was granted. */
export function causeIn(text: string): number | undefined {
  return text === "granted" ? undefined : Number(text.slice("refused ".length));
}

const MOST_IDLE_CYCLES = 1000n;

/** The period of a clock that only marks time in a waveform: one unit, or more where the run is long. */
export function idlePeriod(timeUnit: bigint, duration: bigint): bigint {
  return evenPeriod(timeUnit * (1n + duration / (timeUnit * MOST_IDLE_CYCLES)));
}

export function evenPeriod(nanoseconds: bigint): bigint {
  return nanoseconds + (nanoseconds % 2n);
}
