// Turns the user's resources into a project's, which have changeovers only at a capacity of 1 and for all their tasks.
import type { Resource, Use } from "../project/project.js";
import { familiesOf, hasChangeovers, matrixOf, type Load } from "./changeovers.js";
import { capacityOf, MOST_MODES, tallyOfUses, TOO_MANY_MODES, type Demand } from "./demands.js";
import type { Findings } from "./findings.js";
import { folded } from "./names.js";
import type { NamedResource } from "./resources.js";
import { onceOf } from "./shifts.js";
import type { TaskRow } from "./tasks.js";
import type { Timeline } from "./timeline.js";

export interface Plant {
  readonly resources: readonly Resource[];
  readonly resourceNames: readonly string[];
  /** For each resource, the one whose periods it keeps to. A setup has none. */
  readonly owners: readonly (NamedResource | undefined)[];
  /** Of each task. */
  readonly families: readonly number[];
  readonly ways: readonly (readonly Way[])[];
}

/** One mode of a task: what it holds in the project, and what that is to the user. */
export interface Way {
  readonly uses: readonly Use[];
  readonly demand: Demand;
}

/** Indices of the project's resources. `setup` is the hidden one, which only tasks with a family hold. */
interface Station {
  readonly main: number;
  readonly setup?: number;
}

interface Built {
  readonly resources: Resource[];
  readonly resourceNames: string[];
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

  const built: Built = { resources: [], resourceNames: [] };
  const stations = new Map<NamedResource, Station[]>();
  for (const [resource, load] of loads) {
    const whole = { capacity: capacityOf(resource), unavailable: onceOf(resource.unavailable, timeline) };
    const name = resource.name.text;
    if (changing.has(resource)) {
      const changeovers = matrixOf(resource, families, timeline);
      stations.set(resource, addUnits(built, name, { ...whole, changeovers }, load.families.has("")));
    } else {
      stations.set(resource, [{ main: addResource(built, name, whole) }]);
    }
  }

  const owners = built.resources.map((): NamedResource | undefined => undefined);
  for (const [resource, units] of stations) for (const { main } of units) owners[main] = resource;

  const indices = new Map(families.map((family, index) => [family, index]));
  const ways = waysOfTasks(
    tasks,
    demands,
    (demand, hasFamily) => waysOf(demand, stations, hasFamily),
    findings,
  );
  return { ...built, owners, families: familyNames.map((family) => indices.get(family) ?? 0), ways };
}

function addResource(built: Built, name: string, resource: Resource): number {
  built.resourceNames.push(name);
  return built.resources.push(resource) - 1;
}

/** Each unit has a setup of its own, which a task without a family leaves as it was. */
function addUnits(
  built: Built,
  name: string,
  whole: Required<Resource>,
  hasTasksWithoutFamily: boolean,
): Station[] {
  const { capacity, unavailable, changeovers } = whole;
  return Array.from({ length: capacity }, (_, index) => {
    const unit = capacity > 1 ? `${name} #${index + 1}` : name;
    if (!hasTasksWithoutFamily)
      return { main: addResource(built, unit, { capacity: 1, unavailable, changeovers }) };
    return {
      main: addResource(built, unit, { capacity: 1, unavailable }),
      setup: addResource(built, `${unit} (setup)`, { capacity: 1, unavailable: [], changeovers }),
    };
  });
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

function waysOfTasks(
  tasks: readonly TaskRow[],
  demands: readonly (readonly Demand[])[],
  expand: (demand: Demand, hasFamily: boolean) => Way[],
  findings: Findings,
): Way[][] {
  const count = tallyOfUses(findings);
  return tasks.map(({ name, values }, task) => {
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

    for (const { uses } of ways) count(values.resource ?? name, uses.length);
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
