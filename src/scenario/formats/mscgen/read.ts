// Reads mscgen and xù: gives rows of arcs their meaning as messages and fragments.
import { joinSpans, type Span, type Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Diagram, Message, Passage } from "../../diagram.js";
import { OUTSIDE } from "../../msc.js";
import { oneLine } from "../markup.js";
import { Nesting, type BlockKind, type Boundary } from "../nesting.js";
import { endOf, labelEndOf, MSCGEN_GAPS } from "./gaps.js";
import { parseMscgen, type Arc, type Chart, type Row } from "./parser.js";
import { drawingOf, type Stroke } from "./slopes.js";
import { ARROWS, HEADLESS, LEFTWARD, TWO_WAY, type Token } from "./tokens.js";

const FRAGMENTS = new Map<string, BlockKind>([
  ...(["alt", "opt", "loop", "par", "break", "critical"] as const).map((kind) => [kind, kind] as const),
  ["exc", "break"],
]);
const UNCHECKED = new Map([
  ["strict", "'strict' is read as 'seq': only the events of one entity keep their order"],
  ...["assert", "ignore", "consider"].map((name) => [name, `'${name}' is read as a plain group`] as const),
]);
const SOUNDS_LIKE_BRANCH = /^\W?(?:if|else|otherwise|alt|opt|loop|while)\b/i;

export function readMscgen(passage: Passage): Diagram[] {
  return parseMscgen(passage).map((chart) => new Reader().diagram(chart));
}

function textOf(label: Token | undefined): string {
  return oneLine((label?.text ?? "").replace(/\\?\\n/g, (escape) => (escape === "\\n" ? " " : "\\n")));
}

function nameOf({ text }: Token): string {
  return text.includes("\n") ? oneLine(text) : text;
}

function keywordOf(arc: Arc | undefined): string | undefined {
  return arc?.operator.text.toLowerCase();
}

function headOf({ operator, span, label, block, terminator }: Arc): Boundary {
  return { keyword: operator, span: block ? span : joinSpans(span, terminator.span), guard: textOf(label) };
}

class Reader {
  private readonly nesting = new Nesting(MSCGEN_GAPS);
  /** The arrows since the last row that no sloping arrow passes. */
  private strokes: Stroke[] = [];
  private row = 0;
  private chains = 0;
  private hasWarnedOfDivider = false;

  diagram({ span, entities, rows }: Chart): Diagram {
    const { nesting } = this;
    const doubles: { first: Word; second: Word }[] = [];
    for (const { name, label } of entities) {
      const second = { text: nameOf(name), span: name.span };
      const known = nesting.participants.get(second.text);
      if (known) doubles.push({ first: { text: known.name, span: known.span }, second });
      nesting.mention(second, textOf(label));
    }

    this.checkEnds(rows);
    if (nesting.problems.length === 0) this.rows(rows);
    this.flush();
    return { ...nesting.finish("mscgen", undefined, span), doubles };
  }

  private checkEnds(rows: readonly Row[]): void {
    const { participants, problems } = this.nesting;
    for (const { ends, operator, block } of rows.flat()) {
      for (const end of ends) {
        if (end.kind === "symbol" || participants.has(nameOf(end))) continue;
        const hint = problems.length < 50 ? didYouMean(end.text, participants.keys()) : undefined;
        problems.push({ span: end.span, message: `'${nameOf(end)}' is not among the entities`, hint });
      }
      if (ARROWS.includes(operator.text)) this.nesting.arrows++;
      if (block) this.checkEnds(block.rows);
    }
  }

