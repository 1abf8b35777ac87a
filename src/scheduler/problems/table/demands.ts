// Reads a `resource` cell, such as `(Oven1|Oven2)+Crew*2`, into the sets of resources that would do.
import { partOf, quoted, type Entry, type Findings, type Tally } from "./findings.js";
import { endsFrom, folded, saysNothing } from "./names.js";
import { LARGEST_CAPACITY, type NamedResource, type Roster } from "./resources.js";
import type { TaskRow } from "./tasks.js";

/** How many units of each resource are held at once. */
export type Demand = ReadonlyMap<NamedResource, number>;

export const MOST_MODES = 1000;
export const TOO_MANY_MODES = `a task can choose its resources in at most ${MOST_MODES} ways`;
const MOST_USES = 1_000_000;
const DEEPEST_NESTING = 16;
const NOTHING: readonly Demand[] = [new Map()];
const SYNTAX =
  "write Oven, Oven1|Oven2, Oven+Ann or Crew*2; a name with such signs must be in the table of resources";

export function tallyOfUses(findings: Findings): Tally {
  return findings.tally(MOST_USES, "uses of resources, over all choices of all tasks");
}

/** For each task, its choices. Tasks with the same cell share them. */
export function readDemands(
  tasks: readonly TaskRow[],
  roster: Roster,
  findings: Findings,
): (readonly Demand[])[] {
  const known = new Map<string, readonly Demand[]>();
  const [countTried, countKept] = [tallyOfUses(findings), tallyOfUses(findings)];
  const read = (cell: Entry | undefined): readonly Demand[] => {
    if (cell === undefined || (saysNothing(cell.text) && roster.listed.find(cell.text).length === 0))
      return NOTHING;
    const choices = known.get(cell.text) ?? new DemandReader(cell, roster, findings, countTried).read();
    if (choices !== undefined) known.set(cell.text, choices);
    for (const demand of choices ?? []) countKept(cell, demand.size);
    return choices ?? NOTHING;
  };

  return tasks.map(({ values, duration }) => {
    const choices = read(values.resource);
    if (duration.numerator === 0n) return NOTHING;

    const planned = values.start && values["planned resource"];
    if (planned === undefined) return choices;
    const kept = choices.find((demand) => termsOf(showDemand(demand)) === termsOf(planned.text));
    if (kept !== undefined) return [kept];

    if (findings.admits("planned resource"))
      findings.warn(
        planned,
        `this pinned task holds ${quoted(planned.text)}, which is not among its choices`,
        "clear the cell to have its resource chosen anew",
      );
    return read(planned);
  });
}

export function showDemand(demand: Demand): string {
  return Array.from(demand, ([{ name }, amount]) => (amount > 1 ? `${name.text}*${amount}` : name.text)).join(
    "+",
  );
}

function termsOf(text: string): string {
  return text.split("+").map(folded).sort().join("+");
}

export function capacityOf({ capacity }: NamedResource): number {
  return capacity ?? 1;
}

/** Ends the reading of a cell whose fault has been reported. */
class Abandoned extends Error {}

/** all = any ("+" any)*;  any = term ("|" term)*;  term = [count "*"] (name | "(" all ")") ["*" count] */
class DemandReader {
  private position = 0;
  private isMixed = false;
  /** Why the last choice was dropped. */
  private excess: { readonly resource: NamedResource; readonly amount: number } | undefined;
  private readonly numbers = new Map<NamedResource, number>();

  constructor(
    private readonly cell: Entry,
    private readonly roster: Roster,
    private readonly findings: Findings,
    private readonly count: Tally,
  ) {}

