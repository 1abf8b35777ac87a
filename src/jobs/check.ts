// The job `check`: what can go wrong in a sequence diagram.
import { checkAcyclic } from "../scenario/checks/acyclic.js";
import { checkBounded } from "../scenario/checks/bounded.js";
import { checkDeadlock } from "../scenario/checks/deadlock.js";
import { discordOf } from "../scenario/checks/discord.js";
import { checkFifo } from "../scenario/checks/fifo.js";
import type { Verdict } from "../scenario/checks/finding.js";
import { checkLivelock } from "../scenario/checks/livelock.js";
import { checkLocalChoice } from "../scenario/checks/local-choice.js";
import { checkLog } from "../scenario/checks/log.js";
import { checkNames } from "../scenario/checks/names.js";
import { checkRaces } from "../scenario/checks/race.js";
import { checkRecursion } from "../scenario/checks/recursion.js";
import { checkTiming } from "../scenario/checks/timing.js";
import { flatten } from "../scenario/flatten.js";
import type { Hmsc } from "../scenario/hmsc.js";
import { checkFollowing } from "../synthesis/participants/realizability.js";
import { decodePossiblyEmpty } from "../text/decode.js";
import { diagnosticOf, fail, failUsage } from "../text/diagnostics.js";
import type { Watch } from "../text/limits.js";
import { positionOf, startOf, type Source } from "../text/source.js";
import { diagramsOf, isOfAnotherKind, NO_DIAGRAM, oneDiagramOf, type DiagramOptions } from "./diagrams.js";
import {
  CHECKS,
  findingOf,
  merged,
  type CheckName,
  type CheckOutcome,
  type CheckResult,
} from "./findings.js";
import { expectFormatFor } from "./formats.js";
import { checkChoice, startJob, type Content, type Job, type JobOptions } from "./job.js";

export interface CheckOptions extends JobOptions, DiagramOptions {
  /** By default all checks are made, or with `log` or `discord` none. */
  readonly only?: readonly CheckName[] | undefined;
  readonly skip?: readonly CheckName[] | undefined;
  /** Two messages, each by its label or its line. */
  readonly discord?: readonly string[] | undefined;
  /** A recorded run, and its file's name. */
  readonly log?: Content | undefined;
  readonly logName?: string | undefined;
}

/** A check means nothing where one of these fails. */
const PREMISES: Partial<Record<CheckName, readonly CheckName[]>> = {
  fifo: ["acyclic"],
  race: ["recursion", "acyclic", "fifo"],
  "local-choice": ["recursion", "acyclic"],
  bounded: ["recursion", "acyclic"],
  realizable: ["recursion", "acyclic"],
  timing: ["recursion", "acyclic"],
};

export async function check(content: Content, options: CheckOptions = {}): Promise<CheckResult> {
  return checked(startJob(content, options), options);
}

async function checked({ source, watch }: Job, options: CheckOptions): Promise<CheckResult> {
  const { only, skip = [], discord, log } = options;
  for (const name of [...(only ?? []), ...skip]) checkChoice("check", name, CHECKS);
  if (discord && discord.length !== 2) failUsage("the discord is that of two messages");
  expectFormatFor("check", source, options.format);

  const isInquiry = discord !== undefined || log !== undefined;
  const chosen = new Set((only ?? (isInquiry ? [] : CHECKS)).filter((name) => !skip.includes(name)));
  if (!isInquiry) {
    const results = (await diagramsOf(source, options)).map((one) =>
      new Checking(flatten(one), watch).result(chosen, skip),
    );
    return results.length > 0 ? merged(results) : withoutDiagram(source);
  }

  const hmsc = flatten(await oneDiagramOf(source, options));
  const checking = new Checking(hmsc, watch);
  const [flaw] = [...checking.verdict("recursion").findings, ...checking.verdict("acyclic").findings];
  if (flaw) fail(flaw.span, `the diagram has no runs to compare with: ${flaw.message}`, flaw.repair);

  const result = {
    ...checking.result(chosen, skip),
    ...(discord && { discord: discordOf(hmsc, discord[0]!, discord[1]!, watch) }),
  };
  if (log === undefined) return result;

  const { status, events, ...verdict } = checkLog(
    hmsc,
    decodePossiblyEmpty(log, options.logName ?? "log"),
    watch,
  );
  return { ...result, checks: { ...result.checks, log: outcomeOf(verdict) }, log: { status, events } };
}

