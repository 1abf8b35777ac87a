// A schedule as a machine: a table of commands, each issued through its channel's hook at its time, or reported late.
import { idlePeriod, type Bench, type Design, type Step } from "../machine/bench.js";
import {
  compare,
  literal,
  NO_PARTS,
  read,
  type Action,
  type Component,
  type Expression,
  type Fact,
  type Field,
  type Hook,
  type Machine,
  type Move,
  type Records,
  type State,
  type Transition,
  type Variable,
} from "../machine/machine.js";
import { describeDuration, toNanoseconds } from "../machine/time.js";
import { scalar, TIME, type Enumeration } from "../machine/types.js";
import { failUsage } from "../text/diagnostics.js";
import { baseName, citation, stemOf, type Source } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import type { ChannelArray, Command, Schedule } from "./result.js";

const COUNT = scalar("u32");

const ISSUED: Variable = { name: "issued", type: COUNT, note: "How many commands have been issued." };
const ENDED: Variable = { name: "ended", type: scalar("bool"), note: "The schedule's last step is past." };
const ALLOWED: Variable = { name: "allowed lateness", type: TIME, note: "The tolerance." };
const OVERRUNS: Variable = { name: "overrun count", type: COUNT, note: "Commands later than that." };
const WORST: Variable = { name: "greatest lateness", type: TIME, note: "Of any command so far." };

const FACTS: readonly Fact[] = [
  { name: "finished", note: "Whether the schedule has been carried out.", holds: read(ENDED) },
  {
    name: "tolerance",
    note: "By how many nanoseconds a command may be late without being an overrun. It is 0 at the start.",
    shows: ALLOWED,
    isSetting: true,
  },
  {
    name: "overruns",
    note: "How many commands have been later than the tolerance allowed.",
    shows: OVERRUNS,
  },
  {
    name: "worst lateness",
    note: "The most nanoseconds by which a command has been late, within the tolerance or not.",
    shows: WORST,
  },
];

/** Keeps the commands of the named channels only. */
export function keepChannels(schedule: Schedule, names: readonly string[]): Schedule {
  const known = schedule.channels.map(({ name }) => name);
  for (const name of names) {
    if (known.includes(name)) continue;
    const hint = didYouMean(name, known) ?? `its channels are ${known.join(", ") || "none"}`;
    failUsage(`the model has no channel '${name}'`, hint);
  }

  return {
    ...schedule,
    channels: schedule.channels.filter(({ name }) => names.includes(name)),
    commands: schedule.commands.filter(({ channel }) => names.includes(channel)),
  };
}

/** The machine's first hooks are those of the schedule's channels, in their order. */
export function scheduleDesign(schedule: Schedule, source: Source, timeUnit: bigint): Design {
  const { commands, channels } = schedule;
  const hooks = channels.map(hookOf);
  const members = channels.map(({ name }) => name);
  const kinds: Enumeration = { kind: "enumeration", name: "channel", note: "The kinds of command.", members };
  const report = reportOf(kinds);
  const end = timeOf(schedule.steps.at(-1)?.time ?? 0, timeUnit);
  const table = commands.length > 0 ? tableOf(schedule, kinds, timeUnit) : undefined;

  // What the user's code sees depends on the channels alone, so it still builds when the schedule changes.
  const machine: Machine = {
    ...NO_PARTS,
    name: stemOf(source),
    summary: `the schedule of cost ${schedule.cost} found for ${baseName(source)}`,
    timeUnit,
    ...(channels.length > 0 && { enumerations: [kinds], hooks: [...hooks, report] }),
    tables: table ? [table] : [],
    variables: [ISSUED, ENDED, ALLOWED, OVERRUNS, WORST],
    components: [player({ table, kinds, hooks, report, end })],
    facts: FACTS,
  };
  return { machine, bench: benchOf(schedule, hooks, timeUnit, end) };
}

function benchOf(
  { commands, channels }: Schedule,
  hooks: readonly Hook[],
  timeUnit: bigint,
  end: bigint,
): Bench {
  const hookFor = new Map(channels.map(({ name }, position) => [name, hooks[position]!]));
  const steps = commands.map(({ channel, name, indices, time }): Step => {
    return {
      kind: "call",
      note: name,
      hook: hookFor.get(channel)!,
      values: indices,
      at: timeOf(time, timeUnit),
    };
  });
  const summary = `It runs on simulated time, and checks each of the ${steps.length} commands and its time.`;
  const scripts = [{ party: "the plant", steps }];
  return { summary, scripts, clockPeriod: idlePeriod(timeUnit, end), patience: end };
}

