// `scenarc check`
import type { Argv, CommandModule } from "yargs";
import { check, InputError, type CheckResult } from "../index.js";
import { CHECKS, describeFinding, merged, type CheckName } from "../jobs/findings.js";
import { failUsage, joinedErrors } from "../text/diagnostics.js";
import { DIAGRAM_FLAGS, diagramOptions } from "./diagram-flags.js";
import { jobOptions, list, text, WITHOUT_CODE, type Flags } from "./flags.js";
import { nameOf, readInput, STANDARD_INPUT } from "./input.js";
import { checkResultPath, writeResult } from "./result-file.js";
import { counted, EXIT, report, table } from "./report.js";
import { expectSarifAt, sarifOf } from "./sarif.js";

/** Filled in by the build. */
declare const SCENARC_VERSION: string;

const FLAGS = {
  only: list<CheckName>(`Make only these checks, of ${CHECKS.join(", ")}`),
  skip: list<CheckName>("Leave these checks out"),
  discord: {
    describe: "FROM TO: the worst order of two messages, each given by its label or its line",
    type: "string",
    nargs: 2,
    coerce: (given: string | string[]): string[] => [given].flat().map(String),
  },
  log: text("A recorded run, in JSON Lines: is it one that the diagram allows?"),
  sarif: text("Write the findings to this file too, for code review tools"),
  ...DIAGRAM_FLAGS,
  ...WITHOUT_CODE,
} as const;

type Given = Flags<typeof FLAGS>;

export const checkCommand: CommandModule<object, Given> = {
  command: "check",
  describe: "Find races, deadlocks and other faults in sequence diagrams",
  // A variadic positional would lose a lone "-", so the files are taken as they come.
  builder: (parser) =>
    parser
      .usage(
        "$0 check <files..>\n\nDiagrams in PlantUML, Mermaid, mscgen, Z.120 or .hmsc, Markdown pages, or - for standard input.",
      )
      .strict(false)
      .strictOptions()
      .options(FLAGS) as unknown as Argv<Given>,
  handler: async (given) => {
    const files = [...new Set(given._.slice(1).map(String))];
    const { only, skip, discord, log, sarif } = given;
    if (files.length === 0) failUsage("name a file, or '-' for standard input");
    if (files.length > 1 && (discord ?? log)) failUsage("--log and --discord go with one file");
    if (log === STANDARD_INPUT && files[0] === log) failUsage("only one file can be standard input");
    if (sarif !== undefined) {
      checkResultPath("--sarif", sarif, [...files, log]);
      expectSarifAt(sarif);
    }

    const logged = log === undefined ? {} : { log: await readInput(log), logName: nameOf(log) };
    const [results, errors] = [[] as CheckResult[], [] as InputError[]];
    for (const file of files) {
      const options = {
        ...jobOptions({ ...given, file }),
        ...diagramOptions(given),
        only,
        skip,
        discord,
        ...logged,
      };
      try {
        const job = files.length > 1 ? (await import("../jobs/check.js")).checkIfSequential : check;
        results.push(await job(await readInput(file), options));
      } catch (error) {
        if (!(error instanceof InputError) || error.diagnostics[0]!.file === null) throw error;
        errors.push(error);
      }
    }
    const result = merged(results);
    if (errors.length > 0) {
      if (!given.json && result.diagrams.length > 0)
        report(result, { ...given, file: files[0]! }, () => describe(result), EXIT.negative);
      throw joinedErrors(errors);
    }
    if (result.diagrams.length === 0)
      failUsage(`there is no sequence diagram in ${files.length > 1 ? "these files" : nameOf(files[0]!)}`);
    if (sarif !== undefined) writeResult(sarif, sarifOf(result, SCENARC_VERSION));

    const isFailed = Object.values(result.checks).some(({ result }) => result === "fail");
    report(
      result,
      { ...given, file: files[0]! },
      () => describe(result),
      isFailed ? EXIT.negative : EXIT.done,
    );
  },
};

const MOST_SHOWN = 20;

function describe({
  participants,
  messages,
  checks,
  diagrams,
  buffers,
  intervals,
  discord,
  log,
}: CheckResult): string[] {
  const outcomes = Object.entries(checks).filter(([, { result, reason }]) => result !== "skipped" || reason);
  const findings = outcomes.flatMap(([name, { findings }]) => [
    ...findings.slice(0, MOST_SHOWN).flatMap((finding) => [...describeFinding(finding, `${name}: `), ""]),
    ...(findings.length > MOST_SHOWN
      ? [`${name}: ${findings.length - MOST_SHOWN} more, which --json lists`, ""]
      : []),
  ]);
  const verdicts = outcomes.map(([name, { result, findings, reason }]) => {
    const remarks = [findings.length > 0 && counted(findings.length, "finding"), reason].filter(Boolean);
    return [name, result, remarks.join("; ")];
  });

  const sizes = diagrams.length === 1 ? buffers.filter(({ size }) => size !== 1) : [];
  return [
    ...findings,
    `${diagrams.length > 1 ? `${diagrams.length} diagrams, ` : ""}${counted(participants.length, "participant")}, ${counted(messages, "message")}`,
    ...table(["check", "result", ""], verdicts),
    ...table(
      ["channel", "messages that can wait"],
      sizes.map(({ from, to, size, exact }) => [
        `${from} -> ${to}`,
        exact ? String(size ?? "any number") : size === null ? "not known" : `at most ${size}`,
      ]),
    ),
    ...table(
      ["line", "from", "to", "given", "tightened"],
      intervals.map(({ line, from, to, given, tightened }) => [line, from, to, given, tightened]),
    ),
    ...(discord
      ? [
          "",
          `discord ${discord.discord ?? "none"}: ${discord.meaning}`,
          ...discord.order.map((event, k) => `  ${k + 1}. ${event}`),
        ]
      : []),
    ...(log && checks.log!.result === "pass"
      ? [
          "",
          `The diagram allows all ${counted(log.events, "event")} of the log${log.status === "complete" ? ", which make a whole run" : ", but the run has not come to an end"}.`,
        ]
      : []),
  ];
}
