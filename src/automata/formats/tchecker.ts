// Reads a network of timed automata from TChecker's format, or reports all that is wrong with it.
import { fail } from "../../text/diagnostics.js";
import { lineOf, startOf, type Source, type Span, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Model } from "../elaboration/model.js";
import { Ledger, quote, refuse, WORK } from "../elaboration/problems.js";
import { LARGEST_INTEGER, SMALLEST_INTEGER, type Variable } from "../expression.js";
import type { Participant, Vector } from "../model.js";
import { withStarts } from "../prelude.js";
import { automatonOf, warnOfAttributes, warnOfWeakGuards, type Outline } from "./tchecker-automaton.js";
import { declarationsOf, IDENTIFIER, splitAt, type Declaration } from "./tchecker-declarations.js";
import { namesOf } from "./tchecker-names.js";
import type { Storage } from "./tchecker-programs.js";

const LONGEST_MODEL = 16_000_000;
const MOST_PROCESSES = 10_000;
const MOST_SUGGESTED = 2000;

/** The fields of each declaration. A vector has any number. */
const FORMS = {
  system: ["name"],
  process: ["name"],
  event: ["name"],
  clock: ["size", "name"],
  int: ["size", "min", "max", "initial", "name"],
  location: ["process", "name"],
  edge: ["process", "source", "target", "event"],
  sync: undefined,
};

type Keyword = keyof typeof FORMS;

interface Numbered {
  readonly index: number;
  readonly span: Span;
}

interface Declared {
  readonly ledger: Ledger;
  readonly systems: Span[];
  readonly processes: Map<string, Outline>;
  readonly events: Map<string, Numbered>;
  readonly globals: Map<string, Storage>;
  readonly variables: Variable[];
  readonly clocks: string[];
  readonly vectors: Vector[];
}

export function readTchecker(source: Source): Model {
  if (source.text.length > LONGEST_MODEL)
    fail(startOf(source), `the model is longer than ${LONGEST_MODEL.toLocaleString("en")} characters`);

  const declared = declareAll(source);
  const { ledger, globals, variables, clocks, vectors, events } = declared;
  const outlines = [...declared.processes.values()];
  const automata = outlines.map((outline) => automatonOf(outline, declared));
  ledger.close();

  const processes = automata.map(({ process }) => process);
  warnOfWeakGuards(processes, vectors, ledger);
  const network = {
    variables,
    clocks,
    channels: [],
    processes,
    baseRate: 1,
    events: [...events.keys()],
    vectors,
  };
  return {
    network: withStarts(
      network,
      automata.map(({ starts }) => starts),
    ),
    names: namesOf(network, globals),
    queries: [],
    warnings: [...ledger.warnings.values()],
  };
}

/** Guards and updates wait until all is declared: TChecker lets them use a variable that comes later. */
function declareAll(source: Source): Declared {
  const ledger = new Ledger();
  const declared: Declared = {
    ledger,
    systems: [],
    processes: new Map(),
    events: new Map(),
    globals: new Map(),
    variables: [],
    clocks: ["0"],
    vectors: [],
  };

  const warned = new Set<string>();
  for (const declaration of declarationsOf(source, ledger)) {
    if (declared.systems.length === 0 && ledger.failures === 0 && declaration.keyword.text !== "system")
      ledger.abort(declaration.span, "a TChecker model begins with 'system:name'");
    ledger.attempt(() => declare(declaration, declared));
    warnOfAttributes(declaration, warned, ledger);
  }

  ledger.close();
  if (declared.processes.size === 0)
    fail(
      declared.systems[0] ?? startOf(source),
      "the model has no process",
      "declare one with 'process:name'",
    );
  return declared;
}

function declare(declaration: Declaration, declared: Declared): void {
  const { systems, processes, events } = declared;
  const { fields, span } = declaration;
  switch (keywordOf(declaration)) {
    case "system":
      if (systems.push(span) > 1)
        refuse(span, `the system is already declared, on line ${lineOf(systems[0]!)}`);
      return;
    case "process": {
      if (processes.size === MOST_PROCESSES)
        declared.ledger.abort(span, `a model has at most ${MOST_PROCESSES.toLocaleString("en")} processes`);
      const name = fields[0]!;
      return enter(processes, name, {
        name: name.text,
        span: name.span,
        index: processes.size,
        locations: new Map(),
        edges: [],
      });
    }
    case "event":
      return enter(events, fields[0]!, { index: events.size, span });
    case "clock":
      return declareClocks(fields, declared);
    case "int":
      return declareIntegers(fields, declared);
    case "location": {
      const { locations } = find(processes, fields[0]!, "process");
      return enter(locations, fields[1]!, { index: locations.size, span: fields[1]!.span, declaration });
    }
    case "edge":
      return declareEdge(declaration, declared);
    case "sync":
      return declareVector(declaration, declared);
  }
}

