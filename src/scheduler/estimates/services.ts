// Where a machine keeps the time of an operation, tells the outline of the job that waits for it how long that is.
//
// Between taking a machine and releasing it, a job has the machine to itself. So the machine can be followed through
// that episode with what the job has passed to it, and the job's release gets a guard that always holds there anyway.
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { isPaired, type Server } from "./servers.js";
import { AT_ZERO, Service } from "./service.js";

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
  for (const [client, held] of holds) if (!client.isBlurred) timeClient(service, client, held);
}

function timeClient(service: Service, client: Outline, held: readonly number[]): void {
  // For each stage in which the client holds the machine, the shortest service that can be under way.
  const shortest = new Map<Stage, number>();
  const changed = new Set<Stage>();
  const lower = (stage: Stage, duration: number): void => {
    if (held[stage.index] === 0 || duration >= (shortest.get(stage) ?? Infinity)) return;
    shortest.set(stage, duration);
    changed.add(stage);
  };

  const taking = client.passages.filter(({ source, target }) => held[source.index]! < held[target.index]!);
  if (!taking.every((passage) => service.leadsTo(passage, true))) return;
  for (const passage of taking) lower(passage.target, durationAfter(service, client, passage));
  for (const stage of changed) {
    changed.delete(stage);
    client.survey.effort.spend(stage.leaving.length);
    for (const { target } of stage.leaving) lower(target, shortest.get(stage)!);
  }

  for (const { resets } of taking) resets.set(service.clock, AT_ZERO);
  for (const [{ leaving }, duration] of shortest) {
    for (const { floors } of leaving.filter((passage) => duration > 0 && service.leadsTo(passage, false)))
      floors.set(service.clock, Math.max(duration, floors.get(service.clock) ?? 0));
  }
}

/** No time passes in a service that cannot end, for all that is claimed here. */
function durationAfter(service: Service, client: Outline, passage: Passage): number {
  const request = { client, passage, releases: (one: Passage) => service.leadsTo(one, false) };
  const least = passage.ports
    .flatMap((port) =>
      service.answers.get(port)!.map((answer) => service.visitAfter(request, answer, port % 2 === 0)),
    )
    .reduce((shortest, visit) => Math.min(shortest, visit?.duration ?? Infinity), Infinity);
  return least === Infinity ? 0 : least;
}
