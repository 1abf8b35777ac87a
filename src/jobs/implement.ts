// The job `implement`: from a sequence diagram to the code of each participant.
import type { GeneratedFile } from "../codegen/targets.js";
import type { Design } from "../machine/bench.js";
import { checkAcyclic } from "../scenario/checks/acyclic.js";
import type { Finding as Found } from "../scenario/checks/finding.js";
import { checkRecursion } from "../scenario/checks/recursion.js";
import { flatten } from "../scenario/flatten.js";
import type { Hmsc } from "../scenario/hmsc.js";
import { endsOf } from "../scenario/msc.js";
import { expectControlSignals, labelsOf, signalWords, type Typing } from "../scenario/payloads.js";
import type { Analysis } from "../synthesis/participants/analysis.js";
import { ensembleBench, type EnsembleBench } from "../synthesis/participants/ensemble-bench.js";
import { ensembleOf, machinesOf, type Ensemble } from "../synthesis/participants/ensemble.js";
import { checkFollowing, findingsOf, TOO_LARGE } from "../synthesis/participants/realizability.js";
import { repairWarnings } from "../synthesis/participants/repair-warnings.js";
import { repair, type Repair } from "../synthesis/participants/repair.js";
import { signalsOf } from "../synthesis/participants/signals.js";
import { walkOf } from "../synthesis/participants/walk.js";
import { decode } from "../text/decode.js";
import { diagnosticOf, fail, type Diagnostic, type Problem } from "../text/diagnostics.js";
import { positionOf, type Position } from "../text/source.js";
import { oneDiagramOf, type DiagramOptions } from "./diagrams.js";
import { describeFinding, findingOf, type Finding } from "./findings.js";
import { expectFormatFor } from "./formats.js";
import { checkChoice, codeFor, startJob, type Content, type Job, type JobOptions } from "./job.js";

export interface ImplementOptions extends JobOptions, DiagramOptions {
  /** Adds what the participants need to follow every branch. */
  readonly repair?: boolean | undefined;
  /** Where several could decide a branch, the first of these who can does. */
  readonly deciders?: readonly string[] | undefined;
  /** A file whose `data` and `control` lines say what the messages carry, and its name. */
  readonly glue?: Content | undefined;
  readonly glueName?: string | undefined;
  /** The charts that the test bench runs. A seeded walk by default. */
  readonly path?: readonly string[] | undefined;
}

interface Report {
  readonly status: "synthesised" | "unrealizable";
  readonly reason?: string;
  /** What `reason` says, piece by piece. */
  readonly findings: readonly Finding[];
  readonly participants: readonly string[];
  /** How many messages from one participant another can hold. */
  readonly buffers: Ensemble["buffers"];
  /** With `repair`: what was added, whether no fewer would do, and the whole file with it. */
  readonly repairs?: readonly (Position &
    Readonly<{ kind: "message" | "tag"; from: string; to: string; label: string }>)[];
  readonly fewest?: boolean;
  readonly repaired?: string;
  readonly warnings: readonly Diagnostic[];
}

export interface ImplementResult extends Report {
  readonly code: readonly GeneratedFile[];
}

export interface EnsembleDesign extends Design {
  readonly bench: EnsembleBench;
  /** For each label that a repair has made, the one that was drawn: null for a message that is new. */
  readonly drawn: ReadonlyMap<string, string | null>;
}

export async function implement(content: Content, options: ImplementOptions = {}): Promise<ImplementResult> {
  const job = startJob(content, options);
  const { result, design } = await implementation(job, options);
  return { ...result, code: design ? await codeFor(job, design) : [] };
}

