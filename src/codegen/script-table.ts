// A bench's scripts as the one numbered table that the test harness of every target follows.
import { expectedText, valuesText, type Design, type Step } from "../machine/bench.js";
import type { Edge } from "../machine/machine.js";
import { NONE } from "../machine/types.js";
import { isDataHook } from "./outline.js";

export interface Row {
  /** Undefined in the row that ends a party's script. */
  readonly step: Step | undefined;
  readonly kind: Step["kind"] | "end";
  /** The position of the input, output, request or hook in the machine; for a wait, of the row that it follows. */
  readonly subject: number;
  readonly edge: Edge | undefined;
  /** The value to send, or what must be seen. */
  readonly text: string;
  /** The member that a hook answers. */
  readonly number: number;
  /** What a data hook answers, spelt like `text`. */
  readonly answer: string;
  /** A wait's delay, or when a call is due. */
  readonly time: bigint | undefined;
  readonly note: string;
}

const END = {
  step: undefined,
  kind: "end",
  subject: NONE,
  edge: undefined,
  text: "",
  number: NONE,
  answer: "",
  time: undefined,
} as const;

export function scriptTable({ machine, bench }: Design): Row[] {
  const steps = bench.scripts.flatMap(({ party, steps }) => [...steps, party]);
  const positions = new Map<unknown, number>();
  for (const subjects of [machine.inputs, machine.outputs, machine.requests, machine.hooks, steps]) {
    subjects.forEach((subject, position) => positions.set(subject, position));
  }

  return steps.map((step): Row => {
    if (typeof step === "string") return { ...END, note: `the end of the script for ${step}` };

    const isData = step.kind === "call" && isDataHook(step.hook);
    const member = step.kind === "call" && !isData ? step.answer : NONE;
    return {
      step,
      kind: step.kind,
      subject: positions.get(subjectOf(step)) ?? NONE,
      edge: step.edge,
      text: expectedText(step),
      number: Number(member ?? NONE),
      answer: isData ? valuesText([step.answer]) : "",
      time: step.kind === "call" ? step.at : step.kind === "wait" ? step.delay : undefined,
      note: step.note,
    };
  });
}

function subjectOf(step: Step): unknown {
  switch (step.kind) {
    case "send":
    case "receive":
      return step.port;
    case "request":
      return step.request;
    case "call":
      return step.hook;
    case "wait":
      return step.after;
  }
}
