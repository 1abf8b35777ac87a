// Follows a machine from the step in which a client takes it to the one that releases it, with what the client has told it.
import { courseOf, Forecast } from "./forecast.js";
import type { Outline, Outlines, Passage } from "./outline.js";
import { isPaired } from "./servers.js";
import { EVERY_STEP, opposite, variablesIn, type Port } from "./survey.js";

export const AT_ZERO = { most: 0, surely: true };

/** A client's passage that takes a machine. */
export interface Request {
  readonly client: Outline;
  readonly passage: Passage;
  /** Holds only for passages of the client that surely end the service, if they are taken while it lasts. */
  readonly releases: (passage: Passage) => boolean;
}

export interface Visit {
  /** The least. `Infinity` if the service cannot end. */
  readonly duration: number;
  /** Those of the machine through which it can end. */
  readonly exits: readonly Port[];
}

/** While the machine is in a busy location, it must synchronise only to leave them all, and never leave them alone. */
export class Service {
  /** The machine's passages, by the ports of their partners. */
  readonly answers = new Map<Port, Passage[]>();
  /** Those that bear on the machine, and that only it can change while it is busy. */
  private readonly variables: readonly number[];
  /** Others that bear on it. Those that its last update reads are left out, since the client's may come first. */
  private readonly borrowed: readonly number[];
  /** Shows how long the machine has been busy. */
  readonly clock: number;

  constructor(
    readonly machine: Outline,
    readonly busy: ReadonlySet<number>,
    private readonly outlines: Outlines,
  ) {
    const { survey, process, passages } = machine;
    for (const passage of passages) {
      for (const port of passage.ports.map(opposite)) {
        if (!this.answers.has(port)) this.answers.set(port, []);
        this.answers.get(port)!.push(passage);
      }
    }

    const writesOnlyOnTaking = (writer: number, variable: number): boolean => {
      if (writer === process || writer === EVERY_STEP) return writer === process;
      const others = outlines.of(writer).passages;
      survey.effort.spend(others.length);
      return others.every((passage) => !passage.shifts.has(variable) || this.leadsTo(passage, true));
    };
    const written = survey.variablesOf(process).filter((variable) => survey.writers[variable]!.size > 0);
    this.variables = written.filter((variable) =>
      [...survey.writers[variable]!].every((writer) => writesOnlyOnTaking(writer, variable)),
    );
    const last = survey.network.processes[process]!.edges.filter(
      ({ source, target }) => busy.has(source) && !busy.has(target),
    );
    const excluded = new Set([...this.variables, ...variablesIn(last.flatMap(({ update }) => update))]);
    this.borrowed = written.filter((variable) => !excluded.has(variable));

    const entering = passages.filter(({ target }) => busy.has(target.location));
    const countsTheStay = (clock: number): boolean =>
      clock > 0 &&
      survey.isNeverBehind(clock, process) &&
      entering.every(({ source, resets }) =>
        busy.has(source.location)
          ? !resets.has(clock)
          : resets.get(clock)?.surely && resets.get(clock)!.most === 0,
      );
    this.clock = [...(entering[0]?.resets.keys() ?? [])].find(countsTheStay) ?? ~process;
  }

  /** Whether a client's passage is always taken with one that makes the machine busy, or always with one that ends that. */
  leadsTo(passage: Passage, busy: boolean): boolean {
    const { survey } = this.machine;
    const turns = ({ source, target }: Passage): boolean =>
      this.busy.has(source.location) !== busy && this.busy.has(target.location) === busy;
    return (
      isPaired(passage, this.machine) &&
      passage.ports.every(
        (port) => survey.usersOf(opposite(port)).size === 1 && this.answers.get(port)?.every(turns),
      )
    );
  }

  /** Undefined if the two cannot be taken together. */
  visitAfter(request: Request, answer: Passage, clientSends: boolean): Visit | undefined {
    const { machine, outlines } = this;
    const { evaluator } = machine.survey;
    const { client, passage } = request;
    const [first, second] = clientSends ? [passage, answer] : [answer, passage];
    const steady = [...this.variables, ...this.keptBy(request)];
    const start = client.inStage(passage.source, () =>
      machine.inStage(answer.source, () => {
        if ([first, second].some(({ edge }) => evaluator.evaluate(edge.guard.discrete) === 0))
          return undefined;
        const changes = evaluator.execute([...first.edge.update, ...second.edge.update]);
        if (changes === undefined) return undefined;
        const pairs = steady.map(
          (slot) => [slot, changes.values.get(slot) ?? evaluator.known[slot]!] as const,
        );
        return { resets: changes.resets, values: new Map(pairs.filter(([, value]) => !Number.isNaN(value))) };
      }),
    );
    if (start === undefined) return undefined;

    const ends = (location: number): boolean => !this.busy.has(location);
    const episode = outlines.during(machine.process, {
      location: answer.target.location,
      values: start.values,
      ends,
    });
    const time = new Forecast(courseOf(episode), { end: ({ location }) => (ends(location) ? 0 : Infinity) });
    return {
      duration: time.leftAfter({ target: episode.stages[0]!, resets: start.resets }),
      exits: episode.passages.flatMap(({ ports }) => ports),
    };
  }

  /** The client's own variables that bear on the machine, and that it leaves alone until the release. */
  private keptBy({ client, passage, releases }: Request): number[] {
    const { survey } = client;
    survey.effort.spend(this.borrowed.length);
    let kept = this.borrowed.filter((variable) => survey.ownerOf(variable) === client.process);
    const waiting = new Set([passage.target]);
    for (const { leaving } of waiting) {
      if (kept.length === 0) break;
      survey.effort.spend(leaving.length * kept.length);
      for (const { target, shifts } of leaving.filter((one) => !releases(one))) {
        kept = kept.filter((variable) => !shifts.has(variable));
        waiting.add(target);
      }
    }
    return kept;
  }
}
