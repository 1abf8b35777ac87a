// The result of `scenarc control`, as text.
import type { ControlResult, Explanation } from "../index.js";
import { counted } from "./report.js";

export function describeControl(result: ControlResult): string[] {
  const { status, reason, states, exactStates, why } = result;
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