function keywordOf({ keyword: { text, span }, fields, span: whole }: Declaration): Keyword {
  if (!Object.hasOwn(FORMS, text)) {
    const keywords = Object.keys(FORMS);
    const hint =
      didYouMean(text, keywords) ?? `a line begins with one of ${keywords.join(", ")}, and then ':'`;
    refuse(span, `expected a declaration, but found ${quote(span)}`, hint);
  }

  const form = FORMS[text as Keyword];
  if (form === undefined ? fields.length === 0 : fields.length !== form.length)
    refuse(whole, `expected '${text}:${form?.join(":") ?? "process@event:process@event"}'`);
  return text as Keyword;
}

function declareClocks([size, name]: readonly Word[], declared: Declared): void {
  for (const shown of allocate("clock", size!, name!, declared.clocks.length, declared))
    declared.clocks.push(shown);
}

function declareIntegers([size, min, max, start, name]: readonly Word[], declared: Declared): void {
  const { variables } = declared;
  const [low, high, initial] = [numberIn(min!), numberIn(max!), numberIn(start!)];
  if (low > high) refuse(min!.span, `the range ${low} to ${high} is empty`);
  if (initial < low || initial > high)
    refuse(start!.span, `the initial value ${initial} is outside the range ${low} to ${high}`);
  for (const shown of allocate("variable", size!, name!, variables.length, declared))
    variables.push({ name: shown, low, high, initial });
}

/** Gives the names of the elements. */
function allocate(
  kind: Storage["kind"],
  count: Word,
  name: Word,
  first: number,
  declared: Declared,
): string[] {
  const size = numberIn(count);
  if (size < 1) refuse(count.span, "the size must be at least 1");

  declared.ledger.spend(size * WORK.slot, count.span);
  enter(declared.globals, name, { kind, first, size, span: name.span });
  return size === 1 ? [name.text] : Array.from({ length: size }, (_, index) => `${name.text}[${index}]`);
}

function declareEdge(declaration: Declaration, { processes, events }: Declared): void {
  const [process, source, target, event] = declaration.fields;
  const { name, locations, edges } = find(processes, process!, "process");
  edges.push({
    source: find(locations, source!, `location of '${name}'`).index,
    target: find(locations, target!, `location of '${name}'`).index,
    event: find(events, event!, "event").index,
    declaration,
  });
}

function declareVector({ fields, span }: Declaration, { processes, events, vectors }: Declared): void {
  const seen = new Set<number>();
  const participants = fields.map((field): Participant => {
    const weak = field.text.endsWith("?");
    const [name, event, ...more] = splitAt("@", { ...field.span, end: field.span.end - Number(weak) });
    if (event === undefined || more.length > 0)
      refuse(field.span, "expected 'process@event', or 'process@event?'");

    const process = find(processes, name!, "process").index;
    if (seen.has(process)) refuse(name!.span, `'${name!.text}' takes part in this synchronisation twice`);
    seen.add(process);
    return { process, event: find(events, event, "event").index, weak };
  });
  vectors.push({ participants, span });
}

function numberIn({ text, span }: Word): number {
  if (!/^[-+]?\d+$/.test(text)) refuse(span, `expected an integer, but found ${quote(span)}`);
  const value = Number(text);
  if (value < SMALLEST_INTEGER || value > LARGEST_INTEGER)
    refuse(span, "this number does not fit in 32 bits");
  return value | 0;
}

function enter<Entry extends { readonly span: Span }>(
  table: Map<string, Entry>,
  { text, span }: Word,
  entry: Entry,
): void {
  const earlier = table.get(text);
  if (earlier) refuse(span, `'${text}' is already declared, on line ${lineOf(earlier.span)}`);

  // Entered even if it is no name, so that its uses are not reported too.
  table.set(text, entry);
  if (!IDENTIFIER.test(text))
    refuse(
      span,
      `expected a name, but found ${quote(span)}`,
      "a name has ASCII letters, digits, '_' and '.', and begins with a letter or '_'",
    );
}

function find<Entry>(table: ReadonlyMap<string, Entry>, { text, span }: Word, what: string): Entry {
  const entry = table.get(text);
  if (entry !== undefined) return entry;
  const hint =
    didYouMean(text, table.size > MOST_SUGGESTED ? [] : table.keys()) ?? "declare it before this line";
  return refuse(span, `there is no ${what} named ${quote(span)}`, hint);
}
