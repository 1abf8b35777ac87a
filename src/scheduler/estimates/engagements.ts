// Machines that remember their client, and answer on a channel that is the client's and that other machines use too.
//
// The channel does not say which machine is released, so each client is followed with the machine that it has engaged.
// By induction over a run: a machine is busy only with the client that took it, can be released only by that one, and no
// client has two. A machine for which a step of this fails is left out, and the rest are tried again.
import type { Resource } from "./holds.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { guessesOf, isPaired, partnersOf, type Server } from "./servers.js";
import { AT_ZERO, Service } from "./service.js";
import { opposite, type Port } from "./survey.js";

/** No more sets of machines than this, among which clients choose, become resources. */
const MOST_POOLS = 8;

/** The machines that a client may have engaged, each with the least time of its service. `undefined` stands for none. */
type Engaged = Map<Service | undefined, number>;

/** What a client's passage may do. */
interface Options {
  readonly takes: Map<Service, number>;
  readonly releases: Set<Service>;
  /** Whether it may also do neither. */
  passes: boolean;
}

/** The resources that are not among the `servers` yet. Adds resets and floors to the passages of their clients. */
export function engagementsOf(
  outlines: Outlines,
  wanted: ReadonlySet<number>,
  servers: readonly Server[],
): Resource[] {
  const known = servers.map(({ members }) => [...members.keys()].map(({ process }) => process));
  const members = new Set(known.flat());
  const services = new Map<number, Service>();
  for (const process of partnersOf(outlines, wanted)) {
    if (members.has(process) && !sharesPorts(outlines.of(process))) continue;
    const service = serviceOf(outlines.of(process), outlines);
    if (service !== undefined) services.set(process, service);
  }

  const clients = clientsOf(services, outlines).filter(({ outline }) => !outline.isBlurred);
  for (const client of clients) client.time();

  const pools = new Map(clients.flatMap((client) => client.choices()).map((pool) => [keyOf(pool), pool]));
  for (const pool of known) pools.delete(keyOf(pool));
  return [...pools.values()]
    .sort((first, second) => first.length - second.length)
    .slice(0, services.size + MOST_POOLS)
    .map((pool) => {
      const holds = clients.map((client) => [client.outline, client.holdsOf(pool)] as const);
      return { capacity: pool.length, holds: new Map(holds.filter(([, held]) => held.includes(1))) };
    });
}

function keyOf(processes: readonly number[]): string {
  return [...processes].sort((first, second) => first - second).join();
}

function sharesPorts({ passages, survey }: Outline): boolean {
  return survey.usersOfAny(passages.flatMap(({ ports }) => ports)).size > 1;
}

/** If the process becomes busy and idle only in pairs, and meets nobody in between. */
function serviceOf(machine: Outline, outlines: Outlines): Service | undefined {
  const [levels] = guessesOf(machine);
  if (levels === undefined) return undefined;
  const busy = new Set(
    machine.stages.filter(({ index }) => levels[index]! > 0).map(({ location }) => location),
  );
  const isRegular = (passage: Passage): boolean => {
    const [before, after] = [busy.has(passage.source.location), busy.has(passage.target.location)];
    return before === after ? !before || passage.ports.length === 0 : isPaired(passage, machine);
  };
  return machine.passages.every(isRegular) ? new Service(machine, busy, outlines) : undefined;
}

/** Deletes the services that do not keep to the rules. */
function clientsOf(services: Map<number, Service>, outlines: Outlines): Client[] {
  for (;;) {
    const ports = [...services.values()].flatMap(({ answers }) => [...answers.keys()]);
    const clients: Client[] = [];
    const { size } = services;
    for (const process of outlines.survey.usersOfAny(ports)) {
      const client = new Client(outlines.of(process), services);
      clients.push(client);
      for (const { machine } of client.explore()) services.delete(machine.process);
      if (services.size < size) break;
    }
    if (services.size === size) return clients;
  }
}

class Client {
  private readonly options = new Map<Passage, Options>();
  /** Only for the stages that can be reached. */
  private readonly engaged = new Map<Stage, Engaged>();
  private readonly irregular = new Set<Service>();

  constructor(
    readonly outline: Outline,
    private readonly services: ReadonlyMap<number, Service>,
  ) {}

