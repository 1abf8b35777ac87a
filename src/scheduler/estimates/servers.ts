// Finds the resources that are processes: machines, or pools of them, that others take and release by synchronising.
import { readingsFrom, resourceOf, type Resource } from "./holds.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { opposite, type Port } from "./survey.js";

/** The level of each stage, which is 0 at the first and nowhere less. */
type Levels = readonly number[];

export interface Server extends Resource {
  readonly members: ReadonlyMap<Outline, Levels>;
}

/** No more variables of one process than this are tried as its level. */
const MOST_VARIABLES = 4;

/** Only those that synchronise with one of the `wanted` processes. */
export function serversOf(outlines: Outlines, wanted: ReadonlySet<number>): Server[] {
  const { survey } = outlines;
  const candidates = partnersOf(outlines, wanted);

  const guesses = new Map<number, readonly (Levels | undefined)[]>();
  const guessesFor = (process: number): readonly (Levels | undefined)[] => {
    if (!guesses.has(process)) guesses.set(process, guessesOf(outlines.of(process)));
    return guesses.get(process)!;
  };

  const servers: Server[] = [];
  for (const process of candidates) {
    survey.effort.attempt(() => {
      for (const guess of guessesFor(process).keys()) {
        const members = poolOf(process, (member) => guessesFor(member)[guess], outlines);
        const server = members && serverOf(members, outlines);
        if (server === undefined || server.holds.size === 0) continue;
        for (const member of server.members.keys()) candidates.delete(member.process);
        servers.push(server);
        return;
      }
    });
  }
  return servers;
}

/** Those that can take a step in a pair with one of the processes. */
export function partnersOf(outlines: Outlines, processes: ReadonlySet<number>): Set<number> {
  const { survey } = outlines;
  const ports = new Set(
    [...processes].flatMap((process) => outlines.of(process).passages.flatMap((one) => one.ports)),
  );
  const paired = [...ports].filter((port) => survey.isPaired(port));
  return new Set(paired.flatMap((port) => [...survey.usersOf(opposite(port))]));
}

/** Whatever is guessed is checked, so a wrong guess only finds nothing. The first goes by locations alone. */
export function guessesOf(outline: Outline): (Levels | undefined)[] {
  const { stages, passages, variables, survey } = outline;
  const { initial, locations } = survey.network.processes[outline.process]!;
  survey.effort.spend(4 * passages.length + MOST_VARIABLES * stages.length);

  // For each location, the fewest synchronisations on a way from one of the origins, or back to one.
  const distances = (origins: readonly number[], from: "source" | "target", to: typeof from): number[] => {
    const least = locations.map(() => Infinity);
    for (const origin of origins) least[origin] = 0;
    for (let changed = true; changed;) {
      changed = false;
      survey.effort.spend(passages.length);
      for (const passage of passages) {
        const through = least[passage[from].location]! + Number(isPaired(passage, outline));
        if (through >= least[passage[to].location]!) continue;
        least[passage[to].location] = through;
        changed = true;
      }
    }
    return least;
  };
  const out = distances([initial], "source", "target");
  const back = distances(
    [...out.keys()].filter((location) => out[location] === 0),
    "target",
    "source",
  );

  const levels: ((stage: Stage) => number)[] = [
    ({ location }) => (back[location] === Infinity ? 0 : Math.min(out[location]!, back[location]!)),
    ({ location }) => out[location]! % 2,
    ...variables.slice(0, MOST_VARIABLES).flatMap((_, k) =>
      readingsFrom(stages[0]!.values[k]!).map(
        (read) =>
          ({ values }: Stage) =>
            read(values[k]!),
      ),
    ),
  ];
  return levels
    .map((levelOf) => stages.map(levelOf))
    .map((guess) =>
      guess.every((level) => level >= 0) && guess.some((level) => level > 0) ? guess : undefined,
    );
}

/** The process, and all those that can be taken in its place. */
function poolOf(
  first: number,
  levelsOf: (process: number) => Levels | undefined,
  outlines: Outlines,
): Map<Outline, Levels> | undefined {
  const members = new Map<Outline, Levels>();
  const [processes, taking] = [new Set([first]), new Set<Port>()];
  for (const process of processes) {
    const [outline, levels] = [outlines.of(process), levelsOf(process)];
    if (levels === undefined) return undefined;
    members.set(outline, levels);

    outlines.survey.effort.spend(outline.passages.length);
    for (const { source, target, ports } of outline.passages) {
      if (levels[target.index]! <= levels[source.index]!) continue;
      for (const port of ports.filter((one) => !taking.has(one) && outlines.survey.isPaired(one))) {
        taking.add(port);
        for (const user of outlines.survey.usersOf(port)) processes.add(user);
      }
    }
  }
  return members;
}

/** Each change of a member's level is put down to its partner, and without one the level must not fall. */
function serverOf(members: ReadonlyMap<Outline, Levels>, outlines: Outlines): Server | undefined {
  const { survey } = outlines;
  const rises = new Map<Port, number>();
  let capacity = 0;
  for (const [outline, levels] of members) {
    capacity += levels.reduce((most, level) => Math.max(most, level));
    for (const passage of outline.passages) {
      const rise = levels[passage.target.index]! - levels[passage.source.index]!;
      if (rise < 0 && !isPaired(passage, outline)) return undefined;
      for (const port of passage.ports.filter((one) => survey.isPaired(one)))
        rises.set(opposite(port), Math.min(rise, rises.get(opposite(port)) ?? rise));
    }
  }

  const inside = new Set([...members.keys()].map(({ process }) => process));
  const clients = new Set<number>();
  for (const [port, rise] of rises) {
    if (rise === 0) continue;
    for (const user of survey.usersOf(port)) clients.add(user);
    if (rise > 0 && [...survey.usersOf(opposite(port))].some((user) => !inside.has(user))) rises.set(port, 0);
  }
  if ([...clients].some((client) => inside.has(client))) return undefined;

  const resource = resourceOf(
    capacity,
    [...clients].map((client) => outlines.of(client)),
    ({ ports }) =>
      ports.length === 0 ? 0 : ports.reduce((least, port) => Math.min(least, rises.get(port) ?? 0), Infinity),
  );
  return resource && { ...resource, members };
}

/** Whether the passage is always taken with exactly one of another process. */
export function isPaired({ ports }: Passage, { survey }: Outline): boolean {
  return ports.length > 0 && ports.every((port) => survey.isPaired(port));
}
