// Specifications of any size, for the benchmarks.

/**
 * A ring of nodes with a branch at each. In every node each agent passes two words to a neighbour, who wants them
 * the other way round; both have signals of their own, and a handshake on which both wait first.
 */
export function scenario(nodes, agents) {
  const names = Array.from({ length: agents }, (_, k) => `A${k}`);
  const lines = [
    "system Ring",
    `agent ${names.join(", ")}`,
    "data address: u16",
    "data word: u32",
    "start N0",
  ];

  for (let node = 0; node < nodes; node++) {
    const views = names.map(() => []);
    for (let from = 0; from < agents; from++) {
      const to = (from + 1 + (node % (agents - 1))) % agents;
      const forth = (signal) => `    ${names[from]} -> ${names[to]}: ${signal}`;
      const back = (signal) => `    ${names[to]} -> ${names[from]}: ${signal}`;
      views[from].push(back("ready"), forth("req"), forth("address"), forth("word"));
      views[to].push(forth("req"), back("ready"), forth("word"), forth("address"), forth("finish"));
    }

    lines.push(
      `node N${node} {`,
      ...views.flatMap((view, k) => [`  view ${names[k]} {`, ...view, "  }"]),
      "}",
    );
    lines.push(`N${node} -> N${(node + 1) % nodes}, N${(7 * node + 3) % nodes}`);
  }
  return lines.join("\n");
}

/** Motors that are asked to start and to stop, of which one may run at a time. */
export function crane(motors) {
  const all = Array.from({ length: motors }, (_, k) => k + 1);
  const some = (event, at) => `(${all.map((k) => `${event}${k}(${at})`).join(" or ")})`;
  return [
    "controller Crane",
    ...all.flatMap((k) => [
      `uncontrollable start${k}, stop${k}`,
      `controllable on${k}, off${k}`,
      `plant Motor${k} = (start${k} on${k} stop${k} off${k})*`,
    ]),
    `require forall s, t: s < t and ${some("on", "s")} and ${some("on", "t")} implies ` +
      `exists u: s < u and u < t and ${some("off", "u")}`,
  ].join("\n");
}

/** Heavy and light planes whose targets are closer than their separations allow. */
export function landings(planes) {
  const heavy = (plane) => plane % 3 === 0;
  const rows = Array.from({ length: planes }, (_, plane) => {
    const target = 40 + 5 * plane + ((7 * plane) % 5);
    const separations = Array.from({ length: planes }, (_, next) =>
      heavy(plane) ? (heavy(next) ? 4 : 12) : 3,
    );
    return [
      0,
      target - 20,
      target,
      target + 200,
      heavy(plane) ? 3 : 1,
      heavy(plane) ? 5 : 2,
      ...separations,
    ].join(" ");
  });
  return [`${planes} 0`, ...rows].join("\n");
}

/** Each job visits the machines in an order of its own, for 1 to 99 units each. */
export function jobShop(seed, jobs, machines) {
  const random = seeded(seed);
  const rows = Array.from({ length: jobs }, () => {
    const left = Array.from({ length: machines }, (_, machine) => machine);
    return Array.from(
      { length: machines },
      () => `${left.splice(random(left.length), 1)} ${1 + random(99)}`,
    ).join(" ");
  });
  return [`${jobs} ${machines}`, ...rows].join("\n");
}

/** Gives a whole number from 0 up to, and without, `bound`. */
export function seeded(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