  /** Gives the machines that another could release, or that are taken while one is engaged. If any, nothing found holds. */
  explore(): ReadonlySet<Service> {
    const { stages, survey } = this.outline;
    const changed = new Set<Stage>();
    const reach = (stage: Stage, service: Service | undefined, duration: number): void => {
      if (!this.engaged.has(stage)) this.engaged.set(stage, new Map());
      const engaged = this.engaged.get(stage)!;
      if (engaged.has(service) && engaged.get(service)! <= duration) return;
      engaged.set(service, duration);
      changed.add(stage);
    };

    reach(stages[0]!, undefined, 0);
    for (const stage of changed) {
      changed.delete(stage);
      for (const passage of stage.leaving) {
        const { takes, releases, passes } = this.optionsOf(passage);
        for (const [service, duration] of this.engaged.get(stage)!) {
          survey.effort.spend(1 + takes.size);
          if (passes) reach(passage.target, service, duration);
          if (service !== undefined && releases.has(service)) reach(passage.target, undefined, 0);
          for (const [taken, least] of takes) {
            if (service === undefined) reach(passage.target, taken, least);
            else if (service !== taken) this.irregular.add(taken);
          }
        }
      }
      if (this.irregular.size > 0) break;
    }
    return this.irregular;
  }

  /** A wait is counted on the machine's clock, or where it is open which machine that is, on one that is thought of. */
  time(): void {
    const all = [...this.options];
    const isOnly = (kind: "takes" | "releases", options: Options): boolean =>
      options[kind].size > 0 &&
      !options.passes &&
      options.takes.size + options.releases.size === options[kind].size;
    if (all.some(([, options]) => options.takes.size > 0 && !isOnly("takes", options))) return;

    const isOpen = [...this.engaged.values()].some(
      (engaged) => engaged.size - Number(engaged.has(undefined)) > 1,
    );
    const clockOf = ({ clock }: Service): number => (isOpen ? ~this.outline.process : clock);
    for (const [{ source, resets, floors }, options] of all) {
      const engaged = this.engaged.get(source)!;
      if (engaged.has(undefined))
        for (const taken of options.takes.keys()) resets.set(clockOf(taken), AT_ZERO);

      const ending = [...options.releases].filter((service) => engaged.has(service));
      const least = ending.reduce((shortest, service) => Math.min(shortest, engaged.get(service)!), Infinity);
      if (!isOnly("releases", options) || least === 0 || least === Infinity) continue;
      floors.set(clockOf(ending[0]!), Math.max(least, floors.get(clockOf(ending[0]!)) ?? 0));
    }
  }

  /** For each stage in which a machine is surely engaged, the processes that it may be. */
  choices(): number[][] {
    return [...this.engaged.values()]
      .filter((engaged) => !engaged.has(undefined))
      .map((engaged) => [...engaged.keys()].map((service) => service!.machine.process));
  }

  /** By stage, 1 where one of the processes is surely engaged. */
  holdsOf(pool: readonly number[]): number[] {
    const { stages, survey } = this.outline;
    survey.effort.spend(stages.length * pool.length);
    return stages.map((stage) => {
      const services = [...(this.engaged.get(stage)?.keys() ?? [undefined])];
      return Number(
        services.every((service) => service !== undefined && pool.includes(service.machine.process)),
      );
    });
  }

  private optionsOf(passage: Passage): Options {
    if (this.options.has(passage)) return this.options.get(passage)!;
    const { outline: client } = this;
    const options: Options = {
      takes: new Map(),
      releases: new Set(),
      passes: this.mayMeetNoMachine(passage),
    };
    const request = { client, passage, releases: (one: Passage) => this.surelyReleases(one) };
    const isOwn = (exit: Port): boolean =>
      [...client.survey.usersOf(opposite(exit))].every((user) => user === client.process);

    for (const { service, answer, port } of this.answersTo(passage)) {
      if (service.busy.has(answer.source.location)) options.releases.add(service);
      else if (!service.busy.has(answer.target.location)) options.passes = true;
      else {
        const visit = service.visitAfter(request, answer, port % 2 === 0);
        if (visit === undefined) continue;
        if (!visit.exits.every(isOwn)) this.irregular.add(service);
        options.takes.set(service, Math.min(visit.duration, options.takes.get(service) ?? Infinity));
      }
    }
    this.options.set(passage, options);
    return options;
  }

  private surelyReleases(passage: Passage): boolean {
    return (
      !this.mayMeetNoMachine(passage) &&
      this.answersTo(passage).every(({ service, answer }) => service.busy.has(answer.source.location))
    );
  }

  private mayMeetNoMachine(passage: Passage): boolean {
    const partners = this.outline.survey.usersOfAny(passage.ports.map(opposite));
    return !isPaired(passage, this.outline) || [...partners].some((partner) => !this.services.has(partner));
  }

  private answersTo({ ports }: Passage): { service: Service; answer: Passage; port: Port }[] {
    const { survey, process } = this.outline;
    return ports.flatMap((port) =>
      [...survey.usersOfAny([opposite(port)])].flatMap((partner) => {
        const service = partner === process ? undefined : this.services.get(partner);
        const answers = service?.answers.get(port) ?? [];
        survey.effort.spend(answers.length);
        return answers.map((answer) => ({ service: service!, answer, port }));
      }),
    );
  }
}