  /** `owner` is the keyword of the inline expression that has these rows. */
  private rows(rows: readonly Row[], owner?: string): void {
    let landing = 0;
    for (let position = 0; position < rows.length; position++) {
      const row = rows[position]!;
      if (++this.row > landing) this.flush();

      const first = row[0];
      if (first && row.length === 1 && this.divides(first, owner)) {
        this.interrupt();
        this.nesting.next(headOf(first), ["alt", "opt", "par"]);
        if (first.block) this.rows(first.block.rows, "alt");
      } else if (first?.block && row.length === 1) {
        const alternatives: Arc[] = [];
        const isChoice = keywordOf(first) === "alt" || keywordOf(first) === "opt";
        while (isChoice && rows[position + 1]?.length === 1 && keywordOf(rows[position + 1]![0]) === "else")
          alternatives.push(rows[++position]![0]!);
        this.expression(first, alternatives);
      } else {
        landing = Math.max(landing, this.arcs(row));
      }
    }
  }

  private divides(arc: Arc, owner: string | undefined): boolean {
    if (keywordOf(arc) === "else") return owner === "alt" || owner === "opt";
    if (keywordOf(arc) !== "---") return false;
    return owner === "alt" || owner === "par" || (owner === "opt" && /^\W?else\b/i.test(textOf(arc.label)));
  }

  /** Gives the row in which the last of them arrives. */
  private arcs(row: Row): number {
    const strokes: Stroke[] = [];
    let receivers: string[] = [];
    for (const arc of row) {
      const messages = this.messagesOf(arc);
      if (messages.length === 0) continue;
      if (!receivers.includes(messages[0]!.from)) this.chains++;
      const skip = this.skipOf(arc);
      for (const message of messages) {
        const hasReceive = message.to !== OUTSIDE && message.to !== message.from;
        strokes.push({ message, row: this.row, skip: hasReceive ? skip : 0, chain: this.chains });
      }
      receivers = skip > 0 ? [] : messages.map(({ to }) => to);
    }

    const expressions = row.filter(({ block }) => block);
    if (expressions.length > 0) {
      this.beside(expressions, strokes);
      return 0;
    }
    for (const stroke of strokes) this.strokes.push(stroke);
    return this.row + strokes.reduce((most, { skip }) => Math.max(most, skip), 0);
  }

  private messagesOf(arc: Arc): Message[] {
    const { operator, ends, span } = arc;
    const shape = operator.text;
    const label = textOf(arc.label);
    if (HEADLESS.includes(shape))
      this.warn(span, "a line without an arrowhead is no message, and is passed over");
    if (shape === "---" && SOUNDS_LIKE_BRANCH.test(label) && !this.hasWarnedOfDivider) {
      this.hasWarnedOfDivider = true;
      const hint = "write a choice as 'a alt b { … --- … };', and a loop as 'a loop b { … };'";
      this.warn(
        span,
        "a divider is only a comment, so what follows it is read as always happening, once",
        hint,
      );
    }
    if (!ARROWS.includes(shape)) return [];

    const [tail, head] = (LEFTWARD.includes(shape) ? ends.toReversed() : ends) as [Token, Token];
    const from = nameOf(tail);
    const isBroadcast = head.kind === "symbol";
    const targets = isBroadcast
      ? [...this.nesting.participants.keys()].filter((name) => name !== from)
      : [nameOf(head)];
    const isTwoWay = TWO_WAY.includes(shape);
    const labelEnd = isBroadcast || isTwoWay ? undefined : labelEndOf(arc);
    const manner = shape === ">>" || shape === "<<" ? "reply" : undefined;
    return targets.flatMap((target) => {
      const to = shape.includes("x") ? OUTSIDE : target;
      const there: Message = { kind: "message", from, to, label, span, labelEnd, manner };
      return isTwoWay && to !== from ? [there, { ...there, from: to, to: from }] : [there];
    });
  }

  private skipOf({ arcskip, operator }: Arc): number {
    const skip = Number(arcskip?.text ?? 0);
    if (skip === 0 || (skip > 0 && skip < Infinity && !TWO_WAY.includes(operator.text))) return skip;
    this.warn(
      arcskip!.span,
      "this 'arcskip' is passed over: only a one-way arrow can slope, by a number of rows",
    );
    return 0;
  }

