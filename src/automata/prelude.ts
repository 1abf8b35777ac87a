// Several initial states as one: a committed state before them all, whose only steps choose among them.
import { binary, not } from "./elaboration/folding.js";
import { constant, type Expression } from "./expression.js";
import { ALWAYS, type Condition, type Edge, type Location, type Network, type Process } from "./model.js";
import type { Predicate, Question } from "./query.js";

/** `starts` has the initial locations of each process. What is added comes last, so positions stay valid. */
export function withStarts(network: Network, starts: readonly (readonly number[])[]): Network {
  if (starts.every(({ length }) => length === 1)) return network;

  // A process that starts in a committed location waits too, or it could move before the choice.
  const waits = ({ locations, initial }: Process, process: number): boolean =>
    starts[process]!.length > 1 || locations[initial]!.urgency === "committed";

  const { events = [], vectors = [] } = network;
  const event = events.length;
  const waiting = network.processes.flatMap((automaton, process) =>
    waits(automaton, process) ? [process] : [],
  );
  const processes = network.processes.map((automaton, process) =>
    waits(automaton, process) ? withChoice(automaton, starts[process]!, event) : automaton,
  );

  const { initial, locations } = processes[waiting[0]!]!;
  const participants = waiting.map((process) => ({ process, event, weak: false }));
  return {
    ...network,
    processes,
    events: [...events, freshName(events)],
    vectors:
      participants.length === 1 ? vectors : [...vectors, { participants, span: locations[initial]!.span }],
    prelude: { kind: "at", process: waiting[0]!, location: initial },
  };
}

function withChoice(process: Process, starts: readonly number[], event: number): Process {
  const { locations, edges } = process;
  const source = locations.length;
  const start: Location = {
    name: freshName(locations.map(({ name }) => name)),
    urgency: "committed",
    invariant: ALWAYS,
    rate: constant(0),
    span: locations[process.initial]!.span,
  };
  const choices = starts.map((target): Edge => ({
    source,
    target,
    event,
    guard: ALWAYS,
    update: [],
    span: locations[target]!.span,
  }));
  return { ...process, initial: source, locations: [...locations, start], edges: [...edges, ...choices] };
}

function freshName(taken: readonly string[]): string {
  let name = "_start";
  while (taken.includes(name)) name += "_";
  return name;
}

/** The same question, in a form whose answer does not depend on the state before the choice. */
export function afterPrelude<Asked extends Question>(question: Asked, network: Network): Asked {
  const { prelude } = network;
  if (prelude === undefined) return question;

  const falseThere = ({ holds, fails }: Predicate): Predicate => ({
    holds: withoutPrelude(holds, network),
    fails: [...fails, { discrete: prelude, clocks: [] }],
  });
  const complement = ({ holds, fails }: Predicate): Predicate => ({ holds: fails, fails: holds });

  switch (question.kind) {
    case "E<>":
    case "A<>":
      return { ...question, predicate: falseThere(question.predicate) };
    case "A[]":
    case "E[]":
      return { ...question, predicate: complement(falseThere(complement(question.predicate))) };
    case "-->":
      return { ...question, premise: falseThere(question.premise) };
    case "control":
      return {
        ...question,
        keep: complement(falseThere(complement(question.keep))),
        goal: falseThere(question.goal),
      };
    case "sup":
    case "inf":
      return { ...question, where: falseThere(question.where) };
    case "unsupported":
      return question;
  }
}

/** A union of conditions, such as a goal's, less the state before the choice. */
export function withoutPrelude<Alternative extends Condition>(
  alternatives: readonly Alternative[],
  { prelude, processes }: Network,
): readonly Alternative[] {
  if (prelude === undefined) return alternatives;

  const { span } = processes[0]!.locations[0]!;
  const later = (discrete: Expression): Expression => binary("&&", not(prelude), discrete, span);
  return alternatives.map((alternative) => ({ ...alternative, discrete: later(alternative.discrete) }));
}
