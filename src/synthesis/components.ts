// Turns the plants and requirements of a specification into tables that run side by side.
import type { Requirement, Rules } from "../rules/rules.js";
import { enforce, type Watch } from "../text/limits.js";
import { binaryAlphabet, type Alphabet } from "./logic/alphabet.js";
import { accepts, stateCount, type Automaton } from "./logic/automaton.js";
import { FormulaCompiler } from "./logic/compile.js";
import { plantTable } from "./plant-table.js";
import { withinSizeLimit } from "./size-limit.js";
import { IntegerList } from "./storage/integer-list.js";
import { minimiseTable } from "./tables/minimise.js";
import { REFUSED, type Table } from "./tables/table.js";

export interface Component {
  readonly table: Table;
  /** What a refusal would violate. A plant has none: what it refuses cannot happen. */
  readonly requirement?: Requirement;
}

/** The plants come first, then the requirements in their order, each as one table or as several. */
export function componentsOf(
  rules: Pick<Rules, "events" | "plants" | "predicates" | "requirements">,
  watch: Watch,
): Component[] {
  const events = new Map(rules.events.map(({ name }, event) => [name, event]));
  const plants = rules.plants.map(({ name, pattern }) => ({
    table: withinSizeLimit(name.span, `the plant '${name.text}'`, () => plantTable(pattern, events, watch)),
  }));

  const alphabet = binaryAlphabet(events.size);
  const compiler = new FormulaCompiler(rules, alphabet, watch);
  const requirements = rules.requirements.flatMap((requirement) =>
    withinSizeLimit(requirement.span, "this rule", () =>
      compiler
        .violations(requirement.formula)
        .map((violations) => ({ table: tableAvoiding(violations, alphabet, watch), requirement })),
    ),
  );
  return [...plants, ...requirements];
}

/** Refuses each event after which the automaton would accept. The empty run follows no event, and is not judged. */
function tableAvoiding(violations: Automaton, alphabet: Alphabet, watch: Watch): Table {
  const next = new IntegerList();
  for (const transition of violations.transitions) {
    enforce(watch);
    for (let event = 0; event < alphabet.events; event++) {
      const target = alphabet.evaluate(violations.diagrams, transition, event);
      next.push(accepts(violations, target) ? REFUSED : target);
    }
  }
  return minimiseTable({ states: stateCount(violations), events: alphabet.events, next: next.view() }, watch);
}
