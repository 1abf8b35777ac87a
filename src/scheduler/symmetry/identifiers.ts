// Finds the variables whose values are only names: they are copied, compared for equality and used as indices, and never
// computed with (the scalarsets of Ip and Dill, 1996, but inferred). The constants that they meet become points.
import type { Network } from "../../automata/model.js";
import type { Description } from "./description.js";
import { termsIn, type Term, type Terms } from "./terms.js";

/** For the terms that hand values on or compare them, from which of their parts on they do. */
const FIRST_NAME: ReadonlyMap<string, number> = new Map([
  ["==", 0],
  [":=", 0],
  ["cases", 0],
  ["case", 1],
  ["if", 1],
]);
/** These give one of the values of their parts. */
const CHOICES = new Set(["cases", "case", "if"]);

/** Stands in for the sort of all that is computed with. No term has this id. */
const NUMBERS = -1;

/** The same description, with a point for each constant that is a name. */
export function withIdentifiers(
  { facts, domains }: Description,
  network: Network,
  terms: Terms,
): Description {
  const all = termsIn(facts);
  terms.effort.spend(4 * all.length);
  const sorts = sortsOf(all, network);
  const names = new Names(sorts, all, network, terms);

  const renamed = new Map<Term, Term>();
  for (const term of all) {
    const first = sorts.isName(term) ? (FIRST_NAME.get(term.label) ?? Infinity) : Infinity;
    const parts = term.parts.map((part, k) =>
      k >= first && part.constant !== undefined
        ? names.pointOf(term, part.constant)
        : (renamed.get(part) ?? part),
    );
    if (parts.some((part, k) => part !== term.parts[k]))
      renamed.set(term, term.ordered ? terms.list(term.label, parts) : terms.bag(term.label, parts));
  }

  return {
    facts: [...facts.map((fact) => renamed.get(fact) ?? fact), ...names.facts],
    domains: new Map([...domains, ...names.domains]),
  };
}

/** Terms whose values meet are of one sort. */
class Sorts {
  private readonly parents = new Map<number, number>();

  of({ id }: { id: number }): number {
    let root = id;
    while (this.parents.has(root)) root = this.parents.get(root)!;
    for (let at = id; at !== root;) {
      const next = this.parents.get(at)!;
      this.parents.set(at, root);
      at = next;
    }
    return root;
  }

  join(first: { id: number }, second: { id: number }): void {
    const [one, other] = [this.of(first), this.of(second)];
    if (one !== other) this.parents.set(Math.max(one, other), Math.min(one, other));
  }

  isName(term: Term): boolean {
    return carries(term, FIRST_NAME) && this.of(term) !== NUMBERS;
  }
}

function carries({ label, point }: Term, labels: { has(label: string): boolean }): boolean {
  return point?.kind === "variable" || labels.has(label);
}

function sortsOf(all: readonly Term[], { variables, processes }: Network): Sorts {
  const sorts = new Sorts();
  const numbers = { id: NUMBERS };
  for (const term of all) {
    const first = FIRST_NAME.get(term.label) ?? Infinity;
    term.parts.forEach((part, k) => {
      if (carries(part, CHOICES)) sorts.join(part, k >= first ? term : numbers);
      else if (k >= first && part.constant === undefined) sorts.join(term, numbers);
    });
  }

  // The copies of one declaration hold names of the same things, even if they never meet.
  const declarations = new Map<string, Term>();
  for (const term of all) {
    if (term.point?.kind !== "variable" || !sorts.isName(term)) continue;
    const declaration = variables[term.point.index - processes.length]!.name.replaceAll(
      /\(.*?\)|\[.*?]/g,
      "",
    );
    if (!declarations.has(declaration)) declarations.set(declaration, term);
    sorts.join(term, declarations.get(declaration)!);
  }
  return sorts;
}

/** The points for the constants of each sort, and the facts that keep a symmetry from confusing sorts. */
class Names {
  readonly facts: Term[] = [];
  readonly domains = new Map<Term, readonly Term[]>();
  private readonly bySort = new Map<number, ReadonlyMap<number, Term>>();

  constructor(
    private readonly sorts: Sorts,
    all: readonly Term[],
    private readonly network: Network,
    private readonly terms: Terms,
  ) {
    const members = new Map<number, Term[]>();
    for (const term of all.filter((one) => sorts.isName(one))) {
      if (!members.has(sorts.of(term))) members.set(sorts.of(term), []);
      members.get(sorts.of(term))!.push(term);
    }
    for (const [sort, own] of members) this.bySort.set(sort, this.addSort(own));
  }

  pointOf(term: Term, constant: number): Term {
    return this.bySort.get(this.sorts.of(term))!.get(constant)!;
  }

  /** A value without a point stays as it is, so two sorts are alike only if they have points for the same values. */
  private addSort(members: readonly Term[]): Map<number, Term> {
    const { terms, network } = this;
    const met = members.flatMap(({ label, parts }) => parts.slice(FIRST_NAME.get(label)));
    const values = [...new Set(met.flatMap(({ constant }) => constant ?? []))].sort((a, b) => a - b);
    const sort = terms.point("other", 0, `sort ${values.join()}`);

    const holders = members.filter(({ point }) => point !== undefined);
    const ranges = holders.map(({ point }) => network.variables[point!.index - network.processes.length]!);
    const low = ranges.reduce((most, range) => Math.max(most, range.low), -Infinity);
    const high = ranges.reduce((least, range) => Math.min(least, range.high), Infinity);
    // No variable may be given a value that it cannot hold.
    const points = values.map((value) =>
      terms.point("value", value, value < low || value > high ? `${value}` : ""),
    );

    for (const part of [...holders, ...points]) this.facts.push(terms.list("of sort", [part, sort]));
    for (const holder of holders) this.domains.set(holder, points);
    return new Map(values.map((value, k) => [value, points[k]!]));
  }
}
