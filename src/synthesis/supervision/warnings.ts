// Points out what is probably a mistake in a specification that has a controller.
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import { abridged, namesOf } from "./explanation.js";
import { rulesOf } from "./semantics.js";
import type { Supervisor } from "./supervisor.js";

export function warningsOf(supervisor: Supervisor): Problem[] {
  return [...deadEventsOf(supervisor), ...idleRulesOf(supervisor), ...standstillOf(supervisor)];
}

const MOST_NAMED = 5;

/** Those that one range declares share a warning. */
function deadEventsOf({ semantics: { system }, deadEvents }: Supervisor): Problem[] {
  const spanOf = ({ event }: { readonly event: number }): Span => system.events[event]!.span;
  return groups(deadEvents, (dead) => `${dead.isPossible} ${placeOf(spanOf(dead))}`).map((dead) => {
    const names = namesOf(
      system,
      dead.map(({ event }) => event),
    ).map((name) => `'${name}'`);
    const [noun, them] = names.length > 1 ? ["events", "them"] : ["event", "it"];
    const cause = dead[0]!.isPossible
      ? `the plants could do ${them}, but the rules never let ${them}`
      : `the plants never get to do ${them}, even without the rules`;
    return {
      span: spanOf(dead[0]!),
      message: `the ${noun} ${abridged(names, MOST_NAMED)} can never happen: ${cause}`,
    };
  });
}

/** The instances of a `for` share their place. One that is idle at the end of a range is no mistake. */
function idleRulesOf({ semantics, idleRules }: Supervisor): Problem[] {
  const idle = new Set(idleRules);
  return groups(rulesOf(semantics.system), ({ span }) => placeOf(span))
    .filter((instances) => instances.every((rule) => idle.has(rule)))
    .map((instances) => ({
      span: instances[0]!.span,
      message:
        instances.length > 1
          ? "this rule never refuses anything, in any of its instances"
          : `${instances[0]!.title} never refuses anything`,
      hint: "the plants and the other rules already keep it; check that it says what you mean",
    }));
}

const LONGEST_RUN = 40;

function standstillOf({ semantics: { system }, standstill }: Supervisor): Problem[] {
  if (standstill === undefined) return [];

  const when =
    standstill.length > 0 ? `after ${abridged(namesOf(system, standstill), LONGEST_RUN)}` : "at the start";
  const hint = "mark the states in which it may rest, and the controller keeps one within reach";
  return [
    { span: system.span, message: `the system can come to a standstill: nothing is granted ${when}`, hint },
  ];
}

function placeOf({ source, start, end }: Span): string {
  return `${start} ${end} ${source.name}`;
}

function groups<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const found = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (found.has(key)) found.get(key)!.push(item);
    else found.set(key, [item]);
  }
  return [...found.values()];
}
