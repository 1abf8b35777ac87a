// A system as decision diagrams, with a move for each event.
import type { Watch } from "../../../text/limits.js";
import type { Origin, System } from "../system.js";
import { Diagrams } from "./diagrams.js";
import { Encoding } from "./encoding.js";
import type { Node } from "./nodes.js";
import { eventsOf, Translation, type Share } from "./translation.js";

export interface Model {
  readonly system: System;
  readonly diagrams: Diagrams;
  readonly encoding: Encoding;
  readonly initial: Node;
  readonly events: readonly EventModel[];
  readonly invariants: readonly { readonly origin: Origin; readonly holds: Node }[];
  /** Where all invariants hold. */
  readonly legal: Node;
  /** Undefined without markings. */
  readonly marked: Node | undefined;
}

export interface EventModel {
  readonly event: number;
  readonly kind: "controllable" | "uncontrollable" | "tick";
  readonly shares: readonly Share[];
  /** Where the plants can do it. */
  readonly possible: Node;
  /** Where they can, and a requirement refuses it. */
  readonly forbidden: Node;
  /** Of all parts together. */
  readonly move: Node;
}

export function modelOf(system: System, order: readonly (readonly number[])[], watch: Watch): Model {
  const diagrams = new Diagrams(watch);
  const encoding = new Encoding(diagrams, system.variables, order);
  const translation = new Translation(encoding);

  const byEvent = system.events.map((): Share[] => []);
  for (const part of system.parts)
    for (const event of eventsOf(part)) byEvent[event]!.push(translation.share(part, event));

  const events = byEvent.map((shares, event): EventModel => {
    const { controllable } = system.events[event]!;
    const kind = event === system.tick ? "tick" : controllable ? "controllable" : "uncontrollable";
    const possible = diagrams.all(shares.filter(({ part }) => part.role === "plant").map(({ lets }) => lets));
    const forbidden = diagrams.minus(possible, diagrams.all(shares.map(({ lets }) => lets)));
    return { event, kind, shares, possible, forbidden, move: diagrams.all(shares.map(({ move }) => move)) };
  });

  const invariants = system.invariants.map(({ origin, condition }) => ({
    origin,
    holds: translation.set(condition),
  }));
  const markings = system.markings.map(({ condition }) => translation.set(condition));
  return {
    ...{ system, diagrams, encoding, events, invariants },
    initial: encoding.only(Int32Array.from(system.variables, ({ initial }) => initial)),
    legal: diagrams.all(invariants.map(({ holds }) => holds)),
    marked: markings.length > 0 ? diagrams.all(markings) : undefined,
  };
}

export function movesOf(events: readonly EventModel[]): Node[] {
  return events.map(({ move }) => move);
}
