// The library: the command line's verbs as functions. Each is loaded when it is first called.
import type { CheckOptions } from "./jobs/check.js";
import type { ControlOptions, ControlResult } from "./jobs/control.js";
import type { ConvertOptions, ConvertResult } from "./jobs/convert.js";
import type { CheckResult, Finding } from "./jobs/findings.js";
import type { ImplementOptions, ImplementResult } from "./jobs/implement.js";
import type { AgentView, Content } from "./jobs/job.js";
import type { ScheduleOptions, ScheduleResult } from "./jobs/schedule.js";
import type { SimulateOptions, SimulateResult } from "./jobs/simulate.js";
import type { TranslateOptions, TranslateResult } from "./jobs/translate.js";
import type { VerifyOptions, VerifyResult } from "./jobs/verify.js";

export type { GeneratedFile, Target } from "./codegen/targets.js";
export type { MonaExample } from "./synthesis/mona/decide.js";
export type { Explanation } from "./synthesis/supervision/explanation.js";
export { InputError, type Diagnostic } from "./text/diagnostics.js";
export { LimitError } from "./text/limits.js";
export { ModellingError, type Trace } from "./verifier/result.js";
export type {
  AgentView,
  CheckOptions,
  CheckResult,
  ControlOptions,
  ControlResult,
  ConvertOptions,
  ConvertResult,
  Finding,
  ImplementOptions,
  ImplementResult,
  ScheduleOptions,
  ScheduleResult,
  SimulateOptions,
  SimulateResult,
  TranslateOptions,
  TranslateResult,
  VerifyOptions,
  VerifyResult,
};

/** Synthesises a protocol converter from the text of a scenario, or from a view of each agent. */
export async function convert(
  input: Content | readonly AgentView[],
  options?: ConvertOptions,
): Promise<ConvertResult> {
  return (await import("./jobs/convert.js")).convert(input, options);
}

/** Generates the code of each participant from the text of a sequence diagram. */
export async function implement(content: Content, options?: ImplementOptions): Promise<ImplementResult> {
  return (await import("./jobs/implement.js")).implement(content, options);
}

/** Looks for races, deadlocks and other faults in the text of a sequence diagram, or of a page with several. */
export async function check(content: Content, options?: CheckOptions): Promise<CheckResult> {
  return (await import("./jobs/check.js")).check(content, options);
}

/** Finds the cheapest schedule for the text of a network of priced timed automata, a task table or a benchmark file. */
export async function schedule(content: Content, options?: ScheduleOptions): Promise<ScheduleResult> {
  return (await import("./jobs/schedule.js")).schedule(content, options);
}

/** Synthesises the most permissive controller from the text of control rules, or decides a formula of MONA's. */
export async function control(content: Content, options?: ControlOptions): Promise<ControlResult> {
  return (await import("./jobs/control.js")).control(content, options);
}

/** Answers queries on the text of a network of timed automata, with a trace for each witness or counterexample. */
export async function verify(content: Content, options?: VerifyOptions): Promise<VerifyResult> {
  return (await import("./jobs/verify.js")).verify(content, options);
}

/** Does whichever job fits the text, builds the generated code, runs it, and reports what it did. */
export async function simulate(
  input: Content | readonly AgentView[],
  options?: SimulateOptions,
): Promise<SimulateResult> {
  return (await import("./jobs/simulate.js")).simulate(input, options);
}

/** Writes the text of a network of timed automata, a scheduling problem or a sequence diagram in another format. */
export async function translate(content: Content, options: TranslateOptions): Promise<TranslateResult> {
  return (await import("./jobs/translate.js")).translate(content, options);
}
