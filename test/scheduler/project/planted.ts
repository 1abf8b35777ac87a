// Projects of medium size that are built around a plan, with the likenesses that the methods exploit, and near misses.
import { pick, quicklySeeded, type Random } from "../../../src/machine/random.js";
import {
  endOf,
  type Activity,
  type Mode,
  type Plan,
  type Project,
  type Resource,
} from "../../../src/scheduler/problems/project/project.js";

const FAMILIES = 3;

const many = <Item>(length: number, make: (place: number) => Item): Item[] =>
  Array.from({ length }, (_, place) => make(place));

/** Each project has a few of the features, since most special reasoning needs the others to be absent. */
function styleOf(random: Random) {
  const oneIn = (count: number) => random(count) === 0;
  const grain = pick([1, 1, 1, 5, 60], random);
  const isSingle = oneIn(5);
  const slips = oneIn(2);
  const longest = pick([3, 9, 9, 30], random);
  return {
    grain,
    longest,
    /** A multiple of the grain, but for a rare slip. */
    time: (most: number) => grain * random(most) + (slips && oneIn(25) ? 1 : 0),
    groups: isSingle ? 1 : 1 + random(3),
    twins: !isSingle && oneIn(2),
    crews: !isSingle && oneIn(3),
    teams: !isSingle && oneIn(3),
    speeds: !isSingle && oneIn(4),
    milestones: !isSingle && oneIn(4),
    breaks: oneIn(isSingle ? 8 : 3),
    changeovers: oneIn(3),
    copies: oneIn(2),
    precedences: oneIn(2),
    releases: oneIn(2),
    deadlines: oneIn(2),
    pins: oneIn(6),
    earliness: oneIn(3),
    dearest: pick([1, 4, 4, 100_000], random),
    objective: oneIn(3) ? ("makespan" as const) : ("due" as const),
  };
}
type Style = ReturnType<typeof styleOf>;

function groupOf(style: Style, size: number, random: Random): Resource[] {
  const capacity = style.crews && random(2) ? 2 + random(5) : 1;
  const drawn = (): Resource => {
    let end = -style.grain;
    const unavailable = many(style.breaks ? random(4) : 0, () => {
      const start = end + style.grain + style.time((size * style.longest) >> 2);
      return { start, end: (end = start + style.grain + style.time(style.longest)) };
    });
    if (capacity > 1 || !style.changeovers || random(4) === 0) return { capacity, unavailable };

    const within = random(2);
    const changeovers = many(FAMILIES, (from) =>
      many(FAMILIES, (to) => (from === to && !within ? 0 : style.time(pick([2, style.longest], random)))),
    );
    return { capacity, unavailable, changeovers };
  };
  const first = drawn();
  return many(style.twins ? 1 + random(3) : 1, () => (random(8) === 0 ? drawn() : first));
}

function modesOf(style: Style, groups: number[][], resources: Resource[], random: Random): Mode[] {
  const first = random(groups.length);
  const second = random(groups.length);
  if (style.milestones && random(5) === 0) {
    const [resource] = groups[first];
    const { capacity, unavailable, changeovers } = resources[resource];
    const holds = capacity === 1 && unavailable.length === 0 && !changeovers && random(2);
    return [
      { duration: random(2) * (holds ? 0 : style.time(5)), uses: holds ? [{ resource, amount: 1 }] : [] },
    ];
  }

  const choices = (group: number[]) => {
    const amount = 1 + random(resources[group[0]].capacity);
    return group
      .slice(group.length > 1 && random(15) === 0 ? 1 : 0)
      .map((resource) => ({ resource, amount }));
  };
  const length = () => style.grain + style.time(style.longest);
  const duration = length();
  const own = choices(groups[first]);
  const others = first === second ? [] : choices(groups[second]);
  const modes =
    style.teams && others.length > 0 && random(2)
      ? own.flatMap((use) => others.map((other) => ({ duration, uses: [use, other] })))
      : own.map((use) => ({ duration, uses: [use] }));
  const slower = length();
  if (style.speeds && random(2)) modes.push(...others.map((use) => ({ duration: slower, uses: [use] })));
  return modes.map((mode) => (style.speeds && random(20) === 0 ? { ...mode, duration: length() } : mode));
}

