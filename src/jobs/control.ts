// The job `control`: from rules to the most permissive controller, or from a formula to its verdict.
import type { GeneratedFile } from "../codegen/targets.js";
import type { Design } from "../machine/bench.js";
import type { MonaAnalysis, MonaVerdict } from "../synthesis/mona/decide.js";
import { explain, namesOf, whyUnrealizable, type Explanation } from "../synthesis/supervision/explanation.js";
import { controllerBench, randomTurns } from "../synthesis/supervision/machine/bench.js";
import { controllerMachine } from "../synthesis/supervision/machine/controller.js";
import { METHODS, supervise, type Method, type Supervisor } from "../synthesis/supervision/supervisor.js";
import type { System } from "../synthesis/supervision/system.js";
import { warningsOf } from "../synthesis/supervision/warnings.js";
import { diagnosticOf, failUsage, InputError, type Diagnostic, type Problem } from "../text/diagnostics.js";
import { startOf } from "../text/source.js";
import { didYouMean } from "../text/suggest.js";
import { expectFormatFor, formatOf } from "./formats.js";
import { includerOf, type IncludeOptions } from "./includes.js";
import { checkChoice, codeFor, startJob, type Content, type Job, type JobOptions } from "./job.js";

export interface ControllerOptions extends JobOptions, IncludeOptions {
  /** The events that the test bench offers. A seeded walk by default. */
  readonly events?: readonly string[] | undefined;
  /** By default the symbolic one, and the explicit one if that hits a size limit or is far slower. */
  readonly method?: Method | undefined;
}

export interface ControlOptions extends ControllerOptions {
  /** Asks whether this event is granted, and if not, why. */
  readonly why?: string | undefined;
  /** The run after which `why` is asked. Empty by default. */
  readonly after?: readonly string[] | undefined;
}

interface Synthesis {
  readonly status: "synthesised" | "unrealizable";
  readonly reason?: string;
  /** For unrealizable rules: uncontrollable events that violate one, or leave no marked state within reach. */
  readonly forcing?: readonly string[];
  /** Of the automaton of the closed loop, without a sink. 0 where there is no controller. */
  readonly states: number;
  /** Whether `states` counts the minimal automaton. A closed loop that is too large to list is not minimised. */
  readonly minimal?: boolean;
  /** Where it is not minimised, `states` in decimal digits, since a number is rounded past 2^53. */
  readonly exactStates?: string;
  readonly method?: Method;
  readonly why?: Explanation;
  readonly warnings: readonly Diagnostic[];
}

/** Of a `.mona` file that declares no events. */
type Verdict = Omit<MonaVerdict, "kind" | "warnings"> & { readonly warnings: readonly Diagnostic[] };

export type ControlResult = (Synthesis | Verdict) & { readonly code: readonly GeneratedFile[] };

interface Supervised {
  readonly result: Synthesis;
  /** So many events of a seeded walk are only observed, at its end. */
  readonly design?: (observations?: number) => Design;
}

const OBSERVATIONS = 16;

export async function control(content: Content, options: ControlOptions = {}): Promise<ControlResult> {
  const job = startJob(content, options);
  expectFormatFor("control", job.source, options.format);
  const subject = await subjectOf(job, options);
  if (subject.kind === "system") {
    const { result, design } = await synthesis(job, subject, options);
    return { ...result, code: design ? await codeFor(job, design) : [] };
  }

  const stray = (["events", "method", "why"] as const).find((name) => options[name] !== undefined);
  if (stray) failWithoutEvents(job, subject, `for the option '${stray}'`);
  if (job.targets.length > 0) failWithoutEvents(job, subject, "to generate code for");

  const { status, example, counterexample, states, warnings } = subject;
  const examples = { ...(example && { example }), ...(counterexample && { counterexample }) };
  return { status, ...examples, states, warnings: warnings.map(diagnosticOf), code: [] };
}

export async function supervision(job: Job, options: ControlOptions): Promise<Supervised> {
  const subject = await subjectOf(job, options);
  return subject.kind === "system"
    ? synthesis(job, subject, options)
    : failWithoutEvents(job, subject, "to simulate");
}

async function subjectOf({ source, watch }: Job, options: ControlOptions): Promise<MonaAnalysis> {
  checkChoice("method", options.method, METHODS);
  if (options.after && options.why === undefined) failUsage("the option 'after' goes with 'why'");

  if (formatOf(source, options.format) === "mona")
    return (await import("../synthesis/mona/decide.js")).analyseMona(source, includerOf(options), watch);

  const { readRules } = await import("../rules/formats/ctl.js");
  const { systemOf } = await import("../synthesis/supervision/elaboration/system-of.js");
  return { kind: "system", system: systemOf(readRules(source), watch), warnings: [] };
}

/** A heading that is misspelt may be why. */
function failWithoutEvents({ source }: Job, { warnings }: MonaVerdict, purpose: string): never {
  const misspelt = warnings.filter(({ message }) => message.endsWith("declares nothing"));
  const problem = {
    span: startOf(source),
    message: `the file declares no events, so there is no controller ${purpose}`,
    hint: "list them in comments such as '# controllable: a, b'; 'scenarc control' alone decides the formula",
  };
  throw new InputError([problem, ...misspelt]);
}

async function synthesis(
  job: Job,
  { system, warnings }: { readonly system: System; readonly warnings: readonly Problem[] },
  options: ControlOptions,
): Promise<Supervised> {
  const offered = options.events && resolveEvents(system, options.events);
  const question = resolveEvents(
    system,
    options.why === undefined ? [] : [...(options.after ?? []), options.why],
  );

  const supervisor = await supervise(system, options.method, job.watch);
  if (supervisor.kind === "unrealizable") {
    const [reason, forcing] = [
      whyUnrealizable(system, supervisor.doom),
      namesOf(system, supervisor.doom.forcing),
    ];
    return {
      result: { status: "unrealizable", reason, forcing, states: 0, warnings: warnings.map(diagnosticOf) },
    };
  }

  return {
    result: {
      status: "synthesised",
      ...sizeOf(supervisor),
      method: supervisor.method,
      ...(question.length > 0 && { why: explain(supervisor, question.at(-1)!, question.slice(0, -1)) }),
      warnings: [...warnings, ...warningsOf(supervisor)].map(diagnosticOf),
    },
    design: (observations = OBSERVATIONS) => {
      const machine = controllerMachine(supervisor, job.timeUnit);
      const turns =
        offered?.map((event) => ({ event, isObserved: false })) ??
        randomTurns(supervisor, job.random, observations);
      return { machine, bench: controllerBench(machine, supervisor, turns) };
    },
  };
}

function sizeOf({ table, states }: Supervisor): Pick<Synthesis, "states" | "minimal" | "exactStates"> {
  if (table) return { states: table.states, minimal: true };
  return { states: Math.min(Number(states), Number.MAX_VALUE), minimal: false, exactStates: String(states) };
}

function resolveEvents({ events }: System, names: readonly string[]): number[] {
  const positions = new Map(events.map(({ name }, event) => [name, event]));
  return names.map(
    (name) =>
      positions.get(name.normalize("NFC").replace(/\s/g, "")) ??
      failUsage(`the controller has no event '${name}'`, didYouMean(name, positions.keys())),
  );
}
