// The minimal automaton.
import { enforce, type Watch } from "../../text/limits.js";
import { Triples } from "../storage/triples.js";
import { automatonOf, statusOf, type Automaton } from "./automaton.js";
import { Diagrams } from "./diagrams.js";

/**
 * Moore's refinement: states stay in one class while their diagrams agree on the class of each successor.
 * Classes are numbered by their first state, so the round that splits none has built the result's diagrams.
 */
export function minimise(automaton: Automaton, watch: Watch): Automaton {
  const kinds = [...new Set(automaton.statuses)];
  let classes = Array.from(automaton.statuses, (status) => kinds.indexOf(status));
  let count = kinds.length;

  for (;;) {
    enforce(watch);
    const diagrams = new Diagrams(watch);
    const transitions = Array.from(
      automaton.transitions,
      diagrams.importer(automaton.diagrams, (state) => classes[state]!),
    );

    const signatures = new Triples(watch);
    const firsts: number[] = [];
    classes = classes.map((old, state) => {
      const refined = signatures.numberOf(old, transitions[state]!);
      if (refined === firsts.length) firsts.push(state);
      return refined;
    });

    if (firsts.length === count) {
      const statuses = firsts.map((state) => statusOf(automaton, state));
      return automatonOf(
        diagrams,
        firsts.map((state) => transitions[state]!),
        statuses,
      );
    }
    count = firsts.length;
  }
}
