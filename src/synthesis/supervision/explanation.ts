// Says in plain words why there is no controller, or why an event is refused.
import { citation, lineAround, positionOf } from "../../text/source.js";
import { ControlledRun } from "./controlled-run.js";
import { variablesIn } from "./evaluation.js";
import { isPlant } from "./semantics.js";
import type { Doom } from "./solution.js";
import type { Supervisor } from "./supervisor.js";
import type { Origin, Part, State, Statement, System } from "./system.js";

/** Whether an event is granted after a run. */
export interface Explanation {
  /** The one that was asked about, or else the first of the run that is refused. */
  readonly event: string;
  /** The events that were granted before it. */
  readonly after: readonly string[];
  readonly granted: boolean;
  /** The run itself is refused, so that the question does not arise. */
  readonly premature: boolean;
  /** The plants that cannot do it; or else the rules that forbid it; or else what it would lead to. */
  readonly reasons: readonly Reason[];
}

export interface Reason {
  /** For `forced` and `blocking`, the event breaks no rule itself. */
  readonly kind: "plant" | "rule" | "forced" | "blocking";
  readonly message: string;
  /** Of the plant or the rule. For `blocking`, of the first marking. */
  readonly file: string;
  readonly line: number;
  /** That line. */
  readonly text: string;
  /** What the plant or the rule reads, before the event. A machine's state goes by its name. */
  readonly state: readonly { readonly name: string; readonly value: string | number | boolean }[];
  /** For `forced` and `blocking`: the events that could follow, and that the controller could not prevent. */
  readonly forcing?: readonly string[];
}

export function cited({ title, span }: Origin): string {
  return `${title} at ${citation(span)}`;
}

export function namesOf({ events }: System, run: readonly number[]): string[] {
  return run.map((event) => events[event]!.name);
}

export function whyUnrealizable(system: System, { forcing, broken }: Doom): string {
  const beginning = `when a run begins with ${uncontrollable(system, forcing)}`;
  if (broken)
    return `no controller can keep ${cited(broken)}: it is violated ${forcing.length > 0 ? beginning : "at the start"}`;

  const when = forcing.length > 0 ? beginning : "from the start";
  return `no controller can keep a marked state within reach: none can be reached safely ${when}`;
}

const MOST_NAMED = 30;

function uncontrollable(system: System, run: readonly number[]): string {
  return `the uncontrollable ${run.length === 1 ? "event" : "events"} ${abridged(namesOf(system, run), MOST_NAMED)}`;
}

export function abridged(names: readonly string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

export function explain(supervisor: Supervisor, asked: number, after: readonly number[]): Explanation {
  const { system } = supervisor.semantics;
  const run = new ControlledRun(supervisor);
  const refused = after.findIndex((event) => run.offer(event) !== undefined);
  const event = after[refused] ?? asked;
  const granted = run.why(event) === undefined;
  return {
    event: system.events[event]!.name,
    after: namesOf(system, refused < 0 ? after : after.slice(0, refused)),
    granted,
    premature: refused >= 0,
    reasons: granted ? [] : reasonsAgainst(supervisor, run.state, event),
  };
}

function reasonsAgainst(supervisor: Supervisor, state: State, event: number): Reason[] {
  const { system } = supervisor.semantics;
  const { target, objectors } = supervisor.semantics.force(state, event);
  if (objectors.length === 0) return [foreseen(system, supervisor.doomOf(target), event)];

  const kind = objectors.some(isPlant) ? "plant" : "rule";
  const byOrigin = new Map<Origin, number[]>();
  for (const objector of kind === "plant" ? objectors.filter(isPlant) : objectors)
    byOrigin.set(objector.origin, [...(byOrigin.get(objector.origin) ?? []), ...readBy(objector, event)]);

  const { name } = system.events[event]!;
  return [...byOrigin].map(([origin, variables]) => ({
    kind,
    message:
      kind === "plant" ? `${cited(origin)} cannot do ${name} now` : `${name} would break ${cited(origin)}`,
    ...placeOf(origin),
    state: [...new Set(variables)]
      .sort((a, b) => a - b)
      .map((variable) => {
        const { name, title = name, labels, isBoolean } = system.variables[variable]!;
        const value = state[variable]!;
        return { name: title, value: isBoolean ? value !== 0 : (labels?.[value] ?? value) };
      }),
  }));
}

/** The row of a table would tell the user nothing. */
function readBy(objector: Part | Statement, event: number): Iterable<number> {
  if ("condition" in objector) return variablesIn([objector.condition]);
  return objector.kind === "edges" ? variablesIn(objector.edges.get(event)!.map(({ guard }) => guard)) : [];
}

function foreseen(system: System, { forcing, broken }: Doom, event: number): Reason {
  const opening = `${system.events[event]!.name} breaks no rule itself, but`;
  const sequel = forcing.length > 0 ? `${uncontrollable(system, forcing)} could follow, and` : "";
  const outcome = broken ? `break ${cited(broken)}` : "then no marked state could be reached safely any more";
  return {
    kind: broken ? "forced" : "blocking",
    message: [opening, sequel, outcome].filter(Boolean).join(" "),
    ...placeOf(broken ?? system.markings[0]!.origin),
    state: [],
    forcing: namesOf(system, forcing),
  };
}

const LONGEST_TEXT = 200;

function placeOf({ span }: Origin): Pick<Reason, "file" | "line" | "text"> {
  const { file, line } = positionOf(span);
  return {
    file,
    line,
    text: lineAround(span).trim().slice(0, LONGEST_TEXT),
  };
}
