// Works out, from the maps and from equal names, what feeds each field of each output.
import type { Glue, Mapping } from "../../scenario/glue.js";
import type { Problem } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { Endpoint } from "./channels.js";
import { valueAs } from "./constants.js";
import { convert, mismatch, single, type Conversion, type Order } from "./conversions.js";
import { Directory, type Join } from "./directory.js";
import { Hooks } from "./hooks.js";
import { isRecord, leavesIn, leavesOf, wholeOf, type Leaf, type Portion } from "./parts.js";
import type { Answer, Constant } from "./recipes.js";

export interface Feed extends Conversion {
  readonly input: Endpoint;
  /** Of the map. Equal names need none. */
  readonly span: Span | undefined;
}

export interface Feeds {
  /** In the order of their lines. */
  readonly feeds: ReadonlyMap<Leaf, readonly Feed[]>;
  /** Constants without `upon`. */
  readonly constants: ReadonlyMap<Leaf, Constant & { readonly span: Span }>;
  /** Answers of hooks whose operands come in several messages. */
  readonly answers: ReadonlyMap<Leaf, Answer & { readonly span: Span }>;
  /** For each output, the inputs that are the same signal, whether or not a value passes. */
  readonly links: ReadonlyMap<Endpoint, ReadonlyMap<Endpoint, Span | undefined>>;
  /** Why a leaf was not joined to its namesake, with the line to write. */
  readonly excuses: ReadonlyMap<Leaf, string>;
  readonly hooks: Pick<Hooks, "calls">;
  readonly problems: readonly Problem[];
}

type Of<Kind> = Mapping & { readonly kind: Kind };

export function feedsOf(endpoints: readonly Endpoint[], glue: Pick<Glue, "maps" | "droppable">): Feeds {
  const directory = new Directory(endpoints);
  const reader = new MapReader(glue.droppable);

  // A map of one value overrides what a map of a whole record says of it, and both override equal names.
  for (const map of glue.maps)
    for (const join of directory.joinsOf(map, reader.problems)) reader.read(map, join);
  for (const fill of reader.postponed) fill();
  for (const output of endpoints.filter(({ kind }) => kind === "receive")) {
    const input = directory.namesake(output);
    if (input) reader.joinNamesakes(input, output);
  }
  return reader;
}

class MapReader implements Feeds {
  readonly feeds = new Map<Leaf, Feed[]>();
  readonly constants = new Map<Leaf, Constant & { span: Span }>();
  readonly answers = new Map<Leaf, Answer & { span: Span }>();
  readonly links = new Map<Endpoint, Map<Endpoint, Span | undefined>>();
  readonly excuses = new Map<Leaf, string>();
  readonly hooks = new Hooks();
  readonly problems: Problem[] = [];
  readonly postponed: (() => void)[] = [];

  private readonly renamed = new Set<Endpoint>();

  constructor(private readonly droppable: ReadonlySet<string>) {}

  read(map: Mapping, join: Join): void {
    if (map.kind === "hook") this.hook(map, join);
    else if (map.kind === "constant") this.constant(map, join);
    else for (const source of join.choices[0]!) this.copy(map, source, join.target);
  }

  joinNamesakes(input: Endpoint, output: Endpoint): void {
    const { signal } = input.port;
    if (!this.renamed.has(input)) return this.join(input, output, undefined, undefined);
    const excuse = `a map sends '${signal}' elsewhere, and 'map ${signal} -> ${signal}' passes it on as well`;
    for (const leaf of leavesOf(output)) if (!this.excuses.has(leaf)) this.excuses.set(leaf, excuse);
  }

  private copy({ span, order }: Of<"copy">, source: Portion, target: Portion): void {
    const [input, output] = [source.endpoint, target.endpoint];
    if (source.position === undefined) this.renamed.add(input);

    const isWhole = source.position === undefined && target.position === undefined;
    if (isWhole && (!source.type || !target.type) && order === undefined)
      return this.link(input, output, span);
    if (!this.hasValue(span, target) || !this.hasValue(span, source, target)) return;
    if (isRecord(source.type) && isRecord(target.type)) {
      this.postponed.push(() => this.join(input, output, order, span));
    } else if (isKey(source) && isKey(target)) {
      this.link(input, output, span);
    } else if (this.isFillable(span, target)) {
      const [sources, targets] = [isKey(source) ? leavesIn(source) : valuesIn(source), valuesIn(target)];
      const fits =
        sources.length > 0 && (order !== undefined || !(isRecord(source.type) || isRecord(target.type)));
      const conversions = fits ? convert(sources, targets, order) : undefined;
      if (conversions === undefined) this.refuse(source, target, span);
      conversions?.forEach((conversion, k) => this.feed(targets[k]!, { ...conversion, input, span }));
    }
  }

  /** Joins two whole messages: records by the names of their fields. */
  private join(input: Endpoint, output: Endpoint, order: Order | undefined, span: Span | undefined): void {
    const [whole, wanted] = [wholeOf(input), wholeOf(output)];
    if (whole.type && wanted.type && isRecord(whole.type) !== isRecord(wanted.type)) {
      if (valuesIn(wanted).some((leaf) => this.isOpen(leaf, input))) this.refuse(whole, wanted, span);
      return;
    }

    let isSound = true;
    const sources = new Map(leavesOf(input).map((leaf) => [leaf.name, leaf]));
    for (const target of leavesOf(output)) {
      const source = sources.get(target.name);
      if (source === undefined) continue;

      const excuse = this.excuseFor(source, target);
      if (excuse) {
        this.excuses.set(source, excuse).set(target, excuse);
      } else {
        const conversion = convert([source], [target], order)?.[0];
        if (conversion) this.feed(target, { ...conversion, input, span });
        else this.refuse(source, target, span);
        isSound &&= conversion !== undefined;
      }
    }
    if (isSound) this.link(input, output, span);
  }

