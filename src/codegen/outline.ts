// What every back end needs to know about a machine as a whole.
import type { Bench, Design } from "../machine/bench.js";
import {
  mostRounds,
  transitionsOf,
  type Component,
  type Hook,
  type Machine,
  type Port,
  type State,
} from "../machine/machine.js";
import { describeDuration } from "../machine/time.js";
import { typeText, type Enumeration, type ValueType } from "../machine/types.js";
import { fileStem } from "./identifiers.js";
import { OWNERSHIP } from "./targets.js";

export interface Outline {
  readonly title: string;
  readonly stem: string;
  /** "the controller synthesised from crane.ctl" */
  readonly summary: string;
  readonly heading: string;
  readonly ownership: string;
  readonly benchSummary: Bench["summary"];
  readonly timeUnit: string;
  readonly mostRounds: number;
  /** It is one of the participants of a diagram, or all of them. */
  readonly isJoint: boolean;
  /** It has components, which move when they are stepped. */
  readonly runs: boolean;
  /** It reads the time. */
  readonly timed: boolean;
  /** It waits for a time to come. */
  readonly expires: boolean;
  readonly clocked: boolean;
  /** It calls the user's code: for a message, for the time, or through a hook. */
  readonly calls: boolean;
}

/** `name` is what the files are named after. */
export function outlineOf({ machine, bench, members }: Design, name = machine.name): Outline {
  const expires = machine.components.some((component) => awaits(component, "timeout"));
  const timed = expires || machine.variables.some(({ type }) => type.kind === "time");
  return {
    title: machine.name,
    stem: fileStem(name),
    summary: machine.summary,
    heading: `${machine.name}: ${machine.summary}.`,
    ownership: OWNERSHIP,
    benchSummary: bench.summary,
    timeUnit: describeDuration(machine.timeUnit),
    mostRounds: mostRounds(machine),
    isJoint: members !== undefined,
    runs: machine.components.length > 0,
    timed,
    expires,
    clocked: machine.components.some((component) => awaits(component, "edge")),
    calls: timed || machine.outputs.length > 0 || machine.hooks.length > 0,
  };
}

export function awaits(component: Component, kind: "timeout" | "edge"): boolean {
  return transitionsOf(component).some(({ edge, trigger }) =>
    kind === "edge" ? edge : trigger?.kind === kind,
  );
}

/** Whether the type that a target gives the enumeration also needs a value for `NONE`. */
export function hasNone(enumeration: Enumeration, { hooks }: Machine): boolean {
  const types = hooks.flatMap(({ parameters, answer }) => [
    ...parameters.map(({ type }) => type),
    answer?.type,
  ]);
  return types.some((type) => type?.kind === "optional" && type.of === enumeration);
}

/** The peer's messages that the state can take. */
export function awaitedFrom(peer: string, state: State): Port[] {
  if (state.kind !== "wait") return [];
  return state.transitions.flatMap(({ trigger }) =>
    trigger?.kind === "receive" && trigger.port.from === peer ? trigger.port : [],
  );
}

export function describePort({ from, to, signal, carries }: Port): string {
  return `${from} -> ${to}: ${signal}${carries ? ` (${typeText(carries)})` : ""}`;
}

export function arrowKey({ from, to, signal }: Port): string {
  return JSON.stringify([from, to, signal]);
}

/** An input and an output of one arrow are one signal, though they may carry different types. */
export interface Signal {
  readonly input: Port | undefined;
  readonly output: Port | undefined;
}

/** A signal's position here is its number, in C's enumeration and in a frame. */
export function signalsOf({ inputs, outputs }: Machine): Signal[] {
  const signals = new Map<string, Signal>(
    inputs.map((input) => [arrowKey(input), { input, output: undefined }]),
  );
  for (const output of outputs)
    signals.set(arrowKey(output), { input: signals.get(arrowKey(output))?.input, output });
  return [...signals.values()];
}

/** `agent` is an end that goes without saying. */
export function portWords({ from, to, signal }: Port, agent?: string): string {
  if (from === agent) return `to ${to} ${signal}`;
  if (to === agent) return `from ${from} ${signal}`;
  return `${from} to ${to} ${signal}`;
}

export function describeHook({ note, answer, parameters }: Hook): string {
  if (answer === undefined) return note;
  if (answer.fallback === undefined)
    return `${note} ${answer.needed ? "It is required." : `Without it the answer is ${describeZero(answer.type)}.`}`;
  if (answer.needed) return `${note} It is required: without it the machine would wait for ever at a branch.`;
  return `${note} Without it the answer is '${parameters[answer.fallback]!.name}'.`;
}

function describeZero(type: ValueType): string {
  if (type.kind === "bytes") return "empty";
  if (type.kind === "record") return "zero or empty in every field";
  return type.kind === "scalar" && type.scalar === "bool" ? "false" : "zero";
}

/** The user may leave it out, and it then answers zero. */
export function isOptionalData(hook: Hook): boolean {
  return isDataHook(hook) && !hook.answer!.needed && hook.answer!.fallback === undefined;
}

/** It computes a value, where any other hook that answers picks a member of an enumeration. */
export function isDataHook({ answer }: Hook): boolean {
  return answer !== undefined && answer.type.kind !== "enumeration" && answer.type.kind !== "optional";
}
