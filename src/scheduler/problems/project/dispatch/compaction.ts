// Takes the needless waiting out of a plan.
import type { Plan, Project } from "../project.js";
import { FAR, Layout, NONE } from "../layout.js";
import { Line } from "./occupancy.js";
import { Pace } from "../pace.js";
import { Timetable } from "./timetable.js";

/**
 * Moves each activity of a valid plan, in order of start, to the first gap where it costs no more. After each move, the
 * activities that have moved and those that have yet to still make a valid plan.
 */
export function compacted(project: Project, plan: Plan): Plan {
  const layout = new Layout(project);
  const timetable = new Timetable(layout, new Pace());
  const list = layout.listOf(plan);
  const followers = followersIn(layout, plan, list);

  timetable.clear();
  for (const activity of list) {
    const mode = layout.modeIn(plan, activity);
    const onTime = layout.earlyCost[activity]! > 0 ? layout.due[activity]! - layout.duration[mode]! : -FAR;
    let from = Math.max(timetable.readyTime(activity), Math.min(plan.starts[activity]!, onTime));

    // An activity keeps its place on a line where it is the detour that shortens a changeover.
    for (let use = layout.firstUse[mode]!; use < layout.firstUse[mode + 1]!; use++) {
      const line = timetable.occupancies[layout.resource[use]!]!;
      const next = followers[use]!;
      if (next === NONE || !(line instanceof Line)) continue;
      if (line.lastEnd + line.changeover(line.lastFamily, layout.family[next]!) > plan.starts[next]!)
        from = Math.max(from, line.lastEnd);
    }
    timetable.book(activity, mode, timetable.earliest(activity, mode, from));
  }
  return timetable.plan;
}

/** For each use in the plan, the next activity on its resource. */
function followersIn(layout: Layout, plan: Plan, list: Int32Array): Int32Array {
  const followers = new Int32Array(layout.resource.length).fill(NONE);
  const next = layout.project.resources.map(() => NONE);
  for (const activity of list.toReversed()) {
    const mode = layout.modeIn(plan, activity);
    for (let use = layout.firstUse[mode]!; use < layout.firstUse[mode + 1]!; use++) {
      followers[use] = next[layout.resource[use]!]!;
      next[layout.resource[use]!] = activity;
    }
  }
  return followers;
}