  /** Why two leaves of one name are not joined. */
  private excuseFor(source: Leaf, target: Leaf): string | undefined {
    const { name, label, endpoint } = source;
    if (source.isKey || target.isKey)
      return `'${name}' is the key on one side only, and 'overlap 1 by ${name}: NODE' makes it one in the other view`;

    const isReplaced = source.position !== undefined && this.droppable.has(label) && this.feeds.has(target);
    if (this.isOpen(target, endpoint) && !isReplaced) return undefined;
    const remedies = `'drop ${label}' allows the loss, and 'map ${label} -> ${target.label}' passes it on`;
    return `a map fills '${target.label}' instead: ${remedies}`;
  }

  private constant({ span, value: constant }: Of<"constant">, { target, choices: [upon] }: Join): void {
    if (!this.hasValue(span, target) || !this.isFillable(span, target)) return;

    const leaf = leavesIn(target)[0]!;
    if (isRecord(target.type)) {
      const hint = `give each field its own, as in 'map 0 -> ${leaf.label}'`;
      return this.complain(span, `a constant cannot fill the record '${target.label}'`, hint);
    }
    const checked = valueAs(constant, leaf.type);
    if ("expected" in checked)
      return this.complain(span, `the constant does not fit '${leaf.label}': ${checked.expected}`);

    const conversion = single(leaf.type, { kind: "constant", ...checked });
    for (const { endpoint: input } of upon ?? []) this.feed(leaf, { ...conversion, input, span });
    if (upon !== undefined) return;
    if (this.constants.has(leaf)) this.complain(span, `'${leaf.label}' has a constant already`);
    this.constants.set(leaf, { kind: "constant", ...checked, span });
  }

  private hook({ span, hook }: Of<"hook">, { target, choices }: Join): void {
    const hasValues = [target, ...choices.flat()].every((portion) => this.hasValue(span, portion));
    if (!hasValues || !this.isFillable(span, target)) return;

    const call = this.hooks.callOf(hook, choices, target);
    if ("message" in call) return void this.problems.push(call);

    const { operands } = call;
    const input = operands[0]!.endpoint;
    const fill = (leaf: Leaf): void => {
      const position = isRecord(target.type) ? leaf.position : undefined;
      const answer = { kind: "answer", call, position } as const;
      if (operands.every(({ endpoint }) => endpoint === input)) {
        this.feed(leaf, { ...single(leaf.type, answer), input, span });
      } else {
        if (this.answers.has(leaf)) this.complain(span, `'${leaf.label}' is computed by another map already`);
        this.answers.set(leaf, { ...answer, span });
      }
    };

    if (!isRecord(target.type)) return fill(leavesIn(target)[0]!);
    this.postponed.push(() => {
      const open = valuesIn(target).filter((leaf) => this.isOpen(leaf, input));
      if (open.length === 0) this.complain(span, `other maps fill every field of '${target.label}' already`);
      open.forEach(fill);
    });
  }

  private feed(leaf: Leaf, feed: Feed): void {
    const feeds = this.feeds.get(leaf) ?? [];
    const [first] = feed.ingredients;
    const isRepeat = (other: Feed): boolean =>
      first?.kind === "leaf" &&
      other.ingredients.some((one) => one.kind === "leaf" && one.leaf === first.leaf);
    if (feeds.some(isRepeat))
      this.complain(feed.span!, `an earlier map gives the same data to '${leaf.label}'`);
    else feeds.push(feed);
    this.feeds.set(leaf, feeds);
  }

  private link(input: Endpoint, output: Endpoint, span: Span | undefined): void {
    if (!this.links.has(output)) this.links.set(output, new Map());
    this.links.get(output)!.set(input, span);

    const { signal, carries } = input.port;
    for (const leaf of carries ? [] : leavesOf(output))
      this.excuses.set(
        leaf,
        `'${signal}' carries no value, and 'map 0 -> ${leaf.label} upon ${signal}' gives a constant`,
      );
  }

  /** Whether no map has said yet what a message of the input gives the leaf. */
  private isOpen(leaf: Leaf, input: Endpoint): boolean {
    return (
      !this.constants.has(leaf) &&
      !this.answers.has(leaf) &&
      !this.feeds.get(leaf)?.some((feed) => feed.input === input)
    );
  }

  private hasValue(span: Span, { type, label }: Portion, target?: Portion): boolean {
    const hint = target
      ? `'map 0 -> ${target.label} upon ${label}' gives a constant for it`
      : `'data ${label}: u32' gives it one`;
    if (type === undefined) this.complain(span, `'${label}' carries no value`, hint);
    return type !== undefined;
  }

  private isFillable(span: Span, target: Portion): boolean {
    const isFillable = valuesIn(target).length > 0;
    if (!isFillable)
      this.complain(span, `'${leavesIn(target)[0]!.label}' is the key, which the converter fills itself`);
    return isFillable;
  }

  /** Types that differ are an error in a map, and otherwise matter only if the signal passes. */
  private refuse(source: Portion, target: Portion, span: Span | undefined): void {
    const { cause, remedy } = mismatch(source, target);
    if (span) return this.complain(span, cause, remedy);
    for (const leaf of [...leavesIn(source), ...leavesIn(target)])
      this.excuses.set(leaf, `${cause}: ${remedy}`);
  }

  private complain(span: Span, message: string, hint?: string): void {
    this.problems.push({ span, message, hint });
  }
}

function valuesIn(portion: Portion): Leaf[] {
  return leavesIn(portion).filter(({ isKey }) => !isKey);
}

function isKey(portion: Portion): boolean {
  return portion.position !== undefined && leavesIn(portion)[0]!.isKey;
}