function hookOf({ name, dimensions }: ChannelArray): Hook {
  return {
    name: `on ${name}`,
    note: `The command ${name}${dimensions.map((_, k) => `[index_${k + 1}]`).join("")} is due.`,
    parameters: indexFields(dimensions.length),
  };
}

/** Its name does not begin with "on", so no channel can claim it. */
function reportOf(kinds: Enumeration): Hook {
  return {
    name: "report overrun",
    note:
      "The command that is issued next is 'lateness' nanoseconds late, which is more than the tolerance. " +
      "Commands are numbered from 0.",
    parameters: [
      { name: "command", type: COUNT },
      { name: "channel", type: kinds },
      { name: "lateness", type: TIME },
    ],
    advisory: true,
  };
}

function indexFields(count: number): Field[] {
  return Array.from({ length: count }, (_, k) => ({ name: `index ${k + 1}`, type: scalar("i32") }));
}

function timeOf(units: number, timeUnit: bigint): bigint {
  return (
    toNanoseconds(units, timeUnit) ??
    failUsage(
      `with a time unit of ${describeDuration(timeUnit)}, the time ${units} is no whole number of nanoseconds within 36 years`,
      "choose another --time-unit",
    )
  );
}

/** Its fields are the time, the channel, and the indices. */
function tableOf({ commands, channels }: Schedule, kinds: Enumeration, timeUnit: bigint): Records {
  const indices = indexFields(
    channels.reduce((most, { dimensions }) => Math.max(most, dimensions.length), 0),
  );
  const rowOf = (command: Command): Records["rows"][number] => ({
    note: `${citation(command.span)}: ${command.name} at ${command.time}${command.subject ? `: ${command.subject}` : ""}`,
    values: [
      timeOf(command.time, timeUnit),
      kinds.members.indexOf(command.channel),
      ...indices.map((_, k) => command.indices[k] ?? 0),
    ],
  });

  return {
    kind: "records",
    name: "commands",
    note: "The commands in order. Times count from the start, so that lateness does not add up.",
    fields: [{ name: "time", type: TIME }, { name: "channel", type: kinds }, ...indices],
    rows: commands.map(rowOf),
  };
}

interface Parts {
  readonly table: Records | undefined;
  readonly kinds: Enumeration;
  readonly hooks: readonly Hook[];
  readonly report: Hook;
  readonly end: bigint;
}

const [WAITING, DONE, ISSUING] = [0, 1, 2];

function player({ table, kinds, hooks, report, end }: Parts): Component {
  const count = literal(COUNT, table?.rows.length ?? 0);
  const transitions: Transition[] = [
    {
      guard: compare(read(ISSUED), "==", count),
      trigger: { kind: "timeout", at: literal(TIME, end) },
      actions: [{ kind: "assign", variable: ENDED, value: literal(ENDED.type, 1) }],
      target: DONE,
    },
  ];
  const states: State[] = [
    { kind: "wait", name: "waiting", note: "wait for the next command, or for the end", transitions },
    { kind: "wait", name: "done", note: "the schedule has been carried out", transitions: [] },
  ];

  if (table) {
    const fields = table.fields.map((field): Expression => ({
      kind: "field",
      table,
      row: read(ISSUED),
      field,
    }));
    const [at, selector, ...indices] = fields as [Expression, Expression, ...Expression[]];
    const issue = (hook: Hook): Move => ({
      actions: [
        { kind: "call", hook, values: indices.slice(0, hook.parameters.length) },
        { kind: "count", variable: ISSUED, by: 1 },
      ],
      target: WAITING,
    });

    const guard = compare(read(ISSUED), "<", count);
    const actions = timekeeping(at, selector, report);
    transitions.push({ guard, trigger: { kind: "timeout", at }, actions, target: ISSUING });
    const cases = new Map(hooks.map((hook, channel) => [channel, issue(hook)]));
    states.push({ kind: "branch", name: "issuing", note: "issue it", selector, type: kinds, cases });
  }
  return { name: "player", note: "Issues each command when its time has come.", states };
}

/** An overrun is reported before its command, so that the user's code can hold back one that is no longer safe. */
function timekeeping(at: Expression, channel: Expression, report: Hook): Action[] {
  const lateness: Expression = { kind: "since", time: at };
  return [
    {
      kind: "if",
      condition: compare(lateness, ">", read(WORST)),
      actions: [{ kind: "assign", variable: WORST, value: lateness }],
    },
    {
      kind: "if",
      condition: compare(lateness, ">", read(ALLOWED)),
      actions: [
        { kind: "count", variable: OVERRUNS, by: 1 },
        { kind: "call", hook: report, values: [read(ISSUED), channel, lateness] },
      ],
    },
  ];
}
