// Which parts are found to be interchangeable, and that they truly are.
import { describe, expect, test } from "@jest/globals";
import { readTchecker } from "../../../src/automata/formats/tchecker.js";
import { readGoal } from "../../../src/automata/formats/query.js";
import { quicklySeeded } from "../../../src/machine/random.js";
import { Effort } from "../../../src/scheduler/estimates/effort.js";
import { symmetryOf } from "../../../src/scheduler/symmetry/symmetry.js";
import { posed, withVectors, type Posed } from "../estimates/posing.js";
import { faultOf } from "./audit.js";
import { symmetryIn } from "./proving.js";
import { randomTeam } from "./random-team.js";

const ALL_DONE = "forall (k : id_t) P(k).b";

/** Four processes with an edge that has these labels. The second edge makes every variable matter. */
function four(labels: string, declarations = "", system = "P"): string {
  return `typedef int[0, 3] id_t; bool busy[4]; int[-1, 3] owner = -1; int n; clock y[4];
    chan go[4]; broadcast chan all; ${declarations}
    process P(const id_t id) {
      clock x; id_t peer; state a, b; init a;
      trans a -> b { ${labels} },
        b -> a { select j : id_t; guard busy[id] && owner != peer && n > 0; assign busy[id] = j != id, peer = j, owner = id, n++; };
    }
    system ${system};`;
}

/** The processes that move together, for each class that moves any. */
function classesIn(model: Posed): string[] {
  const { processes } = model.network;
  return symmetryIn(model)
    .map(({ places }) => places.filter(({ place, member }) => member >= 0 && place < processes.length))
    .filter((own) => own.length > 0)
    .map((own) =>
      own
        .map(({ place }) => processes[place]!.name.replace(/[P()]/g, ""))
        .sort()
        .join(""),
    )
    .sort();
}

describe("four instances of a template", () => {
  test.each([
    ["their own elements of arrays", "guard y[id] > 2 && !busy[id]; sync go[id]!; assign y[id] = 0;", ""],
    ["equal constants", "guard x >= d[id] && x <= d[peer];", "const int d[4] = { 3, 3, 3, 3 };"],
    ["equal variables that are never assigned", "guard x >= d[id];", "int d[4] = { 3, 3, 3, 3 };"],
    ["a selection", "select j : id_t; guard j != id && busy[j]; sync go[j]?;", ""],
    [
      "an index that is an id",
      "guard owner != -1 && y[owner] > 1; sync go[owner]!; assign busy[peer] = true;",
      "",
    ],
    ["ids that count from 1", "guard turn == 0 || busy[turn - 1]; assign turn = id + 1;", "int[0, 4] turn;"],
    ["quantifiers", "guard (sum (k : id_t) busy[k]) < 2 && exists (k : id_t) k != id && busy[k];", ""],
    [
      "a loop that searches",
      "guard f();",
      "bool f() { for (k : id_t) if (busy[k]) return false; return true; }",
    ],
    [
      "a loop that counts",
      "assign f();",
      "void f() { int k; for (k = 0; k < 4; k++) if (!busy[k]) n += 2; }",
    ],
    ["a loop that clears", "assign f();", "void f() { for (k : id_t) { busy[k] = false; y[k] = 0; } }"],
    [
      "a queue of ids",
      "guard q[0] != id; assign q[size++] = id, pop();",
      "int[-1, 3] q[4]; int size; void pop() { int k; size--; for (k = 0; k < size; k++) q[k] = q[k + 1]; q[size] = -1; }",
    ],
    ["receivers whose updates commute", "sync all?; assign busy[id] = true, n++, owner = -1;", ""],
    ["advice that prefers one", "assign heur = id;", "int heur;"],
    ["a record that nothing reads", "assign log = 2 * id;", "int log;"],
  ])("are interchangeable with %s", (_, labels, declarations) => {
    expect(classesIn(posed(four(labels, declarations), ALL_DONE))).toEqual(["0123"]);
  });

  test.each([
    ["one other constant", "guard x >= d[id];", "const int d[4] = { 3, 3, 4, 3 };", ["013"]],
    ["two kinds", "assign cost += d[peer];", "const int d[4] = { 3, 4, 3, 4 };", ["02", "13"]],
    ["one named in a guard", "guard !busy[0];", "", ["123"]],
    ["an id that also stands for none", "assign owner = 0;", "", ["123"]],
    ["ids that are ordered", "guard owner < id;", "", []],
    ["ids that are computed with", "assign n = peer;", "", []],
    ["a ring", "guard !busy[(id + 1) % 4];", "", []],
    [
      "a loop that takes the first",
      "assign f();",
      "void f() { for (k : id_t) if (busy[k]) { owner = k; return; } }",
      [],
    ],
    [
      "a loop without an end in sight",
      "assign f(id);",
      "void f(id_t k) { while (n > 3) n -= 1 + busy[k]; }",
      [],
    ],
    ["receivers of which the last wins", "sync all?; assign owner = id;", "", []],
    ["receivers that see one another's work", "sync all?; assign busy[id] = n > 1, n++;", "", []],
    ["a channel with priority", "sync go[id]!;", "chan priority default < go[1];", ["023"]],
    ["pairs that belong together", "guard !busy[id ^ 1];", "", ["01", "23"]],
  ])("are told apart by %s", (_, labels, declarations, classes) => {
    expect(classesIn(posed(four(labels, declarations), ALL_DONE))).toEqual(classes);
  });

  test("are told apart by the goal, by priorities and by an observer", () => {
    expect(classesIn(posed(four(""), "P(2).b"))).toEqual(["013"]);
    expect(classesIn(posed(four("assign x = 0;"), `(${ALL_DONE}) && P(0).x > 1 && P(3).x > 1`))).toEqual([
      "03",
      "12",
    ]);

    const ranked = four("", "").replace(
      "system P",
      "A = P(0); B = P(1); C = P(2); D = P(3); system A, B, C < D",
    );
    expect(classesIn(posed(ranked, "n == 4"))).toEqual(["ABC"]);

    const observer = "process O() { state s; init s; trans s -> s { sync go[1]?; }; }";
    expect(classesIn(posed(four("sync go[id]!;", observer, "P, O"), ALL_DONE))).toEqual(["023"]);
  });
});

