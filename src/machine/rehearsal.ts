// Runs a test bench against the reference interpreter.
import { answerText, expectedText, valuesText, type Bench, type Run, type Step } from "./bench.js";
import { Interpreter, type Surroundings } from "./interpreter.js";
import { isIgnorable, type Edge, type Hook, type Machine, type Port } from "./machine.js";
import type { Value } from "./types.js";

export interface Rehearsed extends Run {
  /** The machine's queues became empty. */
  readonly drained: boolean;
}

export function rehearse(machine: Machine, bench: Bench): Rehearsed {
  return new Rehearsal(machine, bench).run();
}

interface Party {
  readonly steps: readonly Step[];
  position: number;
  lastTime: bigint;
  listening: boolean;
}

class Rehearsal implements Surroundings {
  private readonly interpreter: Interpreter;
  private readonly parties: Party[];
  private readonly times = new Map<Step, bigint>();
  private readonly performed: Run["performed"][number][] = [];
  private readonly surprises: Run["surprises"][number][] = [];
  private time = 0n;
  private lastChange = 0n;

  constructor(
    machine: Machine,
    private readonly bench: Bench,
  ) {
    this.interpreter = new Interpreter(machine, this);
    this.parties = bench.scripts.map(({ steps }) => ({ steps, position: 0, lastTime: 0n, listening: false }));
  }

  run(): Rehearsed {
    this.interpreter.step();
    for (;;) {
      while (this.parties.filter((party) => this.takeTurn(party)).length > 0);
      if (this.ended || this.time > this.bench.patience) break;
      this.advanceTime();
    }

    // The machine may still be waiting out a timer or an edge after the scripts have ended.
    const run = { performed: [...this.performed], surprises: [...this.surprises] };
    while (!this.interpreter.drained && this.time <= this.bench.patience) this.advanceTime();
    return { ...run, drained: this.interpreter.drained };
  }

  now(): bigint {
    return this.time;
  }

  send(port: Port, value: Value | undefined): boolean {
    const party = this.parties.find((candidate) => {
      const step = nextStep(candidate);
      return candidate.listening && step?.kind === "receive" && step.port === port;
    });
    return party !== undefined && this.complete(party, valuesText([value]));
  }

  call(hook: Hook, values: readonly Value[]): Value | undefined {
    for (const party of this.parties) {
      const step = nextStep(party);
      if (step?.kind !== "call" || step.hook !== hook) continue;

      this.complete(party, valuesText(values));
      return step.answer;
    }

    if (!isIgnorable(hook)) this.surprises.push({ hook, time: this.time, text: valuesText(values) });
    return undefined;
  }

  private get ended(): boolean {
    return this.parties.every((party) => nextStep(party) === undefined);
  }

  private takeTurn(party: Party): boolean {
    const step = nextStep(party);
    if (step === undefined) return false;
    if (step.edge !== undefined && (step.edge !== this.edge || this.time === party.lastTime)) return false;

    switch (step.kind) {
      case "send":
        if (!this.interpreter.offer(step.port, step.value)) return false;
        this.complete(party, expectedText(step));
        this.interpreter.step();
        return true;
      case "receive":
        party.listening = true;
        this.interpreter.step();
        party.listening = false;
        return this.times.has(step);
      case "request":
        return this.complete(
          party,
          answerText(this.interpreter.request(step.request, step.value, step.isObserved)),
        );
      case "call":
        return false;
      case "wait": {
        const end = this.endOfWait(step);
        return end !== undefined && end <= this.time && this.complete(party, "");
      }
    }
  }

  private complete(party: Party, text: string): true {
    const step = party.steps[party.position++]!;
    party.listening = false;
    party.lastTime = this.lastChange = this.time;
    this.times.set(step, this.time);
    if (step.kind !== "wait") this.performed.push({ step, time: this.time, text });
    return true;
  }

  private endOfWait(step: Step | undefined): bigint | undefined {
    if (step?.kind !== "wait") return undefined;
    const since = step.after ? this.times.get(step.after) : 0n;
    return since === undefined ? undefined : since + step.delay;
  }

  private get edge(): Edge | undefined {
    const phase = this.time % this.bench.clockPeriod;
    if (phase === 0n) return "posedge";
    return phase * 2n === this.bench.clockPeriod ? "negedge" : undefined;
  }

  private advanceTime(): void {
    // Once a whole cycle has changed nothing, no later edge will, and a long timer would span very many.
    const ticking = this.interpreter.awaitsEdge || this.time < this.lastChange + this.bench.clockPeriod;
    const half = this.bench.clockPeriod / 2n;
    let next = ticking ? (this.time / half + 1n) * half : this.bench.patience + 1n;
    for (const due of [
      this.interpreter.due,
      ...this.parties.map((party) => this.endOfWait(nextStep(party))),
    ]) {
      if (due !== undefined && due > this.time && due <= next) next = this.lastChange = due;
    }

    if (this.interpreter.awaitsEdge) this.lastChange = next;
    this.time = next;
    const { edge } = this;
    for (const party of this.parties) party.listening = edge !== undefined && nextStep(party)?.edge === edge;
    if (edge) this.interpreter.clock(edge);
    else this.interpreter.step();
    for (const party of this.parties) party.listening = false;
  }
}

function nextStep({ steps, position }: Party): Step | undefined {
  return steps[position];
}
