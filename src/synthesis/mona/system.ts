// A `.mona` file that declares events, as a system of tables.
import type { Located, Program } from "../../rules/formats/mona/program.js";
import type { Problem } from "../../text/diagnostics.js";
import { enforce, type Watch } from "../../text/limits.js";
import { lineOf, startOf, stemOf, type Source } from "../../text/source.js";
import { accepts, DONT_CARE, statusOf, type Automaton } from "../logic/automaton.js";
import { successor } from "../logic/words.js";
import { withinSizeLimit } from "../size-limit.js";
import { IntegerList } from "../storage/integer-list.js";
import type { Part, StateVariable, System } from "../supervision/system.js";
import { minimiseTable } from "../tables/minimise.js";
import { REFUSED, type Table } from "../tables/table.js";
import { MonaCompiler } from "./compiler.js";

interface Claim extends Located {
  readonly role: Part["role"];
  readonly title: string;
}

export function systemOfProgram(
  program: Program,
  source: Source,
  watch: Watch,
): { system: System; warnings: Problem[] } {
  const claims = claimsOf(program);
  const compiler = new MonaCompiler(program, watch);
  const formulas = claims.map((claim) => compiler.translate(claim));
  const places = new Map(program.globals.map((variable, track) => [variable, track]));
  const tracks = program.events.map(({ variable }) => places.get(variable)!);

  const warnings = [...program.warnings];
  const variables: StateVariable[] = [];
  const parts = claims.map(({ role, title, span }, variable): Part => {
    const { table, partial } = tableOf(
      withinSizeLimit(span, title, () => compiler.automatonOf(formulas[variable]!)),
      tracks,
      watch,
    );
    if (partial && role === "requirement") {
      warnings.push({
        span,
        message:
          "a restriction leaves this rule without a value after some events, which it therefore refuses",
        hint: "write 'all1 t: c => f' in place of 'all1 t where c: f'",
      });
    }
    variables.push({
      name: `part${variable + 1}_line${lineOf(span)}`,
      low: 0,
      high: table.states - 1,
      initial: 0,
    });
    return { kind: "table", role, origin: { title, span }, variable, table };
  });

  const events = program.events.map(({ variable, controllable, span }) => ({
    name: variable.name.text,
    controllable,
    span,
  }));
  const [name, span] = [stemOf(source), startOf(source)];
  return {
    system: { name, span, events, tick: undefined, variables, parts, markings: [], invariants: [] },
    warnings,
  };
}

/** What MONA would take for granted is a plant. */
function claimsOf({ plants, events, assertions, formulas }: Program): Claim[] {
  return [
    ...plants.map(({ name, body }): Claim => ({
      role: "plant",
      title: `the plant '${name.text}'`,
      formula: body,
      span: name.span,
    })),
    ...events.flatMap(({ variable: { name, where } }): Claim[] =>
      where
        ? [{ role: "plant", title: `the restriction of '${name.text}'`, formula: where, span: name.span }]
        : [],
    ),
    ...assertions.map((assertion): Claim => ({ role: "plant", title: "the assertion", ...assertion })),
    ...formulas.map((formula): Claim => ({ role: "requirement", title: "the rule", ...formula })),
  ];
}

/** Refuses each event after which the automaton does not accept. The empty run follows no event, and is not judged. */
function tableOf(
  automaton: Automaton,
  tracks: readonly number[],
  watch: Watch,
): { table: Table; partial: boolean } {
  const states = [successor(automaton, 0, () => false)];
  const rows = new Map([[states[0]!, 0]]);
  const next = new IntegerList();
  let partial = false;

  for (const state of states) {
    enforce(watch);
    for (const event of tracks) {
      const target = successor(automaton, state, (track) => track === event);
      const allowed = accepts(automaton, target);
      if (allowed && !rows.has(target)) rows.set(target, states.push(target) - 1);
      next.push(allowed ? rows.get(target)! : REFUSED);
      partial ||= statusOf(automaton, target) === DONT_CARE;
    }
  }
  return {
    table: minimiseTable({ states: states.length, events: tracks.length, next: next.view() }, watch),
    partial,
  };
}
