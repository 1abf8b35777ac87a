import { checkLocalChoice } from "../../../src/scenario/checks/local-choice.js";
import { mermaid, messages, told } from "./examples.js";

test("two who can begin different branches are both named", () => {
  expect(told(checkLocalChoice, mermaid("alt push", "A->>B: x", "else pull", "B->>A: y", "end"))).toEqual([
    {
      line: 1,
      message:
        "no single participant decides the choice on line 1: A can go ahead with 'A -> B: x' (line 2), and B with 'B -> A: y' (line 4)",
      steps: [
        "2: having settled on the branch 'push', A sends 'x' to B",
        "4: meanwhile, having settled on the branch 'pull', B sends 'y' to A",
      ],
      repair:
        "let A decide: in each branch, add a message 'A -> B' for which B waits before it sends anything",
    },
  ]);
});

test("a branch in which nothing is sent leaves the listener waiting", () => {
  expect(
    told(checkLocalChoice, mermaid("alt hit", "A->>A: log", "else miss", "A->>B: fetch", "end")),
  ).toMatchObject([
    {
      message: expect.stringContaining("B cannot learn how the choice on line 1 went"),
      repair: "begin the branch 'hit' with a message from A to B",
    },
  ]);
});

test.each([
  ["one sender", "alt; A->>B: x; else; A->>B: y; end", []],
  ["self messages are passed over", "alt; B->>B: idle; A->>B: x; else; A->>A: think; A->>B: y; end", []],
  ["a way straight to the end", "opt; A->>B: x; C->>B: y; end", []],
  ["a sender behind the branches", "alt; A->>B: x; else; A->>B: y; end; C->>B: z", [1]],
  ["leaving a loop", "loop; A->>B: x; end; B->>A: done", [1]],
  ["only the inner choice", "loop; alt; A->>B: x; else; B->>A: y; end; end", [2]],
  ["once for all copies", "loop 3 times; alt; A->>B: x; else; B->>A: y; end; end", [2]],
])("%s: %s fails on lines %j", (_, text, lines) => {
  const found = messages(checkLocalChoice, mermaid(...text.split("; ")));
  expect(found.map((message) => Number(/line (\d+)/.exec(message)[1]))).toEqual(lines);
});
