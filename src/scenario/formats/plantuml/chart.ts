// Builds one diagram from its statements.
import type { Problem } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Diagram, Message, Reference } from "../../diagram.js";
import { OUTSIDE } from "../../msc.js";
import { Namer } from "../../spelling.js";
import { Nesting, pointAt } from "../nesting.js";
import { Activations, type Call } from "./activations.js";
import { plainLabel } from "./creole.js";
import { unknownIn } from "./expression.js";
import { Groups } from "./groups.js";
import type { Line } from "./lines.js";
import type { Statement } from "./statements.js";
import type { Arrow, ArrowEnd, Name } from "./syntax.js";

/** Its definition is filled in once all the diagrams of the file are known. */
export type OpenReference = { -readonly [Key in keyof Reference]: Reference[Key] };

export interface Chart {
  readonly diagram: Diagram;
  readonly title: string | undefined;
  readonly references: readonly OpenReference[];
}

const KEYWORDS = (
  "participant actor boundary control entity database collections queue activate deactivate create destroy " +
  "return alt else opt loop par break critical group end ref note title box autonumber autoactivate skinparam"
).split(" ");

const FORMS: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:participant|actor|boundary|control|entity|database|collections|queue|create)\s/i,
    `write 'participant "Long name" as Name'`,
  ],
  [/^ref\b/i, "write 'ref over A, B : name'"],
  [/^end(?:alt|opt|loop|par|group|if)$/i, "write 'end'"],
  [/^[$\w]+\(/, "no macro of this name is defined; libraries and URLs are not fetched"],
  [
    /->|<-/,
    "write 'A -> B : label', with quotes around a name that has more than letters, digits, '_', '.' and '@'",
  ],
];

export function chartOf(
  statements: readonly Statement[],
  name: string | undefined,
  span: Span,
  problems: readonly Problem[],
): Chart {
  const builder = new ChartBuilder(statements);
  const { nesting, references } = builder;
  for (const problem of problems) nesting.problems.push(problem);
  for (const statement of statements) builder.read(statement);
  builder.groups.closeAll(statements.at(-1)?.line.span ?? span);
  return {
    diagram: nesting.finish("plantuml", name ?? builder.title, span),
    title: builder.title,
    references,
  };
}

class ChartBuilder {
  readonly nesting = new Nesting();
  readonly references: OpenReference[] = [];
  title: string | undefined;
  readonly groups: Groups;

  private readonly activations = new Activations();
  /** Two participants that differ only in their markup stay two. */
  private readonly names = new Map<string, string>();
  private readonly namer = new Namer();
  private readonly unborn = new Set<string>();
  /** Those that have an arrow at the present height. */
  private readonly row = new Set<string>();
  private isAutomatic = false;

  constructor(statements: readonly Statement[]) {
    const lines = statements.flatMap((statement) => (statement.kind === "group" ? statement.group : []));
    this.groups = new Groups(this.nesting, lines);
  }

