// `scenarc control`
import type { CommandModule } from "yargs";
import { control, type ControlOptions } from "../index.js";
import { describeControl } from "./control-text.js";
import { include } from "./diagram-flags.js";
import { jobOptions, list, text, withFlags, type Flags } from "./flags.js";
import { readInput } from "./input.js";
import { EXIT, report } from "./report.js";

export const CONTROLLER_FLAGS = {
  events: list("The events that the test bench offers, such as a,b,c [default: a seeded walk]"),
  method: text<NonNullable<ControlOptions["method"]>>(
    "How to synthesise a controller: symbolic or explicit [default: symbolic, then explicit]",
  ),
} as const;

const FLAGS = {
  ...CONTROLLER_FLAGS,
  why: text("Say whether this event is granted, and if not, why"),
  after: list("The run after which --why is asked, such as a,b,c [default: at the start]"),
} as const;

export const controlCommand: CommandModule<object, Flags<typeof FLAGS>> = {
  command: "control <file>",
  describe: "Synthesise the most permissive controller from rules",
  builder: withFlags(FLAGS, "Control rules (.ctl or .mona)"),
  handler: async (flags) => {
    const { events, method, why, after } = flags;
    const options = { ...jobOptions(flags), events, method, why, after, include };
    const result = await control(await readInput(flags.file), options);
    const isNegative = ["unrealizable", "unsatisfiable"].includes(result.status);
    report(result, flags, () => describeControl(result), isNegative ? EXIT.negative : EXIT.done);
  },
};
