// The findings of `check` as SARIF 2.1.0, which code review tools show beside the lines.
import { readFileSync, statSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { CheckResult, Diagnostic, Finding } from "../index.js";
import { failUsage } from "../text/diagnostics.js";

const RULES: Record<keyof CheckResult["checks"] | "reading", string> = {
  names: "A chart has two participants of one name.",
  recursion: "A chart refers to itself.",
  acyclic: "Events wait for each other in a circle.",
  fifo: "A message overtakes another on the same channel.",
  deadlock: "A run stops before an end.",
  livelock: "A run goes on for ever and can never end.",
  race: "Messages can arrive in another order than is drawn.",
  "local-choice": "More than one participant could begin a branch.",
  bounded: "Messages can pile up without limit.",
  realizable: "The participants cannot each follow the diagram alone.",
  timing: "The time intervals contradict each other.",
  log: "A recorded run departs from the diagram.",
  reading: "A construct is read with less than its full meaning.",
};

/** In `--sarif *.puml`, with the name left out, the first diagram would be taken for it. */
export function expectSarifAt(path: string): void {
  if (/\.sarif$/i.test(path) || !statSync(path, { throwIfNoEntry: false })?.isFile()) return;
  if (!/^\s*$|^\s*\{[^]*"runs"/.test(readFileSync(path, "utf8")))
    failUsage(`--sarif would overwrite '${path}', which is not SARIF`, "give the result another name");
}

export function sarifOf({ checks, warnings }: CheckResult, version: string): string {
  const results = [
    ...Object.entries(checks).flatMap(([ruleId, { findings }]) =>
      findings.map((finding) => resultOf(ruleId, finding)),
    ),
    ...warnings.map((warning) => ({
      ruleId: "reading",
      level: "warning",
      message: messageOf(warning.message),
      locations: warning.file === null ? [] : [locationOf(warning)],
    })),
  ];
  const rules = Object.entries(RULES).map(([id, text]) => ({ id, shortDescription: { text } }));
  const undecided = Object.entries(checks).flatMap(([id, { reason }]) =>
    reason ? { level: "warning", message: messageOf(`${id}: ${reason}`), associatedRule: { id } } : [],
  );
  const run = {
    tool: { driver: { name: "scenarc", version, rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: undecided }],
    columnKind: "unicodeCodePoints",
    results,
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function resultOf(ruleId: string, finding: Finding): object {
  const locations = finding.steps.map((step) => ({
    location: { ...locationOf(step), message: messageOf(step.message) },
  }));
  return {
    ruleId,
    level: "error",
    message: messageOf(`${finding.message}. Repair: ${finding.repair}.`),
    locations: [locationOf(finding)],
    ...(locations.length > 0 && { codeFlows: [{ threadFlows: [{ locations }] }] }),
  };
}

/** Square brackets would make a link of a label, and braces a placeholder. */
function messageOf(text: string): { text: string } {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") };
}

function locationOf({ file, line, column }: Pick<Diagnostic, "file" | "line" | "column">): object {
  const uri = isAbsolute(file!)
    ? pathToFileURL(file!).href
    : file!.split(/[\\/]/).map(encodeURIComponent).join("/");
  return {
    physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } },
  };
}
