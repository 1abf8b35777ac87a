// The job `simulate`: generates code, builds it, runs it, and reports what the built program did.
import { isDeepStrictEqual } from "node:util";
import { generate } from "../codegen/generate.js";
import { execute } from "../codegen/run/execute.js";
import type { GeneratedFile } from "../codegen/targets.js";
import { causeIn, followsScripts, type Design, type Run } from "../machine/bench.js";
import { toUnits } from "../machine/time.js";
import { diagnosticOf, failUsage, type Diagnostic } from "../text/diagnostics.js";
import { LimitError } from "../text/limits.js";
import { rounded } from "../text/rounding.js";
import type { ControllerOptions } from "./control.js";
import { anyConversion, type ConvertOptions } from "./convert.js";
import { formatOf, verbFor, type Verb } from "./formats.js";
import type { ImplementOptions } from "./implement.js";
import { startJob, type AgentView, type Content, type Job } from "./job.js";
import { scheduling, type ScheduleOptions, type TimedCommand } from "./schedule.js";
import { ensembleTraceOf, traceOf, type ScenarioTrace } from "./trace.js";

/** `targets` is ["ts"] by default. Several targets are all run, and must agree. */
export interface SimulateOptions
  extends ConvertOptions, ImplementOptions, ScheduleOptions, ControllerOptions {
  /** Runs the participants of an `.hmsc` scenario, and not a converter between them. `repair` implies it. */
  readonly implement?: boolean | undefined;
}

type Observation =
  /** With `repair`, `repaired` is the diagram that was run. */
  | ({ readonly kind: "scenario"; readonly repaired?: string | undefined } & ScenarioTrace)
  | {
      readonly kind: "controller";
      readonly events: readonly string[];
      readonly granted: readonly boolean[];
      /** For each event, why the built program refused it, or null. */
      readonly causes: readonly (string | null)[];
    }
  | {
      readonly kind: "schedule";
      readonly commands: readonly TimedCommand[];
      /** For a task table: by the name of each command, its task, and for a start what that holds. */
      readonly subjects?: Readonly<Record<string, string>>;
    };

type Outcome =
  | ({ readonly status: "completed" | "stuck" } & Observation)
  /** There was nothing to build. */
  | {
      readonly status: "incompatible" | "unrealizable" | "infeasible";
      readonly kind?: never;
      readonly reason: string;
    };

export type SimulateResult = Outcome & {
  readonly warnings: readonly Diagnostic[];
  readonly code: readonly GeneratedFile[];
};

const OWN_OPTIONS: Record<
  Verb,
  { readonly input: string; readonly names: readonly (keyof SimulateOptions)[] }
> = {
  convert: { input: "a scenario", names: ["path", "strict", "selfDirected", "pathPort", "glue"] },
  implement: { input: "a sequence diagram", names: ["path", "glue", "repair", "deciders", "implement"] },
  control: { input: "control rules", names: ["events", "method"] },
  schedule: {
    input: "a scheduling model",
    names: [
      "goal",
      "labels",
      "runways",
      "resources",
      "now",
      "lp",
      "order",
      "guide",
      "trustRemaining",
      "commands",
    ],
  },
};

export async function simulate(
  input: Content | readonly AgentView[],
  options: SimulateOptions = {},
): Promise<SimulateResult> {
  const job = startJob(input, { ...options, targets: options.targets?.length ? options.targets : ["ts"] });
  const isImplemented =
    (options.implement ?? options.repair) && formatOf(job.source, options.format) === "hmsc";
  const verb =
    job.views.length > 0 ? "convert" : isImplemented ? "implement" : verbFor(job.source, options.format);
  for (const { input, names } of Object.values(OWN_OPTIONS)) {
    const stray = names.find(
      (name) => options[name] !== undefined && !OWN_OPTIONS[verb].names.includes(name),
    );
    if (stray) failUsage(`the option '${stray}' goes with ${input}, not with ${OWN_OPTIONS[verb].input}`);
  }
  const run = {
    convert: runConverter,
    implement: runParticipants,
    control: runController,
    schedule: runSchedule,
  }[verb];
  return run(job, options);
}