test.each([
  ["commute", "n=n+1", ["12"]],
  ["do not commute", "n=2*n+own", []],
])("the participants of a vector whose updates %s", (_, update, classes) => {
  const process = (k: number): string =>
    `process:P${k}\nint:1:0:1:0:own${k}\nlocation:P${k}:a{initial:}\nlocation:P${k}:b{}
edge:P${k}:a:a:flip{do:own${k}=1-own${k}}\nedge:P${k}:a:b:go{do:${update.replace("own", `own${k}`)}}`;
  const text = `system:s\nevent:go\nevent:flip\nint:1:0:9:0:n\n${process(1)}\n${process(2)}\nsync:P1@go:P2@go\n`;
  const model = readTchecker({ name: "model.tck", text });
  expect(classesIn({ network: model.network, goal: readGoal(model, { goal: "n == 2" }) })).toEqual(classes);
});

test("with too little effort there is no symmetry, and the effort says so", () => {
  const { network, goal } = posed(four(""), ALL_DONE);
  const effort = new Effort(500);
  expect(symmetryOf(network, goal, 0n, effort)).toEqual([]);
  expect(effort.fellShort).toBe(true);
});

test("in random models, a state and its image have the same steps, and models without a flaw have all their symmetry", () => {
  let partly = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const random = quicklySeeded(seed);
    const { text, goal, isFlawed } = randomTeam(random);
    const plain = posed(text, goal);
    const hasVectors = seed % 5 === 0;
    const model = hasVectors ? { ...plain, network: withVectors(plain.network, random) } : plain;
    expect({ seed, fault: faultOf(model, symmetryIn(model), 20, random) }).toEqual({
      seed,
      fault: undefined,
    });

    const isWhole = classesIn(model).join("").replace(/\D/g, "").length === model.network.processes.length;
    if (!isFlawed && !hasVectors) expect({ seed, isWhole }).toEqual({ seed, isWhole: true });
    if (!isWhole) partly++;
  }
  expect(partly).toBeGreaterThan(5);
});