/** For one of many files, among which a class diagram or a flowchart is no mistake. */
export async function checkIfSequential(content: Content, options: CheckOptions): Promise<CheckResult> {
  const job = startJob(content, options);
  const isOther = await isOfAnotherKind(job.source, options.format);
  return isOther ? withoutDiagram(job.source) : checked(job, options);
}

function withoutDiagram(source: Source): CheckResult {
  return { ...merged([]), warnings: [diagnosticOf({ span: startOf(source), message: NO_DIAGRAM })] };
}

function outcomeOf({ findings, undecided }: Verdict): CheckOutcome {
  const result = findings.length > 0 ? "fail" : undecided === undefined ? "pass" : "skipped";
  return { result, findings: findings.map(findingOf), ...(undecided && { reason: undecided }) };
}

const METHODS = {
  names: checkNames,
  recursion: checkRecursion,
  acyclic: checkAcyclic,
  fifo: checkFifo,
  deadlock: checkDeadlock,
  livelock: checkLivelock,
  race: checkRaces,
  "local-choice": checkLocalChoice,
  bounded: checkBounded,
  realizable: checkFollowing,
  timing: checkTiming,
} as const;

class Checking {
  private readonly verdicts: { -readonly [Name in CheckName]?: ReturnType<(typeof METHODS)[Name]> } = {};

  constructor(
    private readonly hmsc: Hmsc,
    private readonly watch: Watch,
  ) {}

  verdict(name: CheckName): Verdict {
    const flawed = PREMISES[name]?.find((premise) => this.verdict(premise).findings.length > 0);
    if (flawed) return { findings: [], undecided: `the check '${flawed}' has to pass first` };

    const verdicts: Partial<Record<CheckName, Verdict>> = this.verdicts;
    const own = (verdicts[name] ??= METHODS[name](this.hmsc, this.watch));
    return name === "realizable" ? withinBounds(own, this.verdict("bounded")) : own;
  }

  /** A premise that fails is reported too, or a check that was never made would look like success. */
  result(asked: ReadonlySet<CheckName>, skip: readonly CheckName[]): CheckResult {
    const flawed = [...asked]
      .flatMap((name) => PREMISES[name] ?? [])
      .filter((premise) => !skip.includes(premise) && this.verdict(premise).findings.length > 0);
    const chosen = new Set([...asked, ...flawed]);
    const { diagram, participants, warnings } = this.hmsc;
    const outcomes = CHECKS.map((name) => [
      name,
      chosen.has(name) ? outcomeOf(this.verdict(name)) : { result: "skipped", findings: [] },
    ]);
    const { bounded, timing } = this.verdicts;
    return {
      participants,
      messages: diagram.arrows,
      checks: Object.fromEntries(outcomes) as CheckResult["checks"],
      diagrams: [{ ...positionOf(diagram.span), ...(diagram.name !== undefined && { name: diagram.name }) }],
      buffers: (bounded?.buffers ?? []).map(({ from, to, size, isExact }) => ({
        diagram: 0,
        from,
        to,
        size: size ?? null,
        exact: isExact,
      })),
      intervals: (timing?.intervals ?? []).map(({ span, ...interval }) => ({
        ...positionOf(span),
        ...interval,
      })),
      warnings: warnings.map(diagnosticOf),
    };
  }
}

/** To be realizable, a diagram also needs no more than some fixed buffers. */
function withinBounds(following: Verdict, bounded: Verdict): Verdict {
  const overflows = bounded.findings.slice(0, 1).map(({ span, path }) => ({
    span,
    path,
    message: "no buffer is large enough for this loop, unless its sender can be made to wait",
    steps: [],
    repair:
      "see the check 'bounded', or use channels with back-pressure, as the code of 'scenarc implement' does",
  }));
  return {
    findings: [...following.findings, ...overflows],
    undecided: following.undecided ?? bounded.undecided,
  };
}
