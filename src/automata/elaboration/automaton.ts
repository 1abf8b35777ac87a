// The locations and edges of one process.
import type { Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { constant } from "../expression.js";
import type { EdgeSyntax, Template } from "../language/syntax.js";
import {
  ALWAYS,
  type Condition,
  type Edge,
  type Location,
  type Process,
  type Synchronisation,
  type Urgency,
} from "../model.js";
import { updateOf } from "./assignments.js";
import { directEdges } from "./branchpoints.js";
import { meaningOf, newLocals } from "./context.js";
import type { Owner } from "./declarations.js";
import { binary, stopping } from "./folding.js";
import type { Stop } from "./footprint.js";
import { alternativesOf, requirePure } from "./formulas.js";
import { stayOf } from "./invariants.js";
import { mismatch, valueOf } from "./meaning.js";
import { counted, refuse, refuseUnsupported, WORK } from "./problems.js";
import { countOf, type IntegerType } from "./types.js";
import { domainOf } from "./typing.js";

const MOST_SELECTIONS = 100_000;

type Locate = (name: Word) => number | undefined;

export function automatonOf(name: string, template: Template, owner: Owner): Process {
  const { ledger } = owner;
  const { initial } = template;
  if (initial === undefined)
    ledger.attempt(() => refuse(template.name.span, `'${template.name.text}' has no initial location`));
  ledger.spend(template.locations.length, template.name.span);

  const numbers = new Map<string, number>();
  template.locations.forEach(({ name }, index) =>
    ledger.attempt(() => {
      if (numbers.has(name.text)) refuse(name.span, `there is a location '${name.text}' already`);
      numbers.set(name.text, index);
      owner.scope.requireFree(name);
    }),
  );
  const locate: Locate = ({ text, span }) =>
    ledger.attempt(
      () =>
        numbers.get(text) ??
        refuse(span, `'${template.name.text}' has no location '${text}'`, didYouMean(text, numbers.keys())),
    );

  return {
    name,
    locations: locationsOf(template, locate, owner),
    initial: (initial && locate(initial)) ?? 0,
    edges: directEdges(template, ledger).flatMap(
      (edge) => ledger.attempt(() => edgesOf(edge, locate, owner)) ?? [],
    ),
  };
}

function locationsOf({ locations, marks }: Template, locate: Locate, owner: Owner): Location[] {
  const urgencies = new Map<number | undefined, Urgency>();
  for (const { location, urgency } of marks) {
    const index = locate(location);
    if (urgencies.get(index) !== "committed") urgencies.set(index, urgency);
  }

  return locations.map(({ name: { text, span }, invariant }, index) => ({
    name: text,
    urgency: urgencies.get(index) ?? "ordinary",
    ...stayOf(invariant, { ...owner, locals: newLocals() }),
    span,
  }));
}

/** Every way to give each domain one of its values, with the last one changing fastest. */
export function combinations(domains: readonly IntegerType[]): number[][] {
  const total = domains.reduce((product, domain) => product * countOf(domain), 1);
  return Array.from({ length: total }, (_, number) => {
    let stride = total;
    return domains.map(
      (domain) => domain.low + (Math.floor(number / (stride /= countOf(domain))) % countOf(domain)),
    );
  });
}

/** One edge for each selection and each alternative of the guard, without those whose guard is never true. */
function edgesOf(syntax: EdgeSyntax, locate: Locate, owner: Owner): Edge[] {
  const { selections, uncontrollable, span } = syntax;
  const { ledger } = owner;
  const ends = {
    source: locate(syntax.source) ?? 0,
    target: locate(syntax.target) ?? 0,
    ...(uncontrollable && { uncontrollable }),
  };

  const domains = selections.map(({ type }) => domainOf(type, owner));
  const count = domains.reduce((product, domain) => product * countOf(domain), 1);
  if (count > MOST_SELECTIONS)
    refuse(selections[0]!.name.span, `an edge has at most ${counted(MOST_SELECTIONS, "selection")}`);
  ledger.spend(count * (WORK.edge + domains.length), span);

  const { failures } = ledger;
  const edges: Edge[] = [];
  for (const [number, values] of combinations(domains).entries()) {
    const context = { ...owner, scope: owner.scope.inner(), locals: newLocals() };
    selections.forEach(({ name }, i) =>
      context.scope.declare(name, valueOf(constant(values[i]!), domains[i]!)),
    );

    const { guards, sync } = triggerOf(syntax, number === 0, context);
    // The first selection is elaborated whole in any case, so that its faults are found.
    if (guards.length === 0 && number > 0) continue;

    const update = updateOf(syntax.update, context);
    if (ledger.failures > failures) break;

    const chosen = count > 1 && {
      selection: Object.fromEntries(selections.map(({ name }, i) => [name.text, values[i]!])),
    };
    for (const guard of guards)
      edges.push({ ...ends, ...chosen, guard, ...(sync && { sync }), update, span });
  }
  return edges;
}

interface Trigger {
  readonly guards: readonly Condition[];
  readonly sync?: Synchronisation | undefined;
}

/** A guard that cannot be treated stays with its channel, and a channel that cannot with its guard on variables. */
function triggerOf(syntax: EdgeSyntax, isFirst: boolean, owner: Owner): Trigger {
  const { guard, span } = syntax;
  const { ledger } = owner;
  const guards = guard
    ? (ledger.attempt(
        () => alternativesOf(guard, owner),
        (stop) => [stopping(stop)],
      ) ?? [])
    : [ALWAYS];
  if (guards.length === 0 && !isFirst) return { guards };

  const stopped = (stop: Stop): Trigger => ({
    guards: guards.map(({ discrete }) => ({
      discrete: binary("&&", discrete, stopping(stop).discrete, span),
      clocks: [],
    })),
  });
  return (
    ledger.attempt(() => ({ guards, sync: synchronisationOf(syntax, guards, owner) }), stopped) ?? { guards }
  );
}

function synchronisationOf(
  { sync }: EdgeSyntax,
  guards: readonly Condition[],
  owner: Owner,
): Synchronisation | undefined {
  if (sync === undefined) return undefined;
  const { channel: term, direction } = sync;
  const meaning = meaningOf(term, owner);
  if (meaning.kind !== "reference" || meaning.type.kind !== "channel")
    return mismatch(term.span, meaning, "a channel");

  const channel = meaning.slot;
  requirePure([channel], term.span);
  const { urgent } = owner.slots.channel[typeof channel === "number" ? channel : channel.first]!;
  const timed = guards.flatMap(({ clocks }) => clocks)[0]?.span;
  if (timed && urgent)
    refuseUnsupported({ what: "guards on clocks on an edge with an urgent channel", span: timed });
  return { channel, direction };
}
