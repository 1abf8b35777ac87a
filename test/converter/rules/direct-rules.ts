// What a scenario's rules mean on a trace of messages, by their definition and without automata.
import { textOf } from "../../../src/text/source.js";
import { satisfies } from "../../synthesis/direct-meaning.js";

/** The first rule that is false after the trace's last message. `given` holds the signals that anyone receives. */
export function brokenRule(rules, trace, given) {
  const namesOf = ({ kind, from, to, signal }) => [
    `${kind === "send" ? from : to}.${signal}`,
    ...(kind === "receive" || !given.has(signal) ? [signal] : []),
  ];

  return rules.find((rule) => {
    const named = namesIn(rule.formula, rule.predicates);
    const isSeen = (names) => names.some((name) => named.includes(name));
    const run = trace.map(namesOf);
    return isSeen(run.at(-1)) && !satisfies({ ...rule, requirements: [rule] }, run.filter(isSeen));
  });
}

function namesIn(formula, predicates) {
  if (formula.kind !== "call") {
    const parts = formula.operands ?? [formula.operand ?? formula.body ?? []].flat();
    return parts.flatMap((part) => namesIn(part, predicates));
  }
  const predicate = predicates.find(({ name }) => name.text === formula.name.text);
  return predicate ? namesIn(predicate.body, predicates) : [textOf(formula.name.span)];
}
