import { expect, test } from "@jest/globals";
import { folded } from "../../../src/codegen/controller/folding.js";

const [a, b] = ["a".repeat(60), "b".repeat(30)];

test.each([
  ["a short line stays whole", "if (a && b) return c;", ["if (a && b) return c;"]],
  ["it breaks outside brackets", `${a} || (${b} && ${b})`, [`${a} ||`, `    (${b} && ${b})`]],
  ["it never breaks a string", `return "${a}, ${a}";`, [`return "${a}, ${a}";`]],
])("%s", (_, line, expected) => expect(folded(line)).toEqual(expected));
