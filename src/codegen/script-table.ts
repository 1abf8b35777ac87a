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
  /** What a request offers, or the member that a hook answers. */
  readonly number: number;
  /** What a data hook answers, spelt like `text`. */
  readonly answer: string;
  /** A wait's delay, or when a call is due. */
  readonly time: bigint | undefined;
  readonly note: string;
}

export function scriptTable({ machine, bench }: Design): Row[] {
  const steps = bench.scripts.flatMap(({ party, steps }) => [...steps, party]);
  const positions = new Map<unknown, number>();
  for (const subjects of [machine.inputs, machine.outputs, machine.requests, machine.hooks, steps]) {
    subjects.forEach((subject, position) => positions.set(subject, position));
  }

  const blank = {
    step: undefined,
    subject: NONE,
    edge: undefined,
    text: "",
    number: NONE,
    answer: "",
    time: undefined,
  };
  return steps.map((step): Row => {
    if (typeof step === "string") return { ...blank, kind: "end", note: `the end of the script for ${step}` };

    const row = {
      ...blank,
      step,
      kind: step.kind,
      edge: step.edge,
      text: expectedText(step),
      note: step.note,
    };
    switch (step.kind) {
      case "send":
      case "receive":
        return { ...row, subject: positions.get(step.port)! };
      case "request":
        return { ...row, subject: positions.get(step.request)!, number: Number(step.value) };
      case "call":
        return {
          ...row,
          subject: positions.get(step.hook)!,
          ...(isDataHook(step.hook)
            ? { answer: valuesText([step.answer]) }
            : { number: Number(step.answer ?? NONE) }),
          time: step.at,
        };
      case "wait":
        return { ...row, subject: positions.get(step.after) ?? NONE, time: step.delay };
    }
  });
}