export async function implementation(
  job: Job,
  options: ImplementOptions,
): Promise<{ result: Report; design?: () => EnsembleDesign }> {
  const { source, watch, timeUnit, random } = job;
  expectFormatFor("implement", source, options.format);
  const hmsc = flatten(await oneDiagramOf(source, options));
  const typing = await typingOf(hmsc, options);

  for (const check of [checkRecursion, checkAcyclic]) {
    const flaws = check(hmsc, watch).findings;
    if (flaws.length > 0) return { result: refusal(hmsc, flaws) };
  }

  const { deciders = [] } = options;
  for (const agent of deciders) checkChoice("participant", agent, hmsc.participants);
  const { findings, analysis: plain } = checkFollowing(hmsc, watch, deciders);
  if (findings.length > 0 && !(options.repair && plain)) return { result: refusal(hmsc, findings) };

  const repaired = plain && options.repair ? repair(plain, watch, deciders) : undefined;
  const analysis: Analysis =
    (options.repair ? repaired?.analysis : plain) ?? fail(hmsc.diagram.span, TOO_LARGE);
  if (analysis.conflicts.length > 0) {
    const repair = "no message can be added to this branch where it stands, as in a macro, so write it out";
    return {
      result: refusal(
        hmsc,
        findingsOf(analysis).map((finding) => ({ ...finding, repair })),
      ),
    };
  }

  const { course } = analysis;
  const drawn = new Map(
    repaired?.edits.map((edit) => [edit.label, edit.kind === "tag" ? edit.receive.name : null]),
  );
  const ensemble = ensembleOf(course, signalsOf(hmsc, drawn, typing), watch);
  if (ensemble.roles.length === 0)
    fail(hmsc.diagram.span, "the diagram has no message or action to implement");

  const { warnings = [], ...repairs } = repaired ? await repairsOf(hmsc, repaired, deciders) : {};
  const walk = walkOf(course, hmsc, options.path, random);
  return {
    result: {
      status: "synthesised",
      findings: [],
      participants: hmsc.participants,
      buffers: ensemble.buffers,
      ...repairs,
      warnings: [...hmsc.warnings, ...typing.warnings, ...ensemble.warnings, ...warnings].map(diagnosticOf),
    },
    design: () => ({
      ...machinesOf(ensemble, course, timeUnit),
      bench: ensembleBench(course, ensemble.roles, walk, timeUnit, random),
      drawn,
    }),
  };
}

async function typingOf(
  hmsc: Hmsc,
  { glue, glueName = "glue" }: ImplementOptions,
): Promise<Typing & { warnings: Problem[] }> {
  if (glue === undefined) return { data: new Map(), control: [], warnings: [] };

  const { readGlue } = await import("../scenario/formats/hmsc.js");
  const { uncarriedData } = await import("../scenario/formats/hmsc-glue.js");
  const file = readGlue(decode(glue, glueName));
  const words = new Set(signalWords(labelsOf(hmsc)).values());
  expectControlSignals(file, words);
  const unused = [...file.maps, ...file.rules, ...file.named].map(({ span }) => ({
    span,
    message: "only 'convert' has a use for this, so it is passed over",
  }));
  return {
    data: file.data,
    control: file.control,
    warnings: [...uncarriedData(file.declared, words), ...unused],
  };
}

const MOST_EXPLAINED = 10;

function refusal({ participants, warnings }: Hmsc, found: readonly Found[]): Report {
  const findings = found.map(findingOf);
  const lines = findings.slice(0, MOST_EXPLAINED).flatMap((finding) => describeFinding(finding, ""));
  if (findings.length > MOST_EXPLAINED) lines.push(`and ${findings.length - MOST_EXPLAINED} more`);
  return {
    status: "unrealizable",
    reason: lines.join("\n"),
    findings,
    participants,
    buffers: [],
    warnings: warnings.map(diagnosticOf),
  };
}

async function repairsOf(
  hmsc: Hmsc,
  made: Repair,
  deciders: readonly string[],
): Promise<Pick<Report, "repairs" | "fewest" | "repaired"> & { warnings?: readonly Problem[] }> {
  const { diagram } = hmsc;
  const { edits, analysis, isFewest, isInPlace } = made;
  const { text, warnings } =
    isInPlace || edits.length === 0
      ? {
          text: (await import("../synthesis/participants/rewriting.js")).rewritten(diagram, edits),
          warnings: [],
        }
      : (await import("../scenario/formats/writers/write.js")).writeDiagram(
          analysis.course.hmsc,
          diagram.notation,
        );
  const repairs = edits.map((edit) => {
    const { from, to } = edit.kind === "tag" ? endsOf(edit.receive) : edit;
    return {
      kind: edit.kind,
      from,
      to,
      label: edit.label,
      ...positionOf((edit.kind === "tag" ? edit.receive : edit.branch).span),
    };
  });
  return {
    repairs,
    fewest: isFewest,
    repaired: text,
    warnings: [...warnings, ...repairWarnings(hmsc, made, deciders)],
  };
}
