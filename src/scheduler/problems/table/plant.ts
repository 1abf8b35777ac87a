// Turns the user's resources into a project's, which have changeovers only at a capacity of 1 and for all their tasks.
import { compare, type Rational } from "../../../automata/rational.js";
import type { Period, Resource, Use } from "../project/project.js";
import { MOST_MODES, TOO_MANY_MODES, type Demand } from "./demands.js";
import { quoted, type Findings } from "./findings.js";
import { folded } from "./names.js";
import { pairOf, type NamedResource } from "./resources.js";
import type { TaskRow } from "./tasks.js";
import type { Timeline } from "./timeline.js";

const MOST_FAMILIES = 500;
const MOST_CHANGEOVERS = 5_000_000;
const MOST_USES = 1_000_000;

export interface Plant {
  readonly resources: readonly Resource[];
  readonly resourceNames: readonly string[];
  /** Of each task. */
  readonly families: readonly number[];
  readonly ways: readonly (readonly Way[])[];
}

/** One mode of a task: what it holds in the project, and what that is to the user. */
export interface Way {
  readonly uses: readonly Use[];
  readonly demand: Demand;
}

/** What the tasks may ask of one resource. */
interface Load {
  /** With the empty one, if a task has none. */
  readonly families: Set<string>;
  /** Enough for all its tasks at once. */
  units: number;
}

/** Indices of the project's resources. `setup` is the hidden one, which only tasks with a family hold. */
interface Station {
  readonly main: number;
  readonly setup?: number;
}

export function buildPlant(
  tasks: readonly TaskRow[],
  demands: readonly (readonly Demand[])[],
  timeline: Timeline,
  findings: Findings,
): Plant {
  const familyNames = tasks.map(({ values }) => folded(values.family?.text ?? ""));
  const loads = loadsOf(demands, familyNames);
  const changing = new Map([...loads].filter(([resource, load]) => hasChangeovers(resource, load)));
  const families = familiesOf(changing, findings);

  const resources: Resource[] = [];
  const resourceNames: string[] = [];
  const stations = new Map<NamedResource, Station[]>();
  for (const [resource, load] of loads) {
    const create = (created: Resource, suffix = ""): number => {
      resourceNames.push(resource.name.text + suffix);
      return resources.push(created) - 1;
    };
    const unavailable = periodsOf(resource, timeline);
    if (!changing.has(resource)) {
      stations.set(resource, [{ main: create({ capacity: resource.capacity ?? 1, unavailable }) }]);
      continue;
    }

    const changeovers = families.map((from) =>
      families.map((to) => {
        const time = changeoverOf(resource, from, to);
        return time ? timeline.length(time) : 0;
      }),
    );
    const station = (_: unknown, unit: number, { length }: readonly unknown[]): Station => {
      const suffix = length > 1 ? ` #${unit + 1}` : "";
      if (!load.families.has("")) return { main: create({ capacity: 1, unavailable, changeovers }, suffix) };
      const main = create({ capacity: 1, unavailable }, suffix);
      return { main, setup: create({ capacity: 1, unavailable: [], changeovers }, `${suffix} (setup)`) };
    };
    stations.set(resource, Array.from({ length: unitsOf(resource, load) }).map(station));
  }

  const indices = new Map(families.map((family, index) => [family, index]));
  const ways = waysOfTasks(
    tasks,
    demands,
    (demand, hasFamily) => waysOf(demand, stations, hasFamily),
    findings,
  );
  return { resources, resourceNames, families: familyNames.map((family) => indices.get(family) ?? 0), ways };
}

function loadsOf(
  demands: readonly (readonly Demand[])[],
  families: readonly string[],
): Map<NamedResource, Load> {
  const loads = new Map<NamedResource, Load>();
  for (const [task, choices] of demands.entries()) {
    for (const demand of choices) {
      for (const [resource, amount] of demand) {
        const load = loads.get(resource) ?? { families: new Set(), units: 0 };
        load.families.add(families[task]!);
        load.units += amount;
        loads.set(resource, load);
      }
    }
  }
  return loads;
}

function unitsOf({ capacity = 1 }: NamedResource, { units }: Load): number {
  return Math.min(capacity, units);
}

/** With a unit for each task, none ever follows another. */
function hasChangeovers({ changeovers, capacity = 1 }: NamedResource, { families, units }: Load): boolean {
  const named = families.size - Number(families.has(""));
  return (
    capacity < units &&
    [...changeovers.values()].some(({ time, from, to }) => {
      const occur = [from, to].every((family) => family === undefined || families.has(folded(family.text)));
      return time.numerator > 0 && occur && ((from && to) !== undefined || named > 1);
    })
  );
}

