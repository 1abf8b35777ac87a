// Where a machine keeps the time of an operation, tells the outline of the job that waits for it how long that is.
//
// Between taking a machine and releasing it, a job has the machine to itself. So the machine can be followed through
// that episode with what the job has passed to it, and the job's release gets a guard that always holds there anyway.
import type { Changes } from "./changes.js";
import { courseOf, Forecast } from "./forecast.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { isPaired, type Server } from "./servers.js";
import { EVERY_STEP, opposite, type Port } from "./survey.js";

const AT_ZERO = { most: 0, surely: true };

/** Adds resets and floors to the passages of the server's clients. */
export function timeServices({ capacity, members, holds }: Server, outlines: Outlines): void {
  if (capacity !== 1) return;
  const [[machine, levels]] = [...members] as [[Outline, readonly number[]]];
  const busy = new Set(
    machine.stages.filter(({ index }) => levels[index] === 1).map(({ location }) => location),
  );

  const isUndisturbed = ({ index, location, leaving }: Stage): boolean =>
    levels[index] === 0
      ? !busy.has(location)
      : leaving.every(
          (one) => one.ports.length === 0 || (isPaired(one, machine) && !busy.has(one.target.location)),
        );
  const waits = machine.passages.some(
    ({ source, edge }) => busy.has(source.location) && edge.guard.clocks.length > 0,
  );
  if (!waits || !machine.stages.every(isUndisturbed)) return;

  const service = new Service(machine, busy, outlines);
  for (const [client, held] of holds) if (!client.isBlurred) service.time(client, held);
}

class Service {
  /** The machine's passages, by the ports of their partners. */
  private readonly answers = new Map<Port, Passage[]>();
  /** Those that bear on the machine, and that only it can change while it is busy. */
  private readonly variables: readonly number[];
  /** Shows how long the machine has been busy. */
  private readonly clock: number;

  constructor(
    private readonly machine: Outline,
    private readonly busy: ReadonlySet<number>,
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
    this.variables = survey
      .variablesOf(process)
      .filter((variable) => survey.writers[variable]!.size > 0)
      .filter((variable) =>
        [...survey.writers[variable]!].every((writer) => writesOnlyOnTaking(writer, variable)),
      );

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

  time(client: Outline, held: readonly number[]): void {
    // For each stage in which the client holds the machine, the shortest service that can be under way.
    const shortest = new Map<Stage, number>();
    const changed = new Set<Stage>();
    const lower = (stage: Stage, duration: number): void => {
      if (held[stage.index] === 0 || duration >= (shortest.get(stage) ?? Infinity)) return;
      shortest.set(stage, duration);
      changed.add(stage);
    };

    const taking = client.passages.filter(({ source, target }) => held[source.index]! < held[target.index]!);
    if (!taking.every((passage) => this.leadsTo(passage, true))) return;
    for (const passage of taking) lower(passage.target, this.durationAfter(passage, client));
    for (const stage of changed) {
      changed.delete(stage);
      client.survey.effort.spend(stage.leaving.length);
      for (const { target } of stage.leaving) lower(target, shortest.get(stage)!);
    }

    for (const { resets } of taking) resets.set(this.clock, AT_ZERO);
    for (const [{ leaving }, duration] of shortest) {
      for (const { floors } of leaving.filter((passage) => duration > 0 && this.leadsTo(passage, false)))
        floors.set(this.clock, Math.max(duration, floors.get(this.clock) ?? 0));
    }
  }

  /** Whether a client's passage is always taken with one that makes the machine busy, or always with one that ends that. */
  private leadsTo(passage: Passage, busy: boolean): boolean {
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

  /** No time passes in a service that cannot end, for all that is claimed here. */
  private durationAfter(request: Passage, client: Outline): number {
    const { machine, outlines } = this;
    const { evaluator } = machine.survey;
    const durations = request.ports.flatMap((port) =>
      this.answers.get(port)!.map((answer) => {
        const [first, second] = port % 2 === 0 ? [request, answer] : [answer, request];
        const start = client.inStage(request.source, () =>
          machine.inStage(answer.source, () => {
            const changes = evaluator.execute([...first.edge.update, ...second.edge.update]);
            return changes && { changes, values: this.valuesAfter(changes) };
          }),
        );
        if (start === undefined) return Infinity;

        const ends = (location: number): boolean => !this.busy.has(location);
        const episode = outlines.during(machine.process, {
          location: answer.target.location,
          values: start.values,
          ends,
        });
        const time = new Forecast(courseOf(episode), {
          end: ({ location }) => (ends(location) ? 0 : Infinity),
        });
        return time.leftAfter({ target: episode.stages[0]!, resets: start.changes.resets });
      }),
    );
    const least = durations.reduce((a, b) => Math.min(a, b), Infinity);
    return least === Infinity ? 0 : least;
  }

  private valuesAfter({ values }: Changes): Map<number, number> {
    const { known } = this.machine.survey.evaluator;
    const pairs = this.variables.map(
      (variable) => [variable, values.get(variable) ?? known[variable]!] as const,
    );
    return new Map(pairs.filter(([, value]) => !Number.isNaN(value)));
  }
}
