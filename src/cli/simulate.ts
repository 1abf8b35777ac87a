// `scenarc simulate`
import type { CommandModule } from "yargs";
import { simulate, type SimulateResult } from "../index.js";
import { rounded } from "../text/rounding.js";
import { CONTROLLER_FLAGS } from "./control.js";
import { CONVERT_FLAGS, convertOptions } from "./convert.js";
import { withFlags, type Flags } from "./flags.js";
import { REPAIR_FLAGS } from "./implement.js";
import { EXIT, report, table } from "./report.js";
import { SCHEDULE_FLAGS, scheduleOptions } from "./schedule.js";
import { readInputs } from "./views.js";

const FLAGS = {
  ...CONVERT_FLAGS,
  ...REPAIR_FLAGS,
  implement: { describe: "Run the participants of an .hmsc file, and not a converter", type: "boolean" },
  ...CONTROLLER_FLAGS,
  ...SCHEDULE_FLAGS,
} as const;

export const simulateCommand: CommandModule<object, Flags<typeof FLAGS>> = {
  command: "simulate [file]",
  describe: "Generate code (for ts by default), build it, run it, and print what it did",
  builder: withFlags(FLAGS, "Whatever convert, implement, schedule or control takes"),
  handler: async (given) => {
    const { input, glue, file } = await readInputs(given);
    const flags = { ...given, file };
    const options = {
      ...(await scheduleOptions(flags)),
      ...convertOptions(flags),
      ...glue,
      events: flags.events,
      method: flags.method,
      repair: flags.repair,
      deciders: flags.deciders,
      implement: flags.implement,
    };
    const result = await simulate(input, options);

    const fine = result.status === "completed" && !(result.kind === "scenario" && result.overdue.length > 0);
    const code = flags.out === undefined ? [] : result.code;
    const shown = { ...result, code, subjects: undefined };
    report(shown, flags, () => describe(result), fine ? EXIT.done : EXIT.negative);
  },
};

function describe(result: SimulateResult): string[] {
  switch (result.kind) {
    case undefined:
      return `${result.status}: ${result.reason}`.split("\n");
    case "controller": {
      const answers = result.granted.map((granted, k) => [
        result.events[k]!,
        granted ? "granted" : "refused",
        result.causes[k] ?? "",
      ]);
      return [result.status, ...table(["event", "answer", "cause"], answers)];
    }
    case "schedule": {
      const { status, commands, subjects } = result;
      const rows = commands.map(({ time, name }) =>
        subjects ? [rounded(time), name, subjects[name] ?? ""] : [time, name],
      );
      return [status, ...table(["time", "command", ...(subjects ? ["task"] : [])], rows)];
    }
    case "scenario":
      return [
        result.path.length > 0 ? `${result.status}: ${result.path.join(", ")}` : result.status,
        ...table(
          ["time", "step", "node", "event", "value"],
          result.trace.map(({ time, step, node, agent, action, signal, peer, value = "" }) => {
            const event = `${agent} ${action}s ${signal} ${action === "send" ? "to" : "from"} ${peer}`;
            return [time, step, node, event, typeof value === "object" ? fieldsText(value) : String(value)];
          }),
        ),
        ...table(
          ["time", "step", "node", "action"],
          result.actions.map(({ time, step, node, agent, name }) => [
            time,
            step,
            node,
            `${agent} does ${name}`,
          ]),
        ),
        ...table(
          ["time", "timer reset too late"],
          result.overdue.map(({ time, timer }) => [time, timer]),
        ),
      ];
  }
}

function fieldsText(record: object): string {
  return Object.entries(record)
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(" ");
}
