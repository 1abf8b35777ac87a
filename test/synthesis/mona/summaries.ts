// What we and the real MONA say of a text, in one form.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { analyseMona, type MonaVerdict } from "../../../src/synthesis/mona/decide.js";
import { startWatch } from "../../../src/text/limits.js";

export function decide(text: string): MonaVerdict {
  return analyseMona({ name: "test.mona", text }, () => ({ refusal: "none" }), startWatch()) as MonaVerdict;
}

export function ourSummary(text: string): object {
  const { status, states, example, counterexample } = decide(text);
  return { status, states, example: example?.length, counterexample: counterexample?.length };
}

export function monasSummary(text: string, file: string): object {
  writeFileSync(file, text);
  const { stdout } = spawnSync("mona", [file], { encoding: "utf8", timeout: 60_000 });
  const numberAfter = (words: string): number | undefined =>
    stdout.includes(words) ? parseInt(stdout.split(words)[1]!) : undefined;
  return {
    status: /^Formula is (\w+)/m.exec(stdout)?.[1] ?? "satisfiable",
    states: numberAfter("Automaton has "),
    example: numberAfter("satisfying example of least length ("),
    counterexample: numberAfter("counter-example of least length ("),
  };
}
