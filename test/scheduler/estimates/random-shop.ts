// Jobs that step through a table, on machines that keep the time and remember whom they serve; mostly with a flaw or two.
import { pick, type Random } from "../../../src/machine/random.js";
import { filled, posed, type Posed } from "./posing.js";

/** How a job `j` asks, and how machine `m` learns that it serves `c`. `>` marks the job's side of a channel, `<` the other. */
const REQUESTS = [
  { job: "sync get[R[j][op[j]]][j]>;", machine: "select k : J; sync get[m][k]<;", client: "k" },
  { job: "select r : int[0, 1]; sync get[r][j]>;", machine: "select k : J; sync get[m][k]<;", client: "k" },
  { job: "sync get[R[j][op[j]]][0]>;", machine: "sync get[m][0]<;", client: "who" },
  { job: "sync get[0][j]>;", machine: "select k : J; sync get[0][k]<;", client: "k" },
  { job: "sync get[0][j]>;", machine: "select k : J; guard R[k][op[k]] == m; sync get[0][k]<;", client: "k" },
];
const STAYS = ["d", "d", "D[c][op[c]]", "D[c][op[c]]", "D[c][op[c]] + m", "passed"];
const WRITES = [
  "op[@] = @",
  "op[j] = 1 - op[j] % 2",
  "ds[@] = #",
  "passed = #",
  "who = @",
  "g = 0",
  "g = #",
  "cs[@] = @",
];
const JOB_EDGES = [
  ...[
    "run -> run { assign op[j] = 1; }",
    "run -> run { assign op[j] = 2; }",
    "run -> run { sync both>; assign op[j] = 1; }",
  ],
  ...["run -> run { assign WRITE; }", "run -> wait { }", "run -> end { }", "wait -> run { }"],
  ...["run -> run { sync get[@][j]>; }", "run -> run { sync put[j]>; }", "wait -> wait { sync put[@]>; }"],
  ...[
    "run -> end { sync put[@]>; }",
    "wait -> end { sync put[j]>; }",
    "run -> run { sync both~; assign WRITE; }",
  ],
];
const MACHINE_EDGES = [
  ...["busy -> idle { }", "busy -> idle { guard x >= #; sync put[c]<; }", "busy -> idle { sync put[@]<; }"],
  ...["idle -> busy { }", "idle -> idle { sync put[@]<; }", "idle -> idle { sync get[@][@]<; }"],
  ...["busy -> busy { assign d = #; }", "busy -> busy { assign c = @; }", "busy -> busy { assign x = #; }"],
  ...["busy -> busy { sync get[m][@]<; }", "busy -> idle { sync all?; }", "busy -> busy { assign WRITE; }"],
  ...[
    "busy -> idle { sync put[c]<; assign d = 1 / op[c]; }",
    "busy -> idle { sync put[c]<; assign x = 1 / op[c]; }",
  ],
  ...[
    "busy -> idle { }, idle -> idle { sync put[c]<; }",
    "idle -> busy { assign c = @, d = 0; }",
    "idle -> idle { sync both<; }",
  ],
];
const CLERK_EDGES = ["assign WRITE;", "sync put[@]~;", "sync get[@][@]~;", "sync all!;", "sync both~;"];

export function randomShop(random: Random): Posed {
  const jobs = random(5) === 0 ? 3 : 2;
  const sometimes = (odds: number, texts: readonly string[], glue = ", "): string =>
    random(odds) === 0 ? glue + pick(texts, random) : "";
  const table = (cell: () => number): string =>
    Array.from({ length: jobs }, () => `{ ${cell()}, ${cell()}, ${cell()} }`).join();

  const request = pick(REQUESTS, random);
  const [stay, clock] = [pick(STAYS, random), random(8) === 0 ? "g" : "x"];
  const [early, last] = [random(4) === 0, random(3) === 0 ? 0 : 1];
  const told = pick([`D[c][op[c]]`, `D[c][op[c]]`, "passed", "D[c][m]"], random);
  const jobSends = [request.client === "who" || random(5) > 0, random(3) === 0];
  const release = pick(["put[j]", "put[j]", "put[j]", "put[j]", "put[j%2]", "put[R[j][op[j]]]"], random);

  const job = `process Job(const J j) { state wait, run, end; init wait; trans
    wait -> run { ${request.job} assign who = j, passed = D[j][op[j]] ${early ? ", op[j] = (op[j] + 1) <? 2" : ""}
      ${sometimes(12, WRITES)}; },
    run -> wait { guard op[j] < ${last + Number(early)}; sync ${release}>; ${early ? "" : "assign op[j]++;"} },
    run -> end { guard op[j] >= ${last + Number(early)}; sync ${release}>; assign done++ ${sometimes(8, WRITES)}; }
    ${sometimes(3, JOB_EDGES)}; }`;
  const machine = `process Machine(const int[0, 1] m) { const int j = m; clock x;
    ${random(3) === 0 ? "" : "J c; int[0, 4] d;"}
    state idle, busy { ${random(2) === 0 ? `${clock} <= ${stay}` : "true"} }; init idle; trans
    idle -> busy { ${request.machine} assign c = ${request.client}, d = ${told} ${random(12) > 0 ? `, ${clock} = 0` : ""}; },
    busy -> idle { guard ${clock} >= ${stay}; sync put[${release.includes("R") ? "m" : "c"}]<; }
    ${sometimes(3, MACHINE_EDGES)}; }`;
  const clerk = `process Clerk() { const int j = 0; state a { cost' == 1 }; init a;
    ${sometimes(
      4,
      CLERK_EDGES.map((labels) => `a -> a { ${labels} };`),
      "trans ",
    )} }`;

  const text =
    `typedef int[0, ${jobs - 1}] J; chan get[2][${jobs}], put[${jobs}], both; broadcast chan all; clock g;
    const int R[${jobs}][3] = { ${table(() => Number(random(3) === 0))} }, D[${jobs}][3] = { ${table(() => 1 + random(3))} };
    int[0, 2] op[${jobs}]; int[0, 3] done; int[0, 4] passed, ds[2]; J who, cs[2];
    ${job} ${machine.includes("J c;") ? machine : machine.replace(/\b[cd]\b/g, "$&s[m]")} ${clerk}
    system Job, Machine, Clerk;`
      .replace(/WRITE/g, () => pick(WRITES, random))
      .replace(/(get|put|both)(\S*)([<>]);/g, (_, name: string, indices: string, side: string) => {
        const sends = jobSends[Number(name === "put")] === (side === ">");
        return `${name}${indices}${sends ? "!" : "?"};`;
      });
  const all = "forall (i : J) Job(i).end";
  const goal = pick([all, all, all, `done == ${jobs}`, "Job(1).end", `(${all}) && Machine(0).idle`], random);
  return posed(filled(text, random), goal);
}
