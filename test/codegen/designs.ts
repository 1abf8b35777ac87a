// Designs of all the jobs, for the tests of the back ends.
import { supervision } from "../../src/jobs/control.js";
import { conversion } from "../../src/jobs/convert.js";
import { startJob } from "../../src/jobs/job.js";
import { scheduling } from "../../src/jobs/schedule.js";
import { seeded } from "../../src/machine/random.js";
import { sample } from "../support/files.js";
import { compatibleNodes, scenarioText } from "../support/scenarios.js";
import { everyConstruct } from "./every-construct.js";
import { randomController } from "./controller/random-controller.js";
import { participants } from "./participants.js";

export async function designOf(job, text, options = {}) {
  return (await job(startJob(text, options), options)).design();
}

export function randomConverter(seed, nodes = 12) {
  const random = seeded(seed);
  return designOf(
    conversion,
    scenarioText(compatibleNodes(nodes, random, { timed: seed % 2 === 1 }), random),
    { seed },
  );
}

/** Keywords, macros, our own names, and names that differ only in what an identifier loses. */
const AWKWARD = `system class
agent int, Int, path, 主人, 9
data errno, NULL: u8
data größe, groesse, _: bool
node None {
  int -> Int: errno
  Int -> int: NULL
  int -> Int: a_b
  int -> Int: aB
  path -> 主人: größe
  path -> 主人: groesse
  主人 -> 9: _
  9: do __proto__
  9: do constructor
  path: set now 1
  path: reset now
}
node none {
  converter -> 9: ${"very_long".repeat(20)}1
  converter -> 9: ${"very_long".repeat(20)}2
  9 -> converter: x² at posedge
}
start None
None -> none, None
none -> None`;

export const AWKWARD_FILE = 'a */ b /* "$(touch pwned)" `x` <b>\n#error ??/\\';

const SILENT = "clock x; process P() { state a, b; init a; trans a -> b { guard x >= 3; }; } system P;";
const STRICT = `chan exit, default_[2][3]; clock x;
process P() { state a, b, c; init a; trans a -> b { guard x > 1 && x < 2; sync exit!; }, b -> c { guard x >= 4; sync default_[1][2]!; }; }
process Q() { state a; init a; trans a -> a { sync exit?; }, a -> a { sync default_[1][2]?; }; }
system P, Q;`;

export const DESIGNS = {
  "a machine with every construct for data": everyConstruct,
  "participants with awkward names": participants,
  "a converter with timing": () => randomConverter(1),
  "a converter with awkward names": () => designOf(conversion, AWKWARD, { name: AWKWARD_FILE }),
  "a converter that only takes": () =>
    designOf(conversion, "agent P\nnode A {\nP -> converter: a\n}\nstart A"),
  "a converter with nothing to do": () => designOf(conversion, "system Bench\nnode A {\n}\nstart A"),
  "a controller with every construct": () => randomController(1),
  "a controller": () => designOf(supervision, sample("crane.ctl")),
  "a controller with awkward names": () =>
    designOf(supervision, "controller Event\ncontrollable EOF, eof, new, Ж\nplant P = (EOF eof new Ж)*", {
      name: AWKWARD_FILE,
    }),
  "a schedule": () =>
    designOf(scheduling, STRICT, { goal: "P.c", name: `${AWKWARD_FILE}.xta`, timeUnit: "1h" }),
  "a schedule without commands": () => designOf(scheduling, SILENT, { goal: "P.b", name: "stdio.xta" }),
};
