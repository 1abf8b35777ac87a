// Resources and activities that can change places in any plan.
import type { Activity, Mode, Plan, Project } from "../project.js";

const CHAINS_TRIED = 16;

function groupsOf<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

function keyOf({ duration, uses }: Mode, rename = (resource: number): number => resource): string {
  const held = uses.map(({ resource, amount }) => `${rename(resource)}*${amount}`);
  return `${duration}:${held.sort().join()}`;
}

/** Groups of resources of capacity 1 that are alike, and that every activity takes alike, for some time. */
export function twinResourcesOf({ activities, resources }: Project): number[][] {
  const candidates = new Map<number, string[]>();
  for (const [resource, { capacity }] of resources.entries())
    if (capacity === 1) candidates.set(resource, []);
  for (const [activity, { modes }] of activities.entries()) {
    for (const mode of modes) {
      for (const { resource } of mode.uses) {
        if (modes.length === 1 || mode.duration === 0) candidates.delete(resource);
        candidates
          .get(resource)
          ?.push(`${activity} ${keyOf(mode, (used) => (used === resource ? -1 : used))}`);
      }
    }
  }
  const used = [...candidates.keys()].filter((resource) => candidates.get(resource)!.length > 0);
  return groupsOf(used, (resource) => candidates.get(resource)!.sort().join(";")).flatMap((group) =>
    groupsOf(group, (resource) => JSON.stringify(resources[resource])),
  );
}

/**
 * Chains of activities that some optimal plan starts in this order. They differ at most in their release, deadline and
 * due time, none of which falls along a chain, so two that are out of order can swap their starts and modes.
 */
export function twinChainsOf(
  { activities }: Project,
  successors: readonly (readonly number[])[],
): number[][] {
  const lasting = [...activities.keys()].filter((k) =>
    activities[k]!.modes.every(({ duration }) => duration > 0),
  );
  const neighbours = groupsOf(
    lasting,
    (k) => `${activities[k]!.after.toSorted().join()} ${successors[k]!.join()}`,
  );
  return neighbours
    .flatMap((group) => groupsOf(group, (k) => kindOf(activities[k]!)))
    .flatMap((group) => {
      const times = new Map(group.map((k) => [k, timesOf(activities[k]!)]));
      const sum = (k: number): number => times.get(k)!.reduce((total, time) => total + time);
      const chains: number[][] = [];
      for (const next of group.sort((a, b) => sum(a) - sum(b))) {
        const fits = (chain: number[]): boolean =>
          times.get(chain.at(-1)!)!.every((time, k) => time <= times.get(next)![k]!);
        if (!chains.slice(-CHAINS_TRIED).findLast(fits)?.push(next)) chains.push([next]);
      }
      return chains.filter((chain) => chain.length > 1);
    });
}

function timesOf({ release, deadline, due }: Activity): number[] {
  return [release, Math.min(deadline, 2 ** 30), due?.time ?? 0];
}

/** Where modes differ in length, the earlier start need not be the earlier end, so all that concerns the end must agree. */
function kindOf({ modes, family, deadline, due }: Activity): string {
  const isSteady = modes.every(({ duration }) => duration === modes[0]!.duration);
  const ends = isSteady ? [] : [deadline, due?.time];
  return [family, due?.earlyCost, due?.lateCost, ...ends, ...modes.map((mode) => keyOf(mode))].join(" ");
}

/** A plan that is no dearer, and starts each chain in order. */
export function inChainOrder(plan: Plan, chains: readonly (readonly number[])[]): Plan {
  const starts = plan.starts.slice();
  const modes = plan.modes.slice();
  for (const chain of chains) {
    for (const [place, from] of chain.toSorted((a, b) => plan.starts[a]! - plan.starts[b]!).entries()) {
      starts[chain[place]!] = plan.starts[from]!;
      modes[chain[place]!] = plan.modes[from]!;
    }
  }
  return { starts, modes };
}

/** A project in which each group of twin resources without changeovers is one resource, of a larger capacity. */
export class Pooling {
  readonly project: Project;
  /** By their first resource, which stands for them. */
  private readonly groups: Map<number, number[]>;
  /** For each activity and each of its modes, the mode that it becomes. */
  private readonly pooledModes: number[][] = [];

  constructor(private readonly original: Project) {
    const { activities, resources } = original;
    const groups = twinResourcesOf(original).filter(([first]) => !resources[first!]!.changeovers);
    const firsts = new Map(groups.flatMap((group) => group.map((resource) => [resource, group[0]!])));
    this.groups = new Map(groups.map((group) => [group[0]!, group]));
    this.project =
      groups.length === 0
        ? original
        : {
            ...original,
            activities: activities.map((activity) =>
              this.pool(activity, (resource) => firsts.get(resource) ?? resource),
            ),
            resources: resources.map((resource, k) => ({
              ...resource,
              capacity: this.groups.get(k)?.length ?? resource.capacity,
            })),
          };
  }

  pooled({ starts, modes }: Plan): Plan {
    return { starts, modes: modes.map((mode, activity) => this.pooledModes[activity]?.[mode] ?? mode) };
  }

  /** In the order of their starts, each activity finds one of its group free. */
  unpooled(plan: Plan): Plan {
    if (this.groups.size === 0) return plan;

    const { starts } = plan;
    const modes = plan.modes.slice();
    const freeAt = this.original.resources.map(() => 0);
    for (const activity of [...starts.keys()].sort((a, b) => starts[a]! - starts[b]!)) {
      const start = starts[activity]!;
      const mode = this.project.activities[activity]!.modes[modes[activity]!]!;
      const freeOf = (resource: number): number =>
        this.groups.get(resource)?.find((k) => freeAt[k]! <= start) ?? resource;
      const key = keyOf(mode, freeOf);
      modes[activity] = this.original.activities[activity]!.modes.findIndex((other) => keyOf(other) === key);
      for (const { resource } of mode.uses) freeAt[freeOf(resource)] = start + mode.duration;
    }
    return { starts, modes };
  }

  private pool(activity: Activity, firstOf: (resource: number) => number): Activity {
    const numbers = new Map<string, number>();
    const modes: Mode[] = [];
    const numberOf = (mode: Mode): number => {
      const key = keyOf(mode, firstOf);
      if (!numbers.has(key)) {
        numbers.set(key, modes.length);
        modes.push({ ...mode, uses: mode.uses.map((use) => ({ ...use, resource: firstOf(use.resource) })) });
      }
      return numbers.get(key)!;
    };
    this.pooledModes.push(activity.modes.map(numberOf));
    return { ...activity, modes };
  }
}
