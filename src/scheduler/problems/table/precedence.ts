// Resolves the names in `after`, and finds duplicate names and cycles.
import { precedenceOrderOf } from "../project/project.js";
import { partOf, quoted, type Entry, type Findings } from "./findings.js";
import { Directory, endsFrom, saysNothing } from "./names.js";
import type { TaskRow } from "./tasks.js";

const MOST_LINKS = 1_000_000;
const MOST_NAMED_OF_A_CYCLE = 12;
/** As Microsoft Project writes them: `3FS`, `3SS+2 days`. */
const LINK = /^(.{0,200}?(?:\d|\S(?= ))) ?([FS]{2}(?: ?[+-].*)?)$/i;
const PLAIN_LINK = /^FS(?: ?[+-] ?0 ?[a-z%]*)?$/i;

/** For each task, those that it waits for. */
export function readPrecedence(tasks: readonly TaskRow[], findings: Findings): number[][] {
  const directory = directoryOf(tasks, findings);
  const count = findings.tally(MOST_LINKS, "predecessors in all");
  const activities = tasks.map(({ values, job, previous }) => {
    if (previous !== undefined) return { after: [previous] };
    const after = values.after ? readAfter(values.after, job, directory, findings) : [];
    if (values.after) count(values.after, after.length);
    return { after };
  });

  for (const cycle of cyclesOf(activities))
    reportCycle(
      cycle.map((task) => tasks[task]!),
      findings,
    );
  return activities.map(({ after }) => after);
}

/** A task goes by its name, and by its `id` if that is no other task's name or id. */
function directoryOf(tasks: readonly TaskRow[], findings: Findings): Directory<number> {
  const directory = new Directory<number>();
  for (const [task, { name, job }] of tasks.entries()) {
    const [twin] = directory.find(name.text);
    const first = name.text === "" ? undefined : directory.add(name.text, task);
    if (first !== undefined) {
      const message = `duplicate task ${quoted(name.text)}: it is already in row ${tasks[first]!.number}`;
      const hint = job === undefined ? ", or tell them apart in a column 'job'" : " within its job";
      findings.error(name, message, `give each task a name of its own${hint}`);
    } else if (twin !== undefined && findings.admits("twin task")) {
      findings.warn(
        name,
        `${quoted(name.text)} differs from the task in row ${tasks[twin]!.number} only in case or spacing`,
      );
    }
  }

  const owners = new Map<string, number | undefined>();
  for (const [task, { values }] of tasks.entries()) {
    if (values.id) owners.set(values.id.text, owners.has(values.id.text) ? undefined : task);
  }
  for (const [id, task] of owners) {
    if (task !== undefined && directory.find(id).length === 0) directory.add(id, task);
  }
  return directory;
}

/** In a routing sheet, an operation of the task's own `job` needs only its own name. */
function readAfter(
  cell: Entry,
  job: string | undefined,
  directory: Directory<number>,
  findings: Findings,
): number[] {
  const find = (text: string): readonly number[] => {
    const own = job === undefined ? [] : directory.find(`${job} ${text}`);
    return own.length > 0 ? own : directory.find(text);
  };
  const after = new Set<number>();
  for (let start = 0; start < cell.text.length;) {
    const ends = endsFrom(cell.text, start, ";,\n");
    const end = directory.longestAt(cell.text, start, ends) ?? ends[0]!;
    const text = cell.text.slice(start, end).trim();
    const link = find(text).length === 0 ? LINK.exec(text) : null;
    const [task, rival] = find(link?.[1] ?? text);

    if (rival !== undefined) {
      const message = `${quoted(text)} could be several tasks, whose names differ only in case or spacing`;
      findings.error(partOf(cell, start, end), message, "write it exactly as in its row");
    } else if (task !== undefined && link && !PLAIN_LINK.test(link[2]!)) {
      const message = `${quoted(text)} is not a link from finish to start without a lag, and 'after' has no other`;
      findings.error(partOf(cell, start, end), message, "for a wait, add a task without a resource");
    } else if (task !== undefined) {
      after.add(task);
    } else if (text !== "" && !saysNothing(text)) {
      const hint = findings.suggest(text, directory.names);
      findings.error(
        partOf(cell, start, end),
        `unknown predecessor ${quoted(text)}: no task has that name`,
        hint,
      );
    }
    start = end + 1;
  }
  return [...after];
}

/** Cycles that share no task. In each, a task waits for the next, and the earliest row comes first. */
function cyclesOf(activities: readonly { readonly after: readonly number[] }[]): number[][] {
  const ordered = new Set(precedenceOrderOf(activities));
  const seen = new Set(ordered);
  return [...activities.keys()].flatMap((first) => {
    const path: number[] = [];
    let task = first;
    for (; !seen.has(task); task = activities[task]!.after.find((before) => !ordered.has(before))!) {
      seen.add(task);
      path.push(task);
    }
    if (!path.includes(task)) return [];

    const cycle = path.slice(path.indexOf(task));
    const earliest = cycle.indexOf(cycle.reduce((a, b) => Math.min(a, b)));
    return [[...cycle.slice(earliest), ...cycle.slice(0, earliest)]];
  });
}

function reportCycle(cycle: readonly TaskRow[], findings: Findings): void {
  const named = cycle
    .slice(0, MOST_NAMED_OF_A_CYCLE)
    .map(({ name, number }) => `${quoted(name.text)} (row ${number})`);
  if (cycle.length > named.length) named.push(`${cycle.length - named.length} more in turn`);

  const { name, values } = cycle[0]!;
  const chain = [...named.slice(1), quoted(name.text)].join(", which is after ");
  const message = `a cycle: ${named[0]} is after ${cycle.length === 1 ? "itself" : chain}`;
  findings.error(values.after!, message, "none of these tasks could ever start: remove one of the links");
}