/** Each activity in turn, after all that its resources have done so far. */
function plantIn({ activities, resources }: Project, random: Random): Plan {
  const plan = { starts: new Int32Array(activities.length), modes: new Int32Array(activities.length) };
  const ends: number[] = [];
  const units = resources.map(({ capacity }) => many(capacity, () => 0));
  const families: number[] = [];
  activities.forEach(({ modes, after, family }, activity) => {
    const { duration, uses } = modes[(plan.modes[activity] = random(modes.length))];
    let start = Math.max(0, ...after.map((before) => ends[before]));
    for (const { resource, amount } of uses) {
      const changeover = resources[resource].changeovers?.[families[resource]]?.[family] ?? 0;
      start = Math.max(start, units[resource][amount - 1] + changeover);
    }
    const breaks = uses.flatMap(({ resource }) => resources[resource].unavailable);
    for (const period of breaks.sort((a, b) => a.start - b.start))
      if (period.start < start + duration && start < period.end) start = period.end;

    for (const { resource, amount } of uses) {
      units[resource].fill(start + duration, 0, amount).sort((a, b) => a - b);
      families[resource] = family;
    }
    plan.starts[activity] = start;
    ends.push(start + duration);
  });
  return plan;
}

function skeletonOf(style: Style, size: number, random: Random): Project {
  const resources: Resource[] = [];
  const groups = many(style.groups, () => groupOf(style, size, random).map((one) => resources.push(one) - 1));
  const activities: Activity[] = [];
  while (activities.length < size) {
    const { length } = activities;
    const drawn = {
      modes: modesOf(style, groups, resources, random),
      after: [...new Set(many(style.precedences && length > 0 ? random(3) : 0, () => random(length)))],
      release: 0,
      deadline: Infinity,
      family: random(FAMILIES),
    };
    const copy = style.copies && length > 0 && random(2) ? pick(activities, random) : drawn;
    activities.push(random(6) === 0 ? { ...copy, family: drawn.family } : copy);
  }
  return { activities, resources, objective: style.objective };
}

export function plantedProject(seed: number, size: number): { project: Project; plan: Plan } {
  const random = quicklySeeded(seed);
  const style = styleOf(random);
  const skeleton = skeletonOf(style, size, random);
  const plan = plantIn(skeleton, random);
  const slack = pick([2, style.longest, 4 * style.longest], random);
  const haste = pick([1, slack, size * style.longest], random);

  const activities = skeleton.activities.map((activity, k): Activity => {
    const [start, end] = [plan.starts[k], endOf(skeleton, plan, k)];
    const isPinned = style.pins && random(6) === 0;
    const due = {
      time: end - style.time(haste) + style.time(3),
      earlyCost: style.earliness ? random(style.dearest + 1) : 0,
      lateCost: random(12) === 0 ? 0 : 1 + random(style.dearest),
    };
    return {
      ...activity,
      release: isPinned ? start : style.releases && random(3) ? Math.max(0, start - style.time(slack)) : 0,
      deadline: isPinned ? end : style.deadlines && random(3) ? end + style.time(slack) : Infinity,
      ...(style.objective === "due" && random(8) > 0 && { due }),
    };
  });
  return { project: { ...skeleton, activities }, plan };
}

/** The same problem with everything in another order, and each time so many times as long. */
export function disguised(
  { activities, resources, objective }: Project,
  scale: number,
  seed: number,
): Project {
  const random = quicklySeeded(seed);
  const shuffled = <Item>(items: Iterable<Item>): Item[] => {
    const order: Item[] = [];
    for (const item of items) order.splice(random(order.length + 1), 0, item);
    return order;
  };
  const [activityOrder, resourceOrder] = [shuffled(activities.keys()), shuffled(resources.keys())];
  return {
    objective,
    activities: activityOrder
      .map((k) => activities[k])
      .map(({ modes, after, release, deadline, due, family }) => ({
        modes: shuffled(modes).map(({ duration, uses }) => ({
          duration: scale * duration,
          uses: shuffled(uses).map((use) => ({ ...use, resource: resourceOrder.indexOf(use.resource) })),
        })),
        after: after.map((before) => activityOrder.indexOf(before)),
        release: scale * release,
        deadline: scale * deadline,
        family,
        ...(due && { due: { ...due, time: scale * due.time } }),
      })),
    resources: resourceOrder
      .map((k) => resources[k])
      .map(({ capacity, unavailable, changeovers }) => ({
        capacity,
        unavailable: unavailable.map(({ start, end }) => ({ start: scale * start, end: scale * end })),
        ...(changeovers && { changeovers: changeovers.map((row) => row.map((time) => scale * time)) }),
      })),
  };
}
