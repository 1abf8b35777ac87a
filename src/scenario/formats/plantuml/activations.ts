// Follows the activations of a diagram from top to bottom, as PlantUML does, to know where a `return` goes.

export interface Call {
  readonly from: string;
  readonly to: string;
}

interface Stack {
  readonly call: Call;
  readonly below: Stack | undefined;
}

interface State {
  readonly stack?: Stack | undefined;
  /** The last arrow, unless an `else` or an `end` has come since. */
  readonly last?: Call | undefined;
}

export class Activations {
  /** PlantUML knows nothing of branches: an `else` goes on from the end of the operand above it. */
  private drawn: State = {};
  /** What holds if each operand begins where its block does. */
  private meant: State = {};
  private readonly entries: State[] = [];
  /** The arrow to which `activate` and `deactivate` attach. It outlives an `else`. */
  private anchor: Call | undefined;

  pass(call: Call): void {
    this.anchor = call;
    this.change(({ stack }) => ({ stack, last: call }));
  }

  activate(name: string): void {
    const call = this.anchorOf(name);
    if (call) this.change(({ stack, last }) => ({ stack: { call, below: stack }, last }));
  }

  /** Without a name, it is the one that was activated last. */
  deactivate(name = this.drawn.stack?.call.to): void {
    if (name !== undefined && this.anchorOf(name))
      this.change(({ stack, last }) => ({ stack: stack?.below, last }));
  }

  open(): void {
    this.entries.push(this.meant);
  }

  divide(): void {
    this.drawn = { stack: this.drawn.stack };
    this.meant = this.entries.at(-1) ?? this.meant;
  }

  close(): void {
    this.entries.pop();
    this.anchor = undefined;
    this.drawn = { stack: this.drawn.stack };
    this.meant = this.drawn;
  }

  /** The reply that a `return` is, and the other one that its author may have had in mind. */
  answer(): { reply: Call; rival: Call | undefined } | undefined {
    const [drawn, meant] = [this.drawn, this.meant].map(({ stack, last }) => {
      const call = stack?.call ?? last;
      return call && { from: call.to, to: call.from };
    });
    const reply = drawn ?? meant;
    if (reply === undefined) return undefined;

    this.pass(reply);
    this.deactivate(reply.from);
    return { reply, rival: meant?.from === reply.from && meant.to === reply.to ? undefined : meant };
  }

  private anchorOf(name: string): Call | undefined {
    return this.anchor?.from === name || this.anchor?.to === name ? this.anchor : undefined;
  }

  private change(step: (state: State) => State): void {
    this.drawn = step(this.drawn);
    this.meant = step(this.meant);
  }
}
