// The landing family's own search, as the engine drives it.
import { quicklySeeded } from "../../../machine/random.js";
import { exact } from "../../../zones/exact.js";
import type { Specialist } from "../../problem.js";
import { runOf, type Airport } from "./automata.js";
import { LandingSearch } from "./search/search.js";

export function landingSpecialist(airport: Airport, seed: number): Specialist {
  const search = new LandingSearch(airport, quicklySeeded(seed));
  const steps = search.run();
  return {
    advance() {
      const { done } = steps.next();
      if (search.bound < Infinity) exact(search.bound);
      return !done;
    },
    get cost() {
      return search.cost <= Number.MAX_SAFE_INTEGER ? search.cost : undefined;
    },
    get bound() {
      return search.bound;
    },
    get explored() {
      return search.effort.explored;
    },
    get stored() {
      return search.effort.stored;
    },
    run: () =>
      runOf(
        airport,
        search.plan.map((landings) => landings.map(({ arrival, time }) => ({ plane: arrival.plane, time }))),
      ),
  };
}
