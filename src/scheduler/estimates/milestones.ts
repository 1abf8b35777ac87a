// What processes wait for in one another: a flag that only one of them sets, or a synchronisation that only one offers.
import type { Expression } from "../../automata/expression.js";
import { cellsOf } from "../../automata/nodes.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { opposite } from "./survey.js";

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
  /** By the variable that is set, or the complement of the port that is used. */
  private readonly found = new Map<number, Milestone | undefined>();
  private readonly gates = new Map<Outline, readonly Gate[]>();
  private readonly flags = new Map<Expression, readonly number[]>();

  constructor(private readonly outlines: Outlines) {}

  gatesOf(outline: Outline): readonly Gate[] {
    if (!this.gates.has(outline)) this.gates.set(outline, this.findGates(outline));
    return this.gates.get(outline)!;
  }

  private findGates(outline: Outline): Gate[] {
    const guarded = new Map<Milestone, Set<Passage>>();
    for (const passage of outline.passages) {
      for (const milestone of [
        ...this.flagsAwaited(passage, outline),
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
  private flagsAwaited({ source, edge }: Passage, outline: Outline): Milestone[] {
    const { survey, process } = outline;
    const { evaluator, network, effort } = survey;
    const { discrete } = edge.guard;
    if (!this.flags.has(discrete))
      this.flags.set(
        discrete,
        [...cellsOf([discrete]).used].filter((cell) => cell >= 0 && survey.ownerOf(cell) !== undefined),
      );

    const needed = (variables: readonly number[]): readonly number[] => {
      effort.spend(1 + variables.length);
      const initial = variables.map((variable) => network.variables[variable]!.initial);
      if (evaluator.supposing(variables, initial, () => evaluator.evaluate(discrete)) !== 0) return [];
      const half = variables.length >> 1;
      return half === 0 ? variables : [...needed(variables.slice(0, half)), ...needed(variables.slice(half))];
    };
    const foreign = this.flags.get(discrete)!.filter((variable) => survey.ownerOf(variable) !== process);
    if (foreign.length === 0) return [];
    return outline
      .inStage(source, () => needed(foreign))
      .flatMap((variable) =>
        this.milestone(variable, survey.ownerOf(variable)!, ({ shifts }) => shifts.has(variable)),
      );
  }

  private partnerAwaited({ ports }: Passage, { survey, process }: Outline): Milestone[] {
    const [port, other] = ports;
    if (port === undefined || other !== undefined || !survey.needsPartner(port)) return [];
    const [partner, rival] = survey.usersOf(opposite(port));
    if (partner === undefined || partner === process || rival !== undefined) return [];
    return this.milestone(~port, partner, (passage) => passage.ports.includes(opposite(port)));
  }

  /** None if the owner's stage does not tell whether it is still to come. */
  private milestone(key: number, process: number, marks: Milestone["marks"]): Milestone[] {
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
