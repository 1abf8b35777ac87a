// Sets of resources that stand in for each other, and the work that each activity cannot avoid giving to such a set.
import type { Project } from "../project.js";

/** Resources, each with the weight that its work counts by. */
export type Pool = ReadonlyMap<number, number>;

/** The least weighted work that an activity brings to a pool, over its modes. Never 0. */
export interface Share {
  readonly activity: number;
  readonly work: number;
}

export function poolOf(resources: Iterable<number>): Pool {
  return new Map(Array.from(resources, (resource) => [resource, 1]));
}

export class Pools {
  /** For each resource, the activities that may use it. */
  readonly users: number[][];
  /** Each resource alone, and then the largest groups that choices join. */
  readonly main: Pool[];
  /** The sets that single activities choose from, smallest first. */
  readonly choices: Pool[];
  /** For each resource, the least work of each of its users. To look it up in large teams would take their size squared. */
  private readonly works: number[][];

  constructor(private readonly project: Project) {
    const { activities, resources } = project;
    this.users = resources.map(() => []);
    this.works = resources.map(() => []);
    const choices = new Map<string, number[]>();
    activities.forEach(({ modes }, activity) => {
      this.enrol(activity);
      if (modes.length === 1) return;

      // The modes of a team name its members in the same order.
      const roles: Set<number>[] = [];
      for (const { uses } of modes)
        uses.forEach(({ resource }, role) => (roles[role] ??= new Set()).add(resource));
      for (const role of roles) {
        const members = [...role].sort((a, b) => a - b);
        if (members.length > 1) choices.set(members.join(), members);
      }
    });

    const sets = [...choices.values()].sort((a, b) => a.length - b.length);
    const singles = [...resources.keys()].filter((resource) => this.users[resource]!.length > 0);
    const groups = groupsOf(resources.length, sets);
    const listed = new Set(groups.map((group) => group.join()));
    this.main = [...singles.map((resource) => poolOf([resource])), ...groups.map(poolOf)];
    this.choices = sets.filter((set) => !listed.has(set.join())).map(poolOf);
  }

  usersOf(pool: Pool): number[] {
    const lists = Array.from(pool.keys(), (resource) => this.users[resource]!);
    return lists.length === 1 ? lists[0]! : [...new Set(lists.flat())];
  }

  sharesOf(pool: Pool): Share[] {
    if (pool.size === 1) {
      const [resource, weight] = [...pool][0]!;
      return this.users[resource]!.map((activity, place) => ({
        activity,
        work: weight * this.works[resource]![place]!,
      })).filter(({ work }) => work > 0);
    }

    const shares: Share[] = [];
    for (const activity of this.usersOf(pool)) {
      let work = Infinity;
      for (const { duration, uses } of this.project.activities[activity]!.modes) {
        let units = 0;
        for (const { resource, amount } of uses) units += amount * (pool.get(resource) ?? 0);
        work = Math.min(work, units * duration);
        if (work === 0) break;
      }
      if (work > 0) shares.push({ activity, work });
    }
    return shares;
  }

  capacityOf(pool: Pool): number {
    let capacity = 0;
    for (const [resource, weight] of pool) capacity += weight * this.project.resources[resource]!.capacity;
    return capacity;
  }

  private enrol(activity: number): void {
    const { modes } = this.project.activities[activity]!;
    const demands = new Map<number, { work: number; count: number }>();
    for (const { duration, uses } of modes) {
      for (const { resource, amount } of uses) {
        const { work = Infinity, count = 0 } = demands.get(resource) ?? {};
        demands.set(resource, { work: Math.min(work, amount * duration), count: count + 1 });
      }
    }
    for (const [resource, { work, count }] of demands) {
      this.users[resource]!.push(activity);
      this.works[resource]!.push(count === modes.length ? work : 0);
    }
  }
}

function groupsOf(count: number, sets: readonly (readonly number[])[]): number[][] {
  const leaders = Array.from({ length: count }, (_, resource) => resource);
  const leaderOf = (resource: number): number => {
    let at = resource;
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]!]!;
    return at;
  };
  for (const set of sets) for (const member of set) leaders[leaderOf(member)] = leaderOf(set[0]!);

  const groups = leaders.map((): number[] => []);
  for (let resource = 0; resource < count; resource++) groups[leaderOf(resource)]!.push(resource);
  return groups.filter((group) => group.length > 1);
}
