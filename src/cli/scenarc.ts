#!/usr/bin/env node
// The program: picks the command, and turns whatever goes wrong into a message and an exit status.
import yargs from "yargs";
import { InputError, LimitError, ModellingError } from "../index.js";
import { failUsage, printable } from "../text/diagnostics.js";
import { didYouMean } from "../text/suggest.js";
import { checkCommand } from "./check.js";
import { controlCommand } from "./control.js";
import { convertCommand } from "./convert.js";
import { implementCommand } from "./implement.js";
import { EXIT } from "./report.js";
import { scheduleCommand } from "./schedule.js";
import { simulateCommand } from "./simulate.js";
import { describeTrace } from "./trace.js";
import { translateCommand } from "./translate.js";
import { verifyCommand } from "./verify.js";

/** Filled in by the build. */
declare const SCENARC_VERSION: string;

const COMMANDS = ["convert", "implement", "schedule", "control", "check", "verify", "simulate", "translate"];

async function main(args: string[]): Promise<void> {
  const [verb = "--help"] = args;
  if (!verb.startsWith("-") && verb !== "help" && !COMMANDS.includes(verb)) {
    failUsage(
      `unknown command '${verb}'`,
      didYouMean(verb, COMMANDS) ?? `the commands are ${COMMANDS.join(", ")}`,
    );
  }

  await yargs(args)
    .scriptName("scenarc")
    .usage("$0 <command> <file> [flags]\n\nTurns specifications into SystemC, C and TypeScript.")
    .locale("en")
    .parserConfiguration({
      "greedy-arrays": false,
      "dot-notation": false,
      "camel-case-expansion": false,
      "parse-positional-numbers": false,
    })
    .command(convertCommand)
    .command(implementCommand)
    .command(scheduleCommand)
    .command(controlCommand)
    .command(checkCommand)
    .command(verifyCommand)
    .command(simulateCommand)
    .command(translateCommand)
    .demandCommand(1, `name a command: ${COMMANDS.join(", ")}`)
    .strict()
    .version(SCENARC_VERSION)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      if (error && error.name !== "YError") throw error;
      const cause = (message ?? error?.message ?? "").replace(
        /^Not enough non-option.*/s,
        "name a file, or '-' for standard input",
      );
      failUsage(
        cause.replace(/^./, (first) => first.toLowerCase()),
        `see 'scenarc ${COMMANDS.includes(verb) ? `${verb} ` : ""}--help'`,
      );
    })
    .parseAsync();
}

function reportFailure(error: unknown, json: boolean): number {
  const print = (text: string, object: object): void => {
    console.error(text);
    if (json) console.log(JSON.stringify(object));
  };

  if (error instanceof ModellingError) {
    const { message, diagnostics: errors, trace } = error;
    const run = describeTrace(trace).map((line) => `  ${printable(line)}`);
    print([message, "This run leads to it:", ...run].join("\n"), { status: "error", errors, trace });
    return EXIT.badInput;
  }
  if (error instanceof InputError) {
    print(error.message, { status: "error", errors: error.diagnostics });
    return EXIT.badInput;
  }
  if (error instanceof LimitError) {
    print(`scenarc: ${printable(error.message)}`, { status: "unknown", reason: error.message });
    return EXIT.limit;
  }

  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  const errors = [{ file: null, line: null, column: null, message: `internal error: ${message}` }];
  print(`scenarc: internal error, not a fault of your input\n${stack}`, { status: "error", errors });
  return EXIT.ourFault;
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  console.error(`scenarc: error: cannot write the result (${error.code})`);
  process.exitCode = EXIT.badInput;
});

const args = process.argv.slice(2);
try {
  await main(args);
} catch (error) {
  process.exitCode = reportFailure(error, args.includes("--json"));
}
