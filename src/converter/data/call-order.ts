// Puts a bench's calls of a hook in order where several threads make them, so that no one script fixes the order.
import { expectedText, type Bench, type Step } from "../../machine/bench.js";
import type { Hook, Machine } from "../../machine/machine.js";
import { rehearse } from "../../machine/rehearsal.js";

/**
 * Each of the hooks has a script to itself. Neither a move nor a hook's operand depends on an answer, so a trial with
 * the calls in any order shows the right one.
 */
export function withCallsInOrder<Ordered extends Bench>(
  bench: Ordered,
  hooks: ReadonlySet<Hook>,
  machine: Machine,
): Ordered {
  if (hooks.size === 0) return bench;

  const { performed } = rehearse(machine, bench);
  const scripts = bench.scripts.map(({ party, steps }) => {
    const [first] = steps;
    if (first?.kind !== "call" || !hooks.has(first.hook)) return { party, steps };

    const waiting = new Map<string, Step[]>(steps.map((step) => [expectedText(step), []]));
    for (const step of steps.toReversed()) waiting.get(expectedText(step))!.push(step);
    const made = performed.flatMap(({ step, text }) =>
      step.kind === "call" && step.hook === first.hook ? (waiting.get(text)?.pop() ?? []) : [],
    );
    return { party, steps: [...made, ...[...waiting.values()].flat()] };
  });
  return { ...bench, scripts };
}
