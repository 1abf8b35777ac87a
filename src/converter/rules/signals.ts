// Finds the ports that the events of a scenario's rules stand for.
import type { Port } from "../../machine/machine.js";
import type { Call, Formula, Predicate } from "../../rules/rules.js";
import type { SignalRule } from "../../scenario/glue.js";
import { failOnAny, type Problem } from "../../text/diagnostics.js";
import type { Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Endpoint } from "../data/channels.js";

export type RuledEndpoint = Pick<Endpoint, "kind" | "port">;

/** The events that one rule names, itself or through its predicates. */
export type Events = ReadonlyMap<string, readonly Port[]>;

const MOST_HINTS = 50;

/** For each rule. An unknown signal is an input error, even in a predicate that no rule uses. */
export function eventsOfRules(rules: readonly SignalRule[], endpoints: readonly RuledEndpoint[]): Events[] {
  const ports = portsByName(endpoints);
  const problems: Problem[] = [];
  const files = new Map<readonly Predicate[], Map<string, Predicate>>();
  for (const { predicates } of rules)
    if (!files.has(predicates)) files.set(predicates, new Map(predicates.map((one) => [one.name.text, one])));

  const check = (formula: Formula, predicates: ReadonlyMap<string, Predicate>): void => {
    for (const { name } of callsIn(formula)) {
      if (predicates.has(name.text) || ports.has(name.text)) continue;
      const hint =
        problems.length < MOST_HINTS ? hintFor(name, [...ports.keys(), ...predicates.keys()]) : undefined;
      problems.push({ span: name.span, message: `unknown signal or predicate '${name.text}'`, hint });
    }
  };

  for (const predicates of files.values()) {
    for (const { name, body } of predicates.values()) {
      check(body, predicates);
      if (ports.has(name.text))
        problems.push({
          span: name.span,
          message: `'${name.text}' is a signal`,
          hint: "give the predicate another name",
        });
    }
  }

  const events = rules.map(({ span, formula, predicates }) => {
    check(formula, files.get(predicates)!);
    const names = signalsIn(formula, files.get(predicates)!);
    if (names.size === 0)
      problems.push({ span, message: "this rule names no signal, and so would never be tested" });
    return new Map(Array.from(names, (name) => [name, ports.get(name)!]));
  });
  failOnAny(problems);
  return events;
}

/** A bare name means the giving of a signal that anyone receives, and otherwise its taking. */
function portsByName(endpoints: readonly RuledEndpoint[]): Map<string, Port[]> {
  const given = new Set(endpoints.flatMap(({ kind, port }) => (kind === "receive" ? port.signal : [])));
  const ports = new Map<string, Port[]>();
  const add = (name: string, port: Port): void => {
    if (!ports.has(name)) ports.set(name, []);
    ports.get(name)!.push(port);
  };

  for (const { kind, port } of endpoints) {
    if (kind === "receive" || !given.has(port.signal)) add(port.signal, port);
    add(`${kind === "send" ? port.from : port.to}.${port.signal}`, port);
  }
  return ports;
}

function hintFor({ text }: Word, known: readonly string[]): string | undefined {
  const signal = text.split(".")[1];
  const others = signal === undefined ? [] : known.filter((name) => name.endsWith(`.${signal}`));
  if (others.length > 0)
    return `write ${others.map((name) => `'${name}'`).join(" or ")}, after the agent who sends or receives it`;
  return (
    didYouMean(text, known) ?? "an event is a signal that some arrow carries, as 'grant' or as 'Master.grant'"
  );
}

function signalsIn(formula: Formula, predicates: ReadonlyMap<string, Predicate>): Set<string> {
  const signals = new Set<string>();
  const formulas = new Set([formula]);
  for (const reached of formulas) {
    for (const { name } of callsIn(reached)) {
      const predicate = predicates.get(name.text);
      if (predicate) formulas.add(predicate.body);
      else signals.add(name.text);
    }
  }
  return signals;
}

function callsIn(formula: Formula): Call[] {
  switch (formula.kind) {
    case "call":
      return [formula];
    case "comparison":
    case "in":
      return [];
    case "not":
      return callsIn(formula.operand);
    case "forall":
    case "exists":
      return callsIn(formula.body);
    default:
      return formula.operands.flatMap(callsIn);
  }
}