  private expression(arc: Arc, alternatives: readonly Arc[] = [], isAlone = true): void {
    const { nesting } = this;
    const { operator, span, block } = arc;
    const keyword = keywordOf(arc)!;
    this.interrupt();
    if (keyword === "neg")
      return this.warn(span, "what a 'neg' forbids is not checked, and its arcs are left out");
    if (keyword === "else")
      nesting.problems.push({ span: operator.span, message: "this 'else' follows no 'alt'" });
    if (UNCHECKED.has(keyword)) this.warn(span, UNCHECKED.get(keyword)!);
    if (
      keyword === "ref" &&
      block!.rows.flat().every(({ operator, block }) => !block && !ARROWS.includes(operator.text))
    )
      return this.reference(arc);

    nesting.open(FRAGMENTS.get(keyword) ?? "group", headOf(arc));
    this.rows(block!.rows, keyword);
    for (const alternative of alternatives) {
      this.interrupt();
      nesting.next(headOf(alternative), ["alt", "opt"]);
      this.rows(alternative.block!.rows, "alt");
    }
    this.interrupt();
    nesting.close({ ...endOf(alternatives.at(-1) ?? arc), isExpanded: !isAlone });
  }

  private reference({ ends, span, label }: Arc): void {
    const names = [...this.nesting.participants.keys()];
    const [first, last] = ends.map((end) => names.indexOf(nameOf(end))).sort((a, b) => a - b);
    const name = textOf(label);
    this.warn(span, `no chart is called '${name}', so this 'ref' is read as an action`);
    this.nesting.add({
      kind: "reference",
      name,
      span,
      over: names.slice(first, last! + 1),
      definition: undefined,
    });
  }

  /** Inline expressions that share their row with other arcs. */
  private beside(expressions: readonly Arc[], strokes: Stroke[]): void {
    const { operator: keyword, span } = expressions[0]!;
    const boundary: Boundary = { keyword, span, isExpanded: true };
    this.interrupt();
    this.nesting.open("par", boundary);
    expressions.forEach((arc, position) => {
      if (position > 0) this.nesting.next(boundary, ["par"]);
      this.expression(arc, [], false);
    });
    if (strokes.length > 0) this.nesting.next(boundary, ["par"]);
    this.strokes = strokes;
    this.interrupt();
    this.nesting.close(boundary);
  }

  /** At the edge of an operand. */
  private interrupt(): void {
    for (const { message, row, skip } of this.strokes)
      if (row + skip > this.row)
        this.warn(
          message.span,
          "this arrow slopes across the edge of an inline expression, and is read as arriving before it",
        );
    this.flush();
  }

  private flush(): void {
    const { strokes } = this;
    this.strokes = [];
    const drawing = drawingOf(strokes);
    if (drawing) return this.nesting.add(drawing);

    const rows = new Map<number, Map<number, Message[]>>();
    for (const { message, row, chain } of strokes) {
      const chains = rows.get(row) ?? rows.set(row, new Map()).get(row)!;
      (chains.get(chain) ?? chains.set(chain, []).get(chain)!).push(message);
    }
    for (const chains of rows.values()) this.addRow([...chains.values()]);
  }

  /** Chains that share no entity are parallel without a `par`. */
  private addRow(chains: readonly Message[][]): void {
    const casts = chains.flatMap((chain) => [...new Set(chain.flatMap(({ from, to }) => [from, to]))]);
    const cast = casts.filter((name) => name !== OUTSIDE);
    if (new Set(cast).size === cast.length)
      return chains.flat().forEach((message) => this.nesting.add(message));

    const operands = chains.map((body) => ({ guard: "", span: body[0]!.span, body }));
    this.nesting.add({ kind: "par", span: joinSpans(operands[0]!.span, operands.at(-1)!.span), operands });
  }

  private warn(span: Span, message: string, hint?: string): void {
    this.nesting.warnings.push({ span, message, hint });
  }
}
