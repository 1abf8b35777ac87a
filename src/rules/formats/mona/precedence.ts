// Builds an expression from operators and operands in their order, by Dijkstra's shunting yard.
import { joinSpans, type Word } from "../../../text/source.js";
import type { Binder, Expression } from "./syntax.js";

/** From the loosest. A quantifier or a `let` is looser still. */
const LEVELS = "<=>,=>,|,&,~,in notin sub,= ~= < <= > >=,min max,union,inter,\\,+ -,* / %".split(",");
const LEVEL = new Map(LEVELS.flatMap((texts, level) => texts.split(" ").map((text) => [text, level + 1])));
const RIGHTWARD = new Set(["<=>", "=>"]);
const RUNS = new Set(["&", "|", "union", "inter"]);

type Pending =
  | { readonly kind: "("; readonly level: -1 }
  | { readonly kind: "binder"; readonly level: 0; readonly binder: Binder }
  | { readonly kind: "operator"; readonly level: number; readonly operator: Word; arity: number };

export class Yard {
  /** How many parentheses are open. */
  open = 0;
  private readonly pending: Pending[] = [];
  private readonly operands: Expression[] = [];

  operand(operand: Expression): void {
    this.operands.push(operand);
  }

  prefix(operator: Word): void {
    this.pending.push({ kind: "operator", level: LEVEL.get(operator.text)!, operator, arity: 1 });
  }

  bind(binder: Binder): void {
    this.pending.push({ kind: "binder", level: 0, binder });
  }

  infix(operator: Word): void {
    const { text } = operator;
    const level = LEVEL.get(text)!;
    // In `p + -1 % q` the sign belongs to the 1.
    while (text === "%" && this.endsInSign()) this.reduce();
    this.reduceAbove(RIGHTWARD.has(text) || RUNS.has(text) ? level : level - 1);

    const last = this.pending.at(-1);
    if (RUNS.has(text) && last?.kind === "operator" && last.operator.text === text) last.arity++;
    else this.pending.push({ kind: "operator", level, operator, arity: 2 });
  }

  enter(): void {
    this.open++;
    this.pending.push({ kind: "(", level: -1 });
  }

  leave(): void {
    this.reduceAbove(-1);
    this.pending.pop();
    this.open--;
  }

  finish(): Expression {
    this.reduceAbove(-1);
    return this.operands[0]!;
  }

  private endsInSign(): boolean {
    const last = this.pending.at(-1);
    return last?.kind === "operator" && last.arity === 1 && last.operator.text === "-";
  }

  private reduceAbove(level: number): void {
    while ((this.pending.at(-1)?.level ?? -1) > level) this.reduce();
  }

  private reduce(): void {
    const last = this.pending.pop()!;
    if (last.kind === "binder") {
      const body = this.operands.pop()!;
      this.operands.push({ ...last.binder, body, span: joinSpans(last.binder.keyword.span, body.span) });
    } else if (last.kind === "operator") {
      const { operator, arity } = last;
      const operands = this.operands.splice(-arity);
      const span = joinSpans((arity === 1 ? operator : operands[0]!).span, operands.at(-1)!.span);
      this.operands.push({ kind: "operation", operator, operands, span });
    }
  }
}