/** Those that meet a changeover. Every matrix has a row and a column for each. */
function familiesOf(changing: ReadonlyMap<NamedResource, Load>, findings: Findings): string[] {
  const families = new Set<string>();
  let matrices = 0;
  for (const [resource, load] of changing) {
    for (const family of load.families) if (family !== "") families.add(family);
    const units = unitsOf(resource, load);
    matrices += units;

    const { name } = resource;
    if (units > MOST_MODES)
      findings.error(name, `a resource with changeovers has a capacity of at most ${MOST_MODES}`);
    else if (families.size > MOST_FAMILIES)
      findings.error(
        name,
        `with ${quoted(name.text)}, more than ${MOST_FAMILIES} families have changeovers`,
        "give tasks that need no changeover between them one family",
      );
    else if (matrices * families.size ** 2 > MOST_CHANGEOVERS)
      findings.error(
        name,
        `with ${quoted(name.text)}, there are more than ${MOST_CHANGEOVERS.toLocaleString("en")} changeovers: one for each unit of a resource and each two families`,
      );
    findings.failOnAny();
  }
  return [...families];
}

/** The time for the pair goes first, then the longer of those for one of its families, then that for all. */
function changeoverOf({ changeovers }: NamedResource, from: string, to: string): Rational | undefined {
  const own = changeovers.get(pairOf(from, to))?.time;
  if (own !== undefined || from === to) return own;

  const leaving = changeovers.get(pairOf(from, ""))?.time;
  const entering = changeovers.get(pairOf("", to))?.time;
  if (leaving && entering) return compare(leaving, entering) > 0 ? leaving : entering;
  return leaving ?? entering ?? changeovers.get(pairOf("", ""))?.time;
}

function periodsOf({ unavailable }: NamedResource, timeline: Timeline): Period[] {
  const periods = unavailable
    .map(({ start, end }) => ({ start: Math.max(0, timeline.at(start)), end: timeline.at(end) }))
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start);

  const merged: typeof periods = [];
  for (const period of periods) {
    const last = merged.at(-1);
    if (last !== undefined && period.start <= last.end) last.end = Math.max(last.end, period.end);
    else merged.push(period);
  }
  return merged;
}

function waysOfTasks(
  tasks: readonly TaskRow[],
  demands: readonly (readonly Demand[])[],
  expand: (demand: Demand, hasFamily: boolean) => Way[],
  findings: Findings,
): Way[][] {
  let uses = 0;
  return tasks.map(({ values }, task) => {
    const ways: Way[] = [];
    for (const demand of demands[task]!) {
      if (ways.length <= MOST_MODES) ways.push(...expand(demand, values.family !== undefined));
    }
    if (ways.length > MOST_MODES)
      findings.error(
        values.resource!,
        TOO_MANY_MODES,
        "each unit of a resource with changeovers is a choice of its own",
      );

    for (const way of ways) uses += way.uses.length;
    if (uses > MOST_USES) {
      findings.error(
        values.resource!,
        `the choices of all tasks name at most ${MOST_USES.toLocaleString("en")} resources`,
      );
      findings.failOnAny();
    }
    return ways;
  });
}

/** It stops at one more than `MOST_MODES`. */
function waysOf(
  demand: Demand,
  stations: ReadonlyMap<NamedResource, readonly Station[]>,
  hasFamily: boolean,
): Way[] {
  const hold = ({ main, setup }: Station, amount: number): Use[] =>
    (hasFamily && setup !== undefined ? [main, setup] : [main]).map((resource) => ({ resource, amount }));

  let ways: Use[][] = [[]];
  for (const [resource, amount] of demand) {
    const units = stations.get(resource)!;
    const options =
      units.length === 1
        ? [hold(units[0]!, amount)]
        : subsetsOf(units.length, amount).map((subset) => subset.flatMap((unit) => hold(units[unit]!, 1)));
    const enough = ways.slice(0, Math.ceil((MOST_MODES + 1) / options.length));
    ways = enough.flatMap((uses) => options.map((option) => [...uses, ...option])).slice(0, MOST_MODES + 1);
  }
  return ways.map((uses) => ({ uses, demand }));
}

/** In lexical order, up to one more than `MOST_MODES`. */
function subsetsOf(count: number, size: number): number[][] {
  const subsets = [Array.from({ length: size }, (_, index) => index)];
  while (subsets.length <= MOST_MODES) {
    const last = subsets.at(-1)!;
    const moved = last.findLastIndex((member, index) => member < count - size + index);
    if (moved < 0) break;
    subsets.push(last.map((member, index) => (index < moved ? member : last[moved]! + 1 + index - moved)));
  }
  return subsets;
}
