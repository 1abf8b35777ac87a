// Checks the options of callers whom no compiler has checked.
import { failUsage } from "../text/diagnostics.js";
import { didYouMean } from "../text/suggest.js";

const KINDS: readonly { names: readonly string[]; expected: string; fits: (value: unknown) => boolean }[] = [
  {
    names: [
      "name",
      "format",
      "timeUnit",
      "goal",
      "lp",
      "order",
      "queriesName",
      "chartName",
      "resourcesName",
      "glueName",
      "now",
      "to",
      "diagram",
      "logName",
      "method",
      "why",
    ],
    expected: "a string",
    fits: isText,
  },
  {
    names: ["seed", "timeLimit", "memoryLimit", "runways"],
    expected: "a number",
    fits: (value) => typeof value === "number",
  },
  {
    names: ["strict", "guide", "trustRemaining", "selfDirected", "pathPort", "repair", "implement"],
    expected: "true or false",
    fits: (value) => typeof value === "boolean",
  },
  {
    names: ["queries", "chart", "resources", "glue", "log"],
    expected: "a string or bytes",
    fits: (value) => isText(value) || ArrayBuffer.isView(value),
  },
  {
    names: [
      "targets",
      "path",
      "events",
      "after",
      "commands",
      "formulas",
      "labels",
      "only",
      "skip",
      "discord",
      "deciders",
    ],
    expected: "an array of strings",
    fits: (value) => Array.isArray(value) && value.every(isText),
  },
  {
    names: ["signal"],
    expected: "an AbortSignal",
    fits: (value) => typeof value === "object" && value !== null && "aborted" in value,
  },
  { names: ["onProgress", "include"], expected: "a function", fits: (value) => typeof value === "function" },
];

export function checkOptionTypes(options: object): void {
  for (const [name, value] of Object.entries(options)) {
    const kind = KINDS.find(({ names }) => names.includes(name));
    if (kind === undefined)
      failUsage(
        `unknown option '${name}'`,
        didYouMean(
          name,
          KINDS.flatMap(({ names }) => names),
        ),
      );
    if (value !== undefined && !kind.fits(value)) failUsage(`the option '${name}' takes ${kind.expected}`);
  }
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}
