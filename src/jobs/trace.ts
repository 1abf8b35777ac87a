// A run of the test bench of a converter or of a diagram's participants, told in the scenario's own terms.
import type { Run } from "../machine/bench.js";
import { toUnits } from "../machine/time.js";
import { isWide, type DataType, type Enumeration, type Scalar } from "../machine/types.js";
import { isMessage } from "../scenario/scenario.js";
import type { ConverterDesign } from "./conversion.js";
import type { EnsembleDesign } from "./implement.js";

/** Times are in the scenario's units. */
interface Happening {
  /** The position in the path, from 0. With views, in the agent's own. */
  readonly step: number;
  readonly node: string;
  readonly agent: string;
  readonly time: number;
}

export interface TraceEvent extends Happening {
  readonly action: "send" | "receive";
  /** As the agent's own view names it. */
  readonly peer: string;
  readonly signal: string;
  /** Only where a repair has made the label: the one that was drawn, or null for a message that it has added. */
  readonly drawn?: string | null;
  readonly value?: PlainValue | Readonly<Record<string, PlainValue>>;
}

/** What JSON cannot keep exact is a string: a 64-bit integer in decimal, bytes as `0x` and hex digits, and NaN. */
type PlainValue = number | boolean | string;

export interface ScenarioTrace {
  /** Empty for views. */
  readonly path: readonly string[];
  /** The messages, in the order in which they happened. */
  readonly trace: readonly TraceEvent[];
  /** The local actions whose hooks were called, by time, step and agent. */
  readonly actions: readonly (Happening & { readonly name: string })[];
  /** Timers, as `Agent.timer`, that had expired before their reset. */
  readonly overdue: readonly { readonly timer: string; readonly time: number }[];
}

export function traceOf(
  { performed, surprises }: Run,
  { machine, bench, path, overdue: lateHook }: ConverterDesign,
): ScenarioTrace {
  const trace: TraceEvent[] = [];
  const actions: ScenarioTrace["actions"][number][] = [];
  for (const { step: row, time: nanoseconds, text } of performed) {
    const origin = bench.origins.get(row);
    if (origin === undefined) continue;

    const { event, ...place } = origin;
    const time = toUnits(nanoseconds, machine.timeUnit);
    if (isMessage(event)) {
      const { kind: action, from, to, signal } = event;
      const type = "port" in row ? row.port.carries : undefined;
      const value = type && { value: valueOf(text, type) };
      trace.push({ ...place, action, peer: action === "send" ? to : from, signal, ...value, time });
    } else {
      actions.push({ ...place, name: event.name, time });
    }
  }

  const overdue = surprises.map(({ hook, time, text }) => {
    if (hook !== lateHook) throw new Error(`the converter called its hook '${hook.name}' out of turn`);
    const timers = hook.parameters[0]!.type as Enumeration;
    return { timer: timers.members[Number(text)]!, time: toUnits(time, machine.timeUnit) };
  });

  actions.sort(byTimeAndPlace);
  overdue.sort((a, b) => a.time - b.time || order(a.timer, b.timer));
  return { path, trace, actions, overdue };
}

/** A message is received when its handler is called, which may be well after it has arrived. */
export function ensembleTraceOf(
  { performed }: Run,
  { machine, bench, drawn }: EnsembleDesign,
): ScenarioTrace {
  const trace: TraceEvent[] = [];
  const actions: ScenarioTrace["actions"][number][] = [];
  for (const { step: row, time: nanoseconds, text } of performed) {
    const origin = bench.origins.get(row);
    if (origin === undefined) continue;

    const { step, node, event, carries } = origin;
    const { agent, name } = event;
    const time = toUnits(nanoseconds, machine.timeUnit);
    if (event.kind !== "send" && event.kind !== "receive") {
      actions.push({ step, node, agent, name, time });
      continue;
    }

    const details = {
      ...(drawn.has(name) && { drawn: drawn.get(name) }),
      ...(carries && { value: valueOf(text, carries) }),
    };
    trace.push({ step, node, agent, action: event.kind, peer: event.peer, signal: name, ...details, time });
  }
  return { path: bench.path, trace, actions: actions.sort(byTimeAndPlace), overdue: [] };
}

/** Within one instant, which thread calls its hook first is the target's affair. */
function byTimeAndPlace(a: Happening, b: Happening): number {
  return a.time - b.time || a.step - b.step || order(a.agent, b.agent);
}

function valueOf(text: string, type: DataType): NonNullable<TraceEvent["value"]> {
  if (typeof type === "string") return scalarOf(text, type);
  if (type.kind === "bytes") return text;

  const parts = text.split(" ");
  return Object.fromEntries(
    type.fields.map(({ name, type: own }, k) => [
      name,
      typeof own === "string" ? scalarOf(parts[k]!, own) : parts[k]!,
    ]),
  );
}

function scalarOf(text: string, type: Scalar): PlainValue {
  if (type === "bool") return text === "1";
  return isWide(type) || !Number.isFinite(Number(text)) ? text : Number(text);
}

function order(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
