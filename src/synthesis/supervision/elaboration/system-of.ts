// Turns the rules of a `.ctl` file into a system of variables and parts.
import type { Requirement, Rules } from "../../../rules/rules.js";
import type { Watch } from "../../../text/limits.js";
import { componentsOf } from "../../components.js";
import type { Origin, Part, StateVariable, System } from "../system.js";

export function systemOf(rules: Rules, watch: Watch): System {
  const variables: StateVariable[] = [];
  const origins = new Map<Requirement, Origin>(rules.requirements.map((rule) => [rule, { title: "the rule", span: rule.span }]));
  const parts = componentsOf(rules, watch).map(({ table, requirement }, variable): Part => {
    const plant = rules.plants[variable]?.name;
    variables.push({ name: plant?.text ?? `rule.${variable}`, low: 0, high: table.states - 1, initial: 0 });
    return requirement
      ? { kind: "table", role: "requirement", origin: origins.get(requirement)!, variable, table }
      : { kind: "table", role: "plant", origin: { title: `the plant '${plant!.text}'`, span: plant!.span }, variable, table };
  });
  const { name, span, events } = rules;
  return { name, span, events, tick: undefined, variables, parts, markings: [], invariants: [] };
}
