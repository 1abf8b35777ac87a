// Which of an agent's sends are replies, and so cannot come early, and which of its receives open an exchange.
//
// A reply directly follows a receive. So does the next request of a client, which may well be sent ahead. The two are told
// apart by where they stand: a request comes where the agent may stop, or first in a loop, or is answered within its node.
import type { Port } from "../machine/machine.js";

export interface Passing {
  readonly kind: "send" | "receive";
  readonly port: Port;
  /** It is the first message of its node. */
  readonly begins: boolean;
}

/** One of an agent's messages, or a point between them. */
export interface Vertex {
  readonly message?: Passing;
  /** Whether the agent may stop at this point: by an `end`, or because there is none anywhere. */
  readonly stop?: "no" | "declared" | "assumed";
  readonly next: readonly number[];
}

type Test = (vertex: number) => boolean;

export class Exchanges {
  /** After one of these the agent owes a reply, or may not stop. */
  readonly openers = new Set<Port>();

  private readonly following: (readonly number[])[];
  private readonly preceding: number[][];
  private readonly resting: Uint8Array;
  private readonly sendable: bigint[];

  /** A set of the `inputs` is a mask of their positions. */
  constructor(
    private readonly vertices: readonly Vertex[],
    private readonly start: number,
    private readonly inputs: readonly Port[],
  ) {
    this.following = vertices.map(({ next }) => next);
    this.preceding = vertices.map(() => []);
    vertices.forEach(({ next }, vertex) => next.forEach((target) => this.preceding[target]!.push(vertex)));

    const { isPoint, isSend, preceding } = this;
    const unasked = this.unasked();
    const isReply: Test = (vertex) => isSend(vertex) && !unasked[vertex];
    const owing = this.flood(preceding, isReply, isPoint);
    this.resting = this.flood(preceding, (vertex) => (vertices[vertex]!.stop ?? "no") !== "no", isPoint);
    vertices.forEach(({ message }, vertex) => {
      if (message?.kind === "receive" && (owing[vertex] || !this.resting[vertex]))
        this.openers.add(message.port);
    });

    const early = this.gather(
      (vertex) => !isReply(vertex),
      (vertex) => !isSend(vertex),
    );
    this.sendable = this.gather(isSend, isPoint).map((mask, vertex) => mask | early[vertex]!);
  }

  /** What may be the agent's next send from here on, before it is given anything more. */
  sendsFrom(vertex: number): bigint {
    return this.sendable[vertex]!;
  }

  portsIn(mask: bigint): Port[] {
    return this.inputs.filter((_, position) => (mask >> BigInt(position)) & 1n);
  }

  mayStopAfter(vertex: number): boolean {
    return this.resting[vertex] === 1;
  }

  private readonly isPoint: Test = (vertex) => this.vertices[vertex]!.message === undefined;
  private readonly isSend: Test = (vertex) => this.vertices[vertex]!.message?.kind === "send";

  /** Marks the sends that are no replies. Where one of a choice of sends is a request, all are. */
  private unasked(): Uint8Array {
    const { vertices, following, preceding, isPoint, isSend } = this;
    const isInner: Test = (vertex) => !vertices[vertex]!.message?.begins;
    const isInnerReceive: Test = (vertex) => isInner(vertex) && !isPoint(vertex) && !isSend(vertex);
    const begun = this.flood(following, (vertex) => isSend(vertex) && !isInner(vertex), isInner);
    const answered = this.flood(preceding, isInnerReceive, isInner);

    const heads = this.loopHeads();
    const leading = this.flood(following, (vertex) => isPoint(vertex) && heads.has(vertex), isPoint);
    const isRequest: Test = (vertex) =>
      isSend(vertex) && Boolean(heads.has(vertex) || leading[vertex] || (begun[vertex] && answered[vertex]));
    const asking = this.flood(preceding, isRequest, isPoint);

    const followsSend: Test = (vertex) => preceding[vertex]!.some(isSend);
    const isFree: Test = (vertex) =>
      vertex === this.start ||
      vertices[vertex]!.stop === "declared" ||
      asking[vertex] === 1 ||
      followsSend(vertex);
    const free = this.flood(following, (vertex) => isPoint(vertex) && isFree(vertex), isPoint);
    return free.map((mark, vertex) => mark | Number(isFree(vertex)));
  }

  /** Where a depth-first walk from the start comes back to its own path. */
  private loopHeads(): Set<number> {
    const heads = new Set<number>();
    const tried = new Int32Array(this.vertices.length);
    const isOnPath = new Uint8Array(this.vertices.length);
    for (const path = [this.start]; path.length > 0;) {
      const vertex = path.at(-1)!;
      const target = this.following[vertex]![tried[vertex]!++];
      isOnPath[vertex] = Number(target !== undefined);
      if (target === undefined) path.pop();
      else if (isOnPath[target]) heads.add(target);
      else if (tried[target] === 0) path.push(target);
    }
    return heads;
  }

  /** Marks the sources and their neighbours, and goes on from each of those that `passes`. */
  private flood(edges: readonly (readonly number[])[], isSource: Test, passes: Test): Uint8Array {
    const marks = new Uint8Array(edges.length);
    const pending: number[] = [];
    for (let vertex = 0; vertex < marks.length; vertex++) {
      if (!isSource(vertex)) continue;
      marks[vertex] = 1;
      pending.push(vertex);
    }

    for (const vertex of pending) {
      for (const neighbour of edges[vertex]!) {
        if (!marks[neighbour] && passes(neighbour)) pending.push(neighbour);
        marks[neighbour] = 1;
      }
    }
    return marks;
  }

  /** For each vertex, the sends that `count` and are reached from it through vertices that pass. */
  private gather(counts: Test, passes: Test): bigint[] {
    const bits = new Map(this.inputs.map((port, position) => [port, 1n << BigInt(position)]));
    const masks = this.vertices.map(({ message }, vertex) =>
      message?.kind === "send" && counts(vertex) ? bits.get(message.port)! : 0n,
    );

    // A set visits an entry again if it is added after its deletion.
    const changed = new Set<number>();
    for (let vertex = masks.length - 1; vertex >= 0; vertex--) if (masks[vertex]) changed.add(vertex);
    for (const vertex of changed) {
      changed.delete(vertex);
      for (const heir of this.preceding[vertex]!) {
        const mask = passes(heir) ? masks[heir]! | masks[vertex]! : masks[heir]!;
        if (mask !== masks[heir]) changed.add(heir);
        masks[heir] = mask;
      }
    }
    return masks;
  }
}
