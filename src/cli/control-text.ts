// The result of `scenarc control`, as text.
import type { ControlResult, Explanation, MonaExample } from "../index.js";
import { counted } from "./report.js";

type Synthesis = Extract<ControlResult, { readonly status: "synthesised" | "unrealizable" }>;

const TRUTH = { valid: "always holds", satisfiable: "holds for some values", unsatisfiable: "never holds" };

export function describeControl(result: ControlResult): string[] {
  switch (result.status) {
    case "synthesised":
    case "unrealizable":
      return describeSynthesis(result);
    default:
      return [
        `${result.status}: the formula ${TRUTH[result.status]}; its automaton has ${counted(result.states, "state")}`,
        ...describeExample("example", result.example),
        ...describeExample("counterexample", result.counterexample),
      ];
  }
}

function describeExample(title: string, example: MonaExample | undefined): string[] {
  if (example === undefined || example.values.length + example.length === 0) return [];

  const values = example.values.map(
    ({ name, value }) => `  ${name} = ${typeof value === "object" ? `{${value.join(", ")}}` : value}`,
  );
  return ["", `A shortest ${title}, of length ${example.length}:`, ...values];
}

function describeSynthesis({ status, reason, states, exactStates, why }: Synthesis): string[] {
  const size = exactStates
    ? `${BigInt(exactStates).toLocaleString("en")} states, not minimised`
    : counted(states, "state");
  return [`${status}: ${reason ?? `a controller of ${size}`}`, ...(why ? ["", ...describeAnswer(why)] : [])];
}

function describeAnswer({ event, after, granted, premature, reasons }: Explanation): string[] {
  const when = after.length > 0 ? `after ${after.join(", ")}` : "at the start";
  if (granted) return [`${event} is granted ${when}.`];

  return [
    `${premature ? "The run of --after does not get that far. " : ""}${event} is refused ${when}:`,
    ...reasons.flatMap(({ message, line, text, state }) => [
      `  ${message}`,
      `    ${line} | ${text}`,
      ...(state.length > 0
        ? [`    now ${state.map(({ name, value }) => `${name} is ${value}`).join(", ")}`]
        : []),
    ]),
  ];
}
