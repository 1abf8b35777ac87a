// Decides the formula of a `.mona` file, or makes a system of one that declares events.
import type { Program } from "../../rules/formats/mona/program.js";
import { readMona } from "../../rules/formats/mona/read.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import { startOf, type Includer, type Source } from "../../text/source.js";
import { ACCEPT, REJECT, stateCount } from "../logic/automaton.js";
import { shortestWord, type Letter } from "../logic/words.js";
import { withinSizeLimit } from "../size-limit.js";
import type { System } from "../supervision/system.js";
import { MonaCompiler } from "./compiler.js";
import { systemOfProgram } from "./system.js";

/** Values of the free variables, in the order of their declarations. */
export interface MonaExample {
  /** The number of positions. No example has fewer. */
  readonly length: number;
  readonly values: readonly { readonly name: string; readonly value: boolean | number | readonly number[] }[];
}

export interface MonaVerdict {
  readonly kind: "formula";
  readonly status: "valid" | "satisfiable" | "unsatisfiable";
  readonly example?: MonaExample;
  readonly counterexample?: MonaExample;
  /** Of the minimal automaton, as MONA counts them. */
  readonly states: number;
  readonly warnings: readonly Problem[];
}

export type MonaAnalysis =
  MonaVerdict | { readonly kind: "system"; readonly system: System; readonly warnings: readonly Problem[] };

export function analyseMona(source: Source, include: Includer, watch: Watch): MonaAnalysis {
  const program = readMona(source, include);
  if (program.events.length > 0) return { kind: "system", ...systemOfProgram(program, source, watch) };

  const compiler = new MonaCompiler(program, watch);
  const span = program.formulas[0]?.span ?? startOf(source);
  const automaton = withinSizeLimit(span, "the formula", () => compiler.automatonOf(compiler.main()));
  const accepted = shortestWord(automaton, ACCEPT);
  const rejected = shortestWord(automaton, REJECT);

  const message =
    "no values satisfy the assertions and restrictions, so the formula is neither true nor false";
  return {
    kind: "formula",
    status: !accepted ? "unsatisfiable" : rejected ? "satisfiable" : "valid",
    ...(accepted && { example: exampleOf(accepted, program) }),
    ...(rejected && { counterexample: exampleOf(rejected, program) }),
    states: stateCount(automaton),
    warnings: accepted || rejected ? program.warnings : [...program.warnings, { span, message }],
  };
}

function exampleOf([flags, ...letters]: readonly Letter[], { globals, extent }: Program): MonaExample {
  const members = globals.map((): number[] => []);
  letters.forEach((letter, position) => {
    for (const [track, isSet] of letter) if (isSet) members[track]!.push(position);
  });

  const values = globals.flatMap((variable, track) => {
    const { name, order } = variable;
    // Only `prefix` accepts a word in which a position has yet to come.
    const value = [flags!.get(track) ?? false, members[track]![0] ?? letters.length, members[track]!][order]!;
    return variable === extent ? [] : [{ name: name.text, value }];
  });
  return { length: letters.length, values };
}
