// Reads a file in the linear modes of MONA (Klarlund and Møller, "MONA Version 1.4 User Manual").
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { startOf, type Includer, type Source, type Span } from "../../../text/source.js";
import { eventsAndPlants } from "./events.js";
import { abandon, attempt } from "./fault.js";
import type { Formula, Located, Order, Program, Variable } from "./program.js";
import { Scope } from "./scope.js";
import { contentsOf, type Contents } from "./statements.js";
import type { Expression, Statement } from "./syntax.js";
import { Typing } from "./typing.js";

type Of<Kind> = Statement & { readonly kind: Kind };

/** A string is a set of positions without gaps, to which all variables are confined. */
const STRING_MODE: Source = {
  name: "m2l-str",
  text: `var2 $ where all1 p where true: p + 1 in $ => p in $;
    allpos $;
    defaultwhere1(p) = p in $;
    defaultwhere2(P) = P sub $;`,
};

/** Stands for a body that has a fault, so that the calls of its predicate add no errors. */
const FAULTY: Formula = { kind: "truth", value: true };

export function readMona(source: Source, include: Includer): Program {
  const { statements, comments } = contentsOf(source, include);
  const [first] = statements;
  if (first === undefined) fail(startOf(source), "the file has no declaration and no formula");

  const reader = new Declarations();
  const mode = first.kind === "mode" ? first.mode.text : undefined;
  if (mode === "m2l-str") reader.read(contentsOf(STRING_MODE, include).statements);
  reader.read(statements.slice(mode === undefined ? 0 : 1));

  const { scope, extent, defaults, formulas, assertions, problems, warnings } = reader;
  const { events, plants } = eventsAndPlants(comments, scope, extent, reader);
  failOnAny(problems);
  const globals = [...scope.globals.keys()];
  return { globals, defaults, extent, formulas, assertions, events, plants, warnings };
}

class Declarations {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly scope = new Scope();
  readonly defaults = new Map<Order, Variable>();
  readonly formulas: Located[] = [];
  readonly assertions: Located[] = [];
  extent: Variable | undefined;

  private readonly typing = new Typing(this.scope, this.warnings);
  private readonly mentionedByDefaults = new Set<Variable>();
  private hasPredicates = false;

  read(statements: Contents["statements"]): void {
    for (const statement of statements) attempt(this.problems, () => this.statement(statement));
  }

  private statement(statement: Contents["statements"][number]): void {
    switch (statement.kind) {
      case "mode":
        return abandon(statement.mode.span, "the mode can only be the first statement");
      case "constant": {
        const value = attempt(this.problems, () => this.typing.integer(statement.value)) ?? 1;
        return this.scope.define(statement.name, { kind: "constant", value });
      }
      case "variables":
        return this.variables(statement);
      case "extent":
        return this.setExtent(statement);
      case "default":
        return this.setDefault(statement);
      case "predicate":
        return this.predicate(statement);
      case "formula":
        return this.formula(statement);
    }
  }

  private variables({ order, names }: Of<"variables">): void {
    for (const { name, where } of names) {
      attempt(this.problems, () => {
        const variable: Variable = { name, order };
        this.scope.define(name, { kind: "variable", variable });
        this.scope.globals.set(variable, (this.scope.mentioned = new Set()));
        if (where) variable.where = this.typing.formula(where);
      });
      this.scope.mentioned = new Set();
    }
  }

  private setExtent({ keyword, name }: Of<"extent">): void {
    if (this.extent) abandon(keyword.span, "there is already an 'allpos' or a 'lastpos'", this.modeHint());
    const order = keyword.text === "allpos" ? 2 : 1;
    const meaning = this.scope.meaningOf(name);
    if (meaning.kind !== "variable" || meaning.variable.order !== order)
      abandon(name.span, `'${keyword.text}' takes a 'var${order}'`);
    this.extent = meaning.variable;
  }

  private setDefault({ keyword, order, name, body }: Of<"default">): void {
    const { text, span } = keyword;
    if (this.defaults.has(order)) abandon(span, `there is already a '${text}'`, this.modeHint());
    if (this.hasPredicates) abandon(span, `'${text}' must come before every predicate and macro`);

    this.scope.mentioned = new Set();
    const variable = this.scope.within([], () => this.typing.declare({ name, where: body }, order));
    this.defaults.set(order, variable);
    for (const used of this.scope.mentioned) this.mentionedByDefaults.add(used);
  }

  private modeHint(): string | undefined {
    return this.extent?.name.span.source === STRING_MODE ? "the mode 'm2l-str' brings its own" : undefined;
  }

  private predicate({ name, macro, parameters: written, body: text }: Of<"predicate">): void {
    this.hasPredicates = true;
    this.scope.mentioned = new Set(this.mentionedByDefaults);

    const predicate = this.scope.within(written, () => {
      let order: Order | undefined;
      const parameters = written.map((parameter) => {
        const { text, span } = parameter.name;
        if ((parameter.order ?? order) === undefined)
          this.problems.push({ span, message: `'${text}' needs 'var0', 'var1' or 'var2' before it` });
        order = parameter.order ?? order ?? 1;
        if (parameter.where && order === 0) abandon(span, "a 'var0' parameter can have no 'where'");
        if (parameter.where && macro)
          this.warn(span, "a 'where' on a macro's parameter has no effect, as in MONA");
        const declared = (given: typeof parameter): Variable => this.typing.declare(given, order!);
        return (
          attempt(this.problems, () => declared(parameter)) ?? declared({ ...parameter, where: undefined })
        );
      });
      const body = attempt(this.problems, () => this.typing.formula(text)) ?? FAULTY;
      return { name, macro, parameters, body, globals: [...this.scope.mentioned] };
    });
    this.scope.define(name, { kind: "predicate", predicate });
  }

  private formula({ keyword, body }: Of<"formula">): void {
    if (keyword === undefined || keyword.text === "assert") {
      const list = keyword ? this.assertions : this.formulas;
      for (const part of conjunctsOf(body))
        attempt(this.problems, () => list.push({ formula: this.typing.formula(part), span: part.span }));
      return;
    }

    new Typing(this.scope, []).formula(body);
    const effect = keyword.text === "execute" ? "nothing is written" : "only the main formula is decided";
    this.warn(keyword.span, `'${keyword.text}' is passed over: ${effect}`);
  }

  private warn(span: Span, message: string): void {
    this.warnings.push({ span, message });
  }
}

function conjunctsOf(whole: Expression): Expression[] {
  const conjuncts: Expression[] = [];
  for (const waiting = [whole]; waiting.length > 0;) {
    const next = waiting.pop()!;
    if (next.kind !== "operation" || next.operator.text !== "&") conjuncts.push(next);
    else for (const operand of next.operands.toReversed()) waiting.push(operand);
  }
  return conjuncts;
}
