// Models as text, and the networks and goals that they stand for.
import { readGoal } from "../../../src/automata/formats/query.js";
import { readXta } from "../../../src/automata/formats/xta.js";
import type { Edge, Goal, Network, Vector } from "../../../src/automata/model.js";
import { pick, type Random } from "../../../src/machine/random.js";

export interface Posed {
  readonly network: Network;
  readonly goal: Goal;
}

export function posed(text: string, goal: string): Posed {
  const model = readXta({ name: "model.xta", text });
  return { network: model.network, goal: readGoal(model, { goal }) };
}

/** Each `#` becomes a number below 4, each `@` one below 2, and each `~` the direction of a synchronisation. */
export function filled(text: string, random: Random): string {
  return text.replace(/[#@~]/g, (sign) =>
    sign === "~" ? pick(["!", "?"], random) : `${random(sign === "#" ? 4 : 2)}`,
  );
}

/** The same kind of network with a vector for each sender and receiver of a channel. A few are weak, or have a third party. */
export function withVectors(network: Network, random: Random): Network {
  const eventOf = ({ sync }: Edge): number | undefined =>
    typeof sync?.channel === "number" ? 2 * sync.channel + Number(sync.direction === "receive") : undefined;
  const parties = network.processes.flatMap(({ edges }, process) =>
    [...new Set(edges.flatMap((edge) => eventOf(edge) ?? []))].map((event) => ({
      process,
      event,
      weak: false,
    })),
  );

  const vectors = parties.flatMap((sender) =>
    parties
      .filter(
        ({ process, event }) =>
          sender.event % 2 === 0 && event === sender.event + 1 && process !== sender.process,
      )
      .map((receiver): Vector => {
        const third = pick(parties, random);
        const joins =
          random(12) === 0 && third.process !== sender.process && third.process !== receiver.process;
        const participants = [sender, { ...receiver, weak: random(12) === 0 }, ...(joins ? [third] : [])];
        return { participants, span: network.processes[0]!.locations[0]!.span };
      }),
  );
  const processes = network.processes.map((process) => ({
    ...process,
    priority: 0,
    edges: process.edges.map((edge) => {
      const { source, target, guard, update, span } = edge;
      const event = eventOf(edge);
      return { source, target, guard, update, span, ...(event !== undefined && { event }) };
    }),
  }));
  const events = Array.from({ length: 2 * network.channels.length }, (_, event) => `e${event}`);
  return { ...network, channels: [], processes, vectors, events };
}
