// What processes wait for in one another: a flag that only one of them sets, a count that cannot do without one, or a
// synchronisation that only one offers.
import type { Expression } from "../../automata/expression.js";
import type { Edge } from "../../automata/model.js";
import { potentialOf, type Counter, type Counters, type Potential } from "./counters.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { opposite, variablesIn } from "./survey.js";

/** The first time that a process takes one of some passages. */
export interface Milestone {
  readonly owner: Outline;
  readonly marks: (passage: Passage) => boolean;
  /** Where the owner may be afterwards. Its first stage is not among them. */
  readonly beyond: ReadonlySet<Stage>;
}

/** The passages of a process that cannot be taken before a milestone. */
export interface Gate {
  readonly milestone: Milestone;
  readonly guards: ReadonlySet<Passage>;
  /** Where the process can come without taking any of them, and those that it can take first. */
  readonly before: ReadonlySet<Stage>;
  readonly firsts: readonly Passage[];
}

export class Milestones {
  private readonly found = new Map<string, Milestone | undefined>();
  private readonly gates = new Map<Outline, readonly Gate[]>();
  private readonly potentials = new Map<Counter, (Potential & { readonly largest: number }) | undefined>();

  constructor(
    private readonly outlines: Outlines,
    private readonly counters: Counters,
  ) {}

  gatesOf(outline: Outline): readonly Gate[] {
    if (!this.gates.has(outline)) this.gates.set(outline, this.findGates(outline));
    return this.gates.get(outline)!;
  }

  private findGates(outline: Outline): Gate[] {
    const { survey, process } = outline;
    const guarded = new Map<Milestone, Set<Passage>>();
    const read = new Map<
      Edge,
      { readonly flags: readonly number[]; readonly counted: readonly Milestone[] }
    >();
    for (const passage of outline.passages) {
      const { edge } = passage;
      if (!read.has(edge)) {
        const variables = variablesIn([edge.guard.discrete]);
        read.set(edge, {
          flags: variables.filter((variable) => (survey.ownerOf(variable) ?? process) !== process),
          counted: variables.flatMap((variable) => this.countAwaited(edge.guard.discrete, variable, process)),
        });
      }

      const { flags, counted } = read.get(edge)!;
      for (const milestone of [
        ...this.flagsAwaited(passage, flags, outline),
        ...counted,
        ...this.partnerAwaited(passage, outline),
      ])
        guarded.set(milestone, (guarded.get(milestone) ?? new Set<Passage>()).add(passage));
    }

    return [...guarded].map(([milestone, guards]) => {
      const before = reachedFrom(outline, [outline.stages[0]!], (passage) => !guards.has(passage));
      return { milestone, guards, before, firsts: [...guards].filter(({ source }) => before.has(source)) };
    });
  }

  /** A guard may read a whole array and need few of its elements, so halves are ruled out at once. */
  private flagsAwaited({ source, edge }: Passage, flags: readonly number[], outline: Outline): Milestone[] {
    if (flags.length === 0) return [];
    const { survey } = outline;
    const { evaluator, network, effort } = survey;
    const { discrete } = edge.guard;
    const needed = (variables: readonly number[]): readonly number[] => {
      effort.spend(1 + variables.length);
      const initial = variables.map((variable) => network.variables[variable]!.initial);
      if (evaluator.supposing(variables, initial, () => evaluator.evaluate(discrete)) !== 0) return [];
      const half = variables.length >> 1;
      return half === 0 ? variables : [...needed(variables.slice(0, half)), ...needed(variables.slice(half))];
    };
    return outline
      .inStage(source, () => needed(flags))
      .flatMap((flag) => this.firstWrite(flag, survey.ownerOf(flag)!));
  }

  /** The others that write a counter, if the rest cannot move it far enough without them. */
  private countAwaited(guard: Expression, variable: number, process: number): Milestone[] {
    const counter = this.counters.awaitedBy(guard, variable);
    if (counter === undefined) return [];
    if (!this.potentials.has(counter)) {
      const potential = potentialOf(counter.writers, counter.gainOf);
      const largest = [...(potential?.gains.values() ?? [])].reduce(
        (most, [first]) => Math.max(most, first!),
        0,
      );
      this.potentials.set(counter, potential && { ...potential, largest });
    }

    const potential = this.potentials.get(counter);
    if (potential === undefined) return [];
    const { gains, total, largest } = potential;
    const distance = this.counters.distanceOf(guard, counter, total - largest + 1, total);
    if (distance === undefined) return [];
    const needed = [...gains].filter(
      ([writer, [most]]) => writer.process !== process && total - most! < distance,
    );
    return needed.flatMap(([writer]) => this.firstWrite(variable, writer.process));
  }

  private firstWrite(variable: number, process: number): Milestone[] {
    return this.milestone(`${process} writes ${variable}`, process, ({ shifts }) => shifts.has(variable));
  }

  private partnerAwaited({ ports }: Passage, { survey, process }: Outline): Milestone[] {
    const [port, other] = ports;
    if (port === undefined || other !== undefined || !survey.needsPartner(port)) return [];
    const [partner, rival] = survey.usersOf(opposite(port));
    if (partner === undefined || partner === process || rival !== undefined) return [];
    return this.milestone(`answer to ${port}`, partner, (passage) => passage.ports.includes(opposite(port)));
  }

  /** None if the owner's stage does not tell whether it is still to come. */
  private milestone(key: string, process: number, marks: Milestone["marks"]): Milestone[] {
    if (!this.found.has(key)) {
      const owner = this.outlines.of(process);
      const marked = owner.passages.filter(marks).map(({ target }) => target);
      const beyond = reachedFrom(owner, marked, () => true);
      this.found.set(
        key,
        owner.isBlurred || beyond.has(owner.stages[0]!) ? undefined : { owner, marks, beyond },
      );
    }
    const milestone = this.found.get(key);
    return milestone === undefined ? [] : [milestone];
  }
}

function reachedFrom(
  { passages, survey }: Outline,
  origins: readonly Stage[],
  allows: (passage: Passage) => boolean,
): Set<Stage> {
  survey.effort.spend(passages.length);
  const reached = new Set(origins);
  for (const { leaving } of reached)
    for (const passage of leaving) if (allows(passage)) reached.add(passage.target);
  return reached;
}
