// Finds the resources and families for which changeovers matter, and lays out their matrices.
import { compare, type Rational } from "../../../automata/rational.js";
import { capacityOf, MOST_MODES } from "./demands.js";
import { quoted, type Findings } from "./findings.js";
import { folded } from "./names.js";
import { pairOf, type NamedResource } from "./resources.js";
import type { Timeline } from "./timeline.js";

const MOST_FAMILIES = 500;
const MOST_CHANGEOVERS = 5_000_000;

/** What the tasks may ask of one resource. */
export interface Load {
  /** With the empty one, if a task has none. */
  readonly families: Set<string>;
  /** Enough for all its tasks at once. */
  units: number;
}

/** With a unit for each task, none ever follows another. */
export function hasChangeovers(resource: NamedResource, { families, units }: Load): boolean {
  const named = families.size - Number(families.has(""));
  return (
    capacityOf(resource) < units &&
    [...resource.changeovers.values()].some(({ time, from, to }) => {
      const occur = [from, to].every((family) => family === undefined || families.has(folded(family.text)));
      return time.numerator > 0 && occur && ((from && to) !== undefined || named > 1);
    })
  );
}

/** Those that meet a changeover. Every matrix has a row and a column for each. */
export function familiesOf(changing: ReadonlyMap<NamedResource, Load>, findings: Findings): string[] {
  const families = new Set<string>();
  let matrices = 0;
  for (const [resource, load] of changing) {
    for (const family of load.families) if (family !== "") families.add(family);
    const units = capacityOf(resource);
    matrices += units;

    const { name } = resource;
    if (units > MOST_MODES)
      findings.stop(name, `a resource with changeovers has a capacity of at most ${MOST_MODES}`);
    if (families.size > MOST_FAMILIES)
      findings.stop(
        name,
        `with ${quoted(name.text)}, more than ${MOST_FAMILIES} families have changeovers`,
        "give tasks that need no changeover between them one family",
      );
    if (matrices * families.size ** 2 > MOST_CHANGEOVERS)
      findings.stop(
        name,
        `with ${quoted(name.text)}, there are more than ${MOST_CHANGEOVERS.toLocaleString("en")} changeovers: one for each unit of a resource and each two families`,
      );
  }
  return [...families];
}

export function matrixOf(
  resource: NamedResource,
  families: readonly string[],
  timeline: Timeline,
): number[][] {
  return families.map((from) =>
    families.map((to) => {
      const time = changeoverOf(resource, from, to);
      return time ? timeline.length(time) : 0;
    }),
  );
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