  read(): readonly Demand[] | undefined {
    try {
      const choices = this.all(0);
      if (this.position < this.cell.text.length)
        this.refuse(`unexpected ${quoted(this.cell.text.slice(this.position))}`, SYNTAX);
      if (choices.length === 0) this.refuseExcess();
      if (this.isMixed && this.findings.admits("mixed signs", 1)) {
        const message = `in ${quoted(this.cell.text)}, '|' binds tighter than '+': it is read as ${choices.slice(0, 3).map(showDemand).join(", or ")}`;
        this.findings.warn(
          this.cell,
          message + (choices.length > 3 ? ", and so on" : ""),
          "parentheses say which you mean: (A|B)+C or A|(B+C)",
        );
      }
      return choices;
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  private all(depth: number): readonly Demand[] {
    const groups = [this.any(depth)];
    while (this.take(/\+/y)) groups.push(this.any(depth));
    if (groups.length > 1 && groups.some((terms) => terms.length > 1)) this.isMixed = true;
    return groups.map((terms) => this.distinct(terms.flat())).reduce((a, b) => this.distinct(sumsOf(a, b)));
  }

  private any(depth: number): (readonly Demand[])[] {
    const terms = [this.term(depth)];
    while (this.take(/\|/y)) terms.push(this.term(depth));
    return terms;
  }

  private term(depth: number): readonly Demand[] {
    this.take(/\s*/y);
    const before = this.listedEnd() === undefined ? this.take(/(\d+)\s*[*×]/y) : undefined;
    const choices = this.atom(depth);
    const count = Number((before ?? this.take(/[*×]\s*(\d+)/y))?.[1] ?? 1);
    if (count < 1 || count > LARGEST_CAPACITY)
      this.refuse(`a task takes from 1 to ${LARGEST_CAPACITY.toLocaleString("en")} units of a resource`);
    if (choices.length === 1)
      return [new Map(Array.from(choices[0]!, ([resource, amount]) => [resource, amount * count]))];

    let sums = choices;
    for (let taken = 1; taken < count && sums.length > 0; taken++)
      sums = this.distinct(sumsOf(sums, choices));
    return sums;
  }

  private atom(depth: number): readonly Demand[] {
    const listedEnd = this.listedEnd();
    if (listedEnd === undefined && this.take(/\(/y)) {
      if (depth === DEEPEST_NESTING) this.refuse(`parentheses nest at most ${DEEPEST_NESTING} deep`);
      const choices = this.all(depth + 1);
      if (!this.take(/\)/y)) this.refuse("expected ')'", SYNTAX);
      return choices;
    }

    const start = this.position;
    if (listedEnd !== undefined) this.position = listedEnd;
    else if (!this.take(/(?:[^+|*×()]+|\([^()]*\))+/y))
      this.refuse("expected the name of a resource", SYNTAX);
    return [new Map([[this.roster.take(partOf(this.cell, start, this.position), false), 1]])];
  }

  /** Where the longest name from the table of resources ends that begins here. */
  private listedEnd(): number | undefined {
    const { text } = this.cell;
    return this.roster.listed.longestAt(text, this.position, endsFrom(text, this.position, "+|*×)"));
  }

  /** Also passes the space behind the match. */
  private take(pattern: RegExp): RegExpExecArray | undefined {
    const { text } = this.cell;
    pattern.lastIndex = this.position;
    const match = pattern.exec(text);
    if (match === null) return undefined;

    this.position = pattern.lastIndex;
    while (/\s/.test(text[this.position] ?? "")) this.position++;
    return match;
  }

  /** Each once, and only those within the capacities: `(Ann|Bob|Cy)*2` is any two of the three. */
  private distinct(demands: Iterable<Demand>): Demand[] {
    const kept = new Map<string, Demand>();
    for (const demand of demands) {
      this.count(this.cell, demand.size);
      const uses = Array.from(demand, ([resource, amount]) => ({ resource, amount }));
      const excess = uses.find(({ resource, amount }) => amount > capacityOf(resource));
      const key = uses
        .map(({ resource, amount }) => `${this.numberOf(resource)}*${amount}`)
        .sort()
        .join();
      if (excess !== undefined) this.excess = excess;
      else if (!kept.has(key)) kept.set(key, demand);
      if (kept.size > MOST_MODES)
        this.refuse(TOO_MANY_MODES, "make resources that are alike one resource with a capacity");
    }
    return [...kept.values()];
  }

  private numberOf(resource: NamedResource): number {
    if (!this.numbers.has(resource)) this.numbers.set(resource, this.numbers.size);
    return this.numbers.get(resource)!;
  }

  private refuseExcess(): never {
    const { resource, amount } = this.excess!;
    const message = `this task needs ${amount} of ${quoted(resource.name.text)}, whose capacity is ${capacityOf(resource)}`;
    const remedy =
      resource.capacity === undefined ? "give it a capacity in the table of resources" : undefined;
    const meant = resource.isListed
      ? undefined
      : this.findings.suggest(resource.name.text, this.roster.listed.names);
    this.position = 0;
    this.refuse(message, meant ?? remedy);
  }

  private refuse(message: string, hint?: string): never {
    this.findings.error(partOf(this.cell, this.position, this.cell.text.length), message, hint);
    throw new Abandoned();
  }
}

function* sumsOf(left: readonly Demand[], right: readonly Demand[]): Generator<Demand> {
  for (const first of left) {
    for (const second of right) {
      const sum = new Map(first);
      for (const [resource, amount] of second) sum.set(resource, (sum.get(resource) ?? 0) + amount);
      yield sum;
    }
  }
}