  read(statement: Statement): void {
    const { activations } = this;
    const { line } = statement;
    const names = "names" in statement ? statement.names.map((name) => this.mention(name)) : [];
    switch (statement.kind) {
      case "arrow":
        return this.arrow(statement.arrow, statement);
      case "return":
        return this.reply(statement.label, statement);
      case "group":
        if (statement.isAbreast) this.warnOfHeight(line);
        if (statement.group.role === "end") activations.close();
        else if (statement.group.role === "else") activations.divide();
        else activations.open();
        return this.groups.read(statement.group);
      case "reference":
        this.place(names, statement);
        return this.reference(statement.label, names, line);
      case "create":
        return void this.unborn.add(names[0]!);
      case "activate":
        return activations.activate(names[0]!);
      case "deactivate":
        return activations.deactivate(names[0]);
      case "autoactivate":
        return void (this.isAutomatic = statement.isOn);
      case "title":
        return void (this.title =
          plainLabel(statement.label.trim().replace(/^"([^"]*)"$/, "$1")) || undefined);
      case "duration":
        return this.warn(line, "this duration is passed over, and takes no part in the check of time");
      case "unknown":
        return void this.nesting.problems.push(misfit(line));
      case "mention":
      case "decoration":
        return;
    }
  }

  private arrow(arrow: Arrow, statement: Statement): void {
    const { nesting } = this;
    const { line } = statement;
    const names = arrow.names.map((name) => this.mention(name));
    const nameOf = ({ name }: Pick<ArrowEnd, "name">): string =>
      name ? this.names.get(name.text)! : OUTSIDE;
    const call = { from: nameOf(arrow.from), to: nameOf(arrow.to) };
    nesting.arrows++;
    this.follow(arrow, call);
    if (arrow.isHidden) return this.warn(line, "this arrow is hidden, so it is no message");

    this.place(names, statement);
    const receivers = [call.to, ...arrow.otherReceivers.map((name) => nameOf({ name }))];
    const calls = receivers.map((to) => ({ from: call.from, to: arrow.to.hasCross ? OUTSIDE : to }));
    if (arrow.from.hasHead && call.from !== call.to)
      for (const from of receivers) calls.push({ from, to: arrow.from.hasCross ? OUTSIDE : call.from });

    if (arrow.suffix.startsWith("*")) this.unborn.add(call.to);
    const label = this.labelOf(arrow.label ?? "", line);
    const before = calls.length > 1 ? undefined : arrow.label === undefined ? " : " : " ";
    // A cross on an arrow from the border only decorates it.
    for (const one of calls)
      this.send(one.from === OUTSIDE && one.to === OUTSIDE ? call : one, label, arrow.isDotted, line, before);
  }

  private follow({ suffix, isDotted, to: head }: Arrow, call: Call): void {
    const { activations } = this;
    const sender = call.from === OUTSIDE ? call.to : call.from;
    const receiver = call.to === OUTSIDE ? call.from : call.to;
    const implied = !this.isAutomatic || head.hasCross ? "" : isDotted ? "--" : "++";
    activations.pass(call);
    for (const [sign] of (suffix || implied).matchAll(/\++|-+/g)) {
      if (sign.startsWith("+")) activations.activate(receiver);
      else activations.deactivate(sender);
    }
  }

  private reply(label: string, statement: Statement): void {
    const { line } = statement;
    const answer = this.activations.answer();
    if (answer === undefined) {
      const hint = "activate the receiver of the call, or write the reply as 'B --> A'";
      return void this.nesting.problems.push({
        span: line.span,
        message: "this 'return' has no call to answer",
        hint,
      });
    }

    const { reply, rival } = answer;
    if (rival) {
      const message = `this 'return' goes from ${reply.from} to ${reply.to}, as PlantUML draws it, since activations carry over from the branch above`;
      this.warn(line, message, `if it is to go from ${rival.from} to ${rival.to}, write it as an arrow`);
    }
    this.nesting.arrows++;
    this.place(
      [reply.from, reply.to].filter((name) => name !== OUTSIDE),
      statement,
    );
    this.send(reply, this.labelOf(label, line), true, line, " ");
  }

  /** Without `before`, the label is not this message's alone. */
  private send(
    { from, to }: Call,
    label: string,
    isDotted: boolean,
    line: Line,
    before: string | undefined,
  ): void {
    const { span, isExpanded } = line;
    const labelEnd = before === undefined || isExpanded ? undefined : { at: pointAt(span, span.end), before };
    const manner: Message["manner"] = this.unborn.delete(to) ? "creation" : isDotted ? "reply" : undefined;
    this.nesting.add({ kind: "message", from, to, label, span, labelEnd, manner });
  }

  private reference(name: string, names: readonly string[], { span }: Line): void {
    const reference = {
      kind: "reference" as const,
      name,
      span,
      over: [...new Set(names)],
      definition: undefined,
    };
    this.references.push(reference);
    this.nesting.add(reference);
  }

  private labelOf(label: string, line: Line): string {
    const unknown = unknownIn(label);
    if (unknown) this.warn(line, `'${unknown}' is not evaluated, and stays in the label`);
    return plainLabel(label);
  }

  /** Arrows at one height that share no participant are unordered as it is. */
  private place(names: readonly string[], { isAbreast, line }: Statement): void {
    if (!isAbreast) this.row.clear();
    if (names.some((name) => this.row.has(name))) this.warnOfHeight(line);
    for (const name of names) this.row.add(name);
  }

  private warnOfHeight(line: Line): void {
    const message = "'&' draws this beside what comes before it, but it is read as coming after";
    this.warn(line, message, "use 'par' where the order is open");
  }

  private mention({ text, span, title }: Name): string {
    if (!this.names.has(text)) this.names.set(text, this.namer.name(plainLabel(text) || "unnamed"));
    return this.nesting.mention({ text: this.names.get(text)!, span }, title && plainLabel(title));
  }

  private warn({ span }: Line, message: string, hint?: string): void {
    this.nesting.warnings.push({ span, message, hint });
  }
}

function misfit({ text, span, isExpanded }: Line): Problem {
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  const subject = isExpanded ? `'${shown}', which this line expands to,` : `'${shown}'`;
  const hint = FORMS.find(([sign]) => sign.test(text))?.[1] ?? didYouMean(/^\w*/.exec(text)![0], KEYWORDS);
  return { span, message: `${subject} is not a statement of a sequence diagram`, hint };
}
