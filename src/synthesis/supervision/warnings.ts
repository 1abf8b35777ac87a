// Points out what is probably a mistake in a specification that has a controller.
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import { namesOf } from "./explanation.js";
import { isPlant } from "./semantics.js";
import type { Supervisor } from "./supervisor.js";
import type { Origin } from "./system.js";

export function warningsOf(supervisor: Supervisor): Problem[] {
  return [...deadEventsOf(supervisor), ...idleRulesOf(supervisor), ...standstillOf(supervisor)];
}

function deadEventsOf({ semantics, deadEvents }: Supervisor): Problem[] {
  return deadEvents.map(({ event, isPossible }) => {
    const { name, span } = semantics.system.events[event]!;
    const cause = isPossible
      ? "the plants could do it, but the rules never let it"
      : "the plants never get to do it, even without the rules";
    return { span, message: `the event '${name}' can never happen: ${cause}` };
  });
}

/** The instances of a `for` share their place. One that is idle at the end of a range is no mistake. */
function idleRulesOf({ semantics, idleRules }: Supervisor): Problem[] {
  const { parts, invariants } = semantics.system;
  const rules = new Set(
    [...parts.filter((part) => !isPlant(part)), ...invariants].map(({ origin }) => origin),
  );
  const placeOf = ({ source, start, end }: Span): string => `${start} ${end} ${source.name}`;
  const instances = new Map<string, Origin[]>();
  for (const rule of rules) {
    if (!instances.has(placeOf(rule.span))) instances.set(placeOf(rule.span), []);
    instances.get(placeOf(rule.span))!.push(rule);
  }

  const idle = new Set(idleRules);
  return [...instances.values()]
    .filter((all) => all.every((rule) => idle.has(rule)))
    .map(([first, ...others]) => ({
      span: first!.span,
      message: `${others.length > 0 ? "this rule never refuses anything, in any of its instances" : `${first!.title} never refuses anything`}`,
      hint: "the plants and the other rules already keep it; check that it says what you mean",
    }));
}

const LONGEST_RUN = 40;

function standstillOf({ semantics: { system }, standstill }: Supervisor): Problem[] {
  if (standstill === undefined) return [];

  const run = namesOf(system, standstill.slice(0, LONGEST_RUN));
  if (standstill.length > LONGEST_RUN) run.push(`and ${standstill.length - LONGEST_RUN} more events`);
  const when = run.length > 0 ? `after ${run.join(", ")}` : "at the start";
  const hint = "mark the states in which it may rest, and the controller keeps one within reach";
  return [
    { span: system.span, message: `the system can come to a standstill: nothing is granted ${when}`, hint },
  ];
}