async function runParticipants(job: Job, options: SimulateOptions): Promise<SimulateResult> {
  const { result, design: make } = await (await import("./implement.js")).implementation(job, options);
  const { reason = "", warnings, repaired } = result;
  if (make === undefined) return { status: "unrealizable", reason, warnings, code: [] };

  const design = make();
  const observed = await observe(job, design, (run) => ({
    kind: "scenario",
    ...ensembleTraceOf(run, design),
    repaired,
  }));
  return { ...observed, warnings };
}

async function runConverter(job: Job, options: SimulateOptions): Promise<SimulateResult> {
  const isTold = job.views.length === 0 && !options.selfDirected;
  const asked = await anyConversion(job, isTold ? { ...options, pathPort: true } : options);

  // Some rules can be kept only by a converter that makes its own choices.
  const isOpen = isTold && !options.pathPort && asked.design === undefined;
  const { result, design: make } = isOpen ? await anyConversion(job, options) : asked;
  const { reason = "", warnings } = result;
  if (make === undefined) return { status: "incompatible", reason, warnings, code: [] };

  const design = make();
  return {
    ...(await observe(job, design, (run) => ({ kind: "scenario", ...traceOf(run, design) }))),
    warnings,
  };
}

async function runController(job: Job, options: SimulateOptions): Promise<SimulateResult> {
  const { result, design: make } = await (await import("./control.js")).supervision(job, options);
  const { reason = "", warnings } = result;
  if (make === undefined) return { status: "unrealizable", reason, warnings, code: [] };

  const design = make(0);
  const { parameter, explanations } = design.machine.requests[0]!;
  const events = design.bench.scripts[0]!.steps.flatMap((step) =>
    step.kind === "request" ? parameter.type.members[step.value]! : [],
  );
  const observed = await observe(job, design, ({ performed }) => {
    const causes = performed.map(({ text }) => causeIn(text));
    return {
      kind: "controller",
      events,
      granted: causes.map((cause) => cause === undefined),
      causes: causes.map((cause) => (cause === undefined ? null : explanations[cause]!)),
    };
  });
  return { ...observed, warnings };
}

async function runSchedule(job: Job, options: SimulateOptions): Promise<SimulateResult> {
  const { result, design: make } = await scheduling(job, options);
  if (result.status === "unknown") throw new LimitError(job.watch() ?? "memory");
  if (make === undefined) {
    const reason = result.conflict
      ? "the tasks cannot all be done; `scenarc schedule` shows which conflict"
      : "no run reaches the goal";
    return { status: "infeasible", reason, warnings: result.warnings, code: [] };
  }

  // Limits are for the search, and what it found is still to be run. Only a new interrupt stops that.
  const design = make();
  const signal = options.signal?.aborted ? undefined : options.signal;
  const unhurried: Job = { ...job, watch: () => (signal?.aborted ? "interrupt" : undefined) };
  const observed = await observe(unhurried, design, ({ performed }) => ({
    kind: "schedule",
    ...(design.subjects.size > 0 && { subjects: Object.fromEntries(design.subjects) }),
    commands: performed.flatMap(({ step, time, text }) => {
      if (step.kind !== "call") return [];
      const channel = design.channels[design.machine.hooks.indexOf(step.hook)]!;
      return {
        time: toUnits(time, design.machine.timeUnit),
        name: channel + text.replace(/ ?(\S+)/g, "[$1]"),
      };
    }),
  }));

  const message = `the schedule costs ${rounded(result.cost!)} and is not proved optimal: the bound is ${rounded(result.bound!)}`;
  const caveats = result.status === "feasible" ? [diagnosticOf({ message })] : [];
  return { ...observed, warnings: [...result.warnings, ...caveats] };
}

async function observe(job: Job, design: Design, read: (run: Run) => Observation): Promise<SimulateResult> {
  const code: GeneratedFile[] = [];
  const outcomes: Outcome[] = [];
  for (const target of job.targets) {
    const files = await generate(design, target);
    const run = await execute(design, files, target, job.watch);
    code.push(...files);
    outcomes.push({ status: followsScripts(design.bench, run) ? "completed" : "stuck", ...read(run) });
  }

  const outcome = outcomes[0]!;
  if (!outcomes.every((other) => isDeepStrictEqual(other, outcome))) {
    throw new Error(`the programs for ${job.targets.join(" and ")} did not do the same`);
  }
  return { ...outcome, warnings: [], code };
}
