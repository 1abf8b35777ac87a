// Seeded random files in MONA's language.

/** The names that are in scope, by order. */
type Names = readonly [readonly string[], readonly string[], readonly string[]];

interface Definition {
  readonly name: string;
  readonly orders: readonly number[];
}

const withName = (names: Names, order: number, name: string): Names =>
  names.map((some, k) => (k === order ? [...some, name] : some)) as unknown as Names;

export function randomProgram(seed: number): string {
  return new Writer(seed).program();
}

class Writer {
  private readonly definitions: Definition[] = [];
  private count = 0;

  constructor(private state: number) {}

  program(): string {
    const lines = [this.pick(["ws1s;", "m2l-str;"])];
    let names: Names = [[], [], lines[0] === "m2l-str;" && this.chance(0.3) ? ["$"] : []];

    for (let left = this.below(5); left > 0; left--) {
      const order = this.pick([0, 1, 1, 2, 2]);
      const name = this.fresh(order);
      names = withName(names, order, name);
      lines.push(`var${order} ${name}${this.where(names, 0.15)};`);
    }
    if (lines[0] === "ws1s;" && this.chance(0.15))
      lines.push(`defaultwhere1(d) = d ${this.pick(["< 5", "> 0"])};`);
    for (let left = this.below(3); left > 0; left--) lines.push(this.definition(names));
    if (this.chance(0.2)) lines.push(`assert ${this.formula(names, 1)};`);
    for (let left = 1 + this.below(2); left > 0; left--)
      lines.push(`${this.formula(names, 2 + this.below(3))};`);
    return `${lines.join("\n")}\n`;
  }

  private below(bound: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % bound;
  }

  private chance(odds: number): boolean {
    return this.below(1000) < odds * 1000;
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  private fresh(order: number): string {
    return `${"bpS"[order]}${++this.count}`;
  }

  private where(names: Names, odds: number): string {
    return this.chance(odds) ? ` where ${this.atom(names)}` : "";
  }

  private definition(globals: Names): string {
    const keyword = this.pick(["pred", "pred", "macro"]);
    const orders = Array.from({ length: this.below(3) }, () => this.below(3));
    let names = globals;
    const parameters = orders.map((order) => {
      const name = this.fresh(order);
      names = withName(names, order, name);
      return `var${order} ${name}${keyword === "pred" && order > 0 ? this.where(names, 0.3) : ""}`;
    });

    const body = this.formula(names, 2);
    const name = `f${++this.count}`;
    this.definitions.push({ name, orders });
    return `${keyword} ${name}(${parameters.join(", ")}) = ${body};`;
  }

  private formula(names: Names, depth: number): string {
    if (depth === 0)
      return this.definitions.length > 0 && this.chance(0.3) ? this.call(names) : this.atom(names);

    const part = (scope = names): string => this.formula(scope, depth - 1);
    const choice = this.below(40);
    if (choice < 18) return `(${part()} ${this.pick(["&", "|", "=>", "<=>"])} ${part()})`;
    if (choice < 20) return `${part()} ${this.pick(["&", "|", "=>", "<=>"])} ${part()}`;
    if (choice < 23) return `~${part()}`;
    if (choice < 24) return `${this.pick(["restrict", "prefix"])}(${part()})`;

    const order = choice < 26 ? 1 + this.below(2) : this.pick([0, 1, 1, 1, 2, 2]);
    const name = this.fresh(order);
    const inner = withName(names, order, name);
    if (choice < 26) return `(let${order} ${name} = ${this.value(names, order)} in ${part(inner)})`;
    return `(${this.pick(["ex", "all"])}${order} ${name}${this.where(inner, 0.2)}: ${part(inner)})`;
  }

  private call(names: Names): string {
    const { name, orders } = this.pick(this.definitions);
    const values = orders.map((order) => this.value(names, order));
    // MONA forgets the restriction of a variable for good once it has been passed twice in one call.
    const repeats = new Set(values.map((value) => value.split(" ")[0])).size < values.length;
    return repeats ? this.atom(names) : `${name}(${values.join(", ")})`;
  }

  private value(names: Names, order: number): string {
    return order === 0 ? this.atom(names) : order === 1 ? this.position(names) : this.set(names);
  }

  private atom(names: Names): string {
    const choice = this.below(30);
    if (choice < 1) return this.pick(["true", "false"]);
    if (choice < 7 && names[0].length > 0) return this.pick(names[0]);
    if (choice < 15) return `${this.position(names)} ${this.pick(["in", "notin"])} ${this.set(names)}`;
    if (choice < 23)
      return `${this.position(names)} ${this.pick(["=", "~=", "<", "<=", ">", ">="])} ${this.position(names)}`;
    if (choice < 24) return `empty(${this.set(names)})`;
    return `${this.set(names)} ${this.pick(["sub", "=", "~="])} ${this.set(names)}`;
  }

  private position(names: Names, depth = 1): string {
    const simple = (): string =>
      names[1].length > 0 && this.chance(0.9) ? this.pick(names[1].slice(-3)) : `${this.below(4)}`;
    const choice = depth === 0 ? 20 : this.below(20);
    if (choice < 2) return `${simple()} + ${this.below(3)}`;
    if (choice < 4) return names[1].length > 0 ? `${this.pick(names[1])} - ${this.below(4)}` : simple();
    if (choice < 6) return `(${this.pick(["min", "max"])} ${this.set(names, 0)})`;
    if (choice < 7) return `${simple()} ${this.pick(["+", "-"])} ${this.below(4)} % ${simple()}`;
    return simple();
  }

  private set(names: Names, depth = 1): string {
    const point = (): string => this.position(names, 0);
    const simple = (): string =>
      names[2].length > 0 && this.chance(0.9)
        ? this.pick(names[2].slice(-3))
        : this.pick([
            "empty",
            `pconst(${this.below(9)})`,
            `{${point()}}`,
            `{${point()},...,${point()}, ${point()}}`,
          ]);
    const choice = depth === 0 ? 20 : this.below(20);
    if (choice < 2) return `${simple()} ${this.pick(["+", "-"])} ${this.below(4)}`;
    if (choice < 4) return `${simple()} ${this.pick(["union", "inter"])} ${simple()}`;
    // MONA takes `S = T \ S` to say only that S is empty, so no variable is subtracted as it is.
    if (choice < 5) return `${simple()} \\ (${simple()} union {${point()}})`;
    return simple();
  }
}
