// Random branching scenarios, and agents that know only their own projections. It shares no code with the converter.
import { Interpreter } from "../../../src/machine/interpreter.js";
import { pick } from "../../../src/machine/random.js";

// An event is a string: `!P>Q:a` is a send, `?P>Q:a` a receive, and `*x` a local action. `d` and `e` carry data.
const arrowOf = ({ from, to, signal }) => `${from}>${to}:${signal}`;
const isData = (event) => /:[de]$/.test(event);

/** Nodes are often variants of earlier ones, so that branches share beginnings. */
export function randomScenario(random) {
  const agents = ["P", "Q", "R"].slice(0, 1 + random(3));
  const exchange = () => {
    const [from, to] = [pick(agents, random), pick(agents, random)];
    const kind = random(12);
    if (kind === 0) return [[from, `*${pick(["x", "y"], random)}`]];
    if (from === to || kind < 3) {
      const signal = pick(["a", "b", "c"], random);
      return [[from, random(2) ? `!${from}>converter:${signal}` : `?converter>${from}:${signal}`]];
    }
    const arrow = `${from}>${to}:${pick(["a", "b", "d", "e"], random)}`;
    const both = [
      [from, `!${arrow}`],
      [to, `?${arrow}`],
    ];
    return kind === 3 ? [both[isData(arrow) ? 0 : random(2)]] : both;
  };

  const charts = [];
  for (let count = 2 + random(5); charts.length < count;) {
    const shared = charts.length > 0 && random(2) ? pick(charts, random).slice(0, 1 + random(3)) : [];
    charts.push([...shared, ...Array.from({ length: pick([0, 1, 1, 1, 2, 3], random) }, exchange)]);
  }

  const nodes = charts.map((chart) => {
    const words = agents.map((agent) => chart.flat().flatMap(([who, event]) => (who === agent ? event : [])));
    const crossed = pick(words, random);
    if (random(6) === 0) crossed.reverse();
    return { words, next: new Set() };
  });
  nodes.forEach(({ next }, node) => {
    if (node > 0) nodes[random(node)].next.add(node);
    if (random(4) > 0) next.add(random(nodes.length));
  });
  return { agents, nodes };
}

export function textOf({ agents, nodes }) {
  const line = (agent, event) =>
    event[0] === "*"
      ? `${agent}: do ${event.slice(1)}`
      : event.slice(1).replace(">", " -> ").replace(":", ": ");
  const blocks = nodes.flatMap(({ words, next }, node) => [
    `node N${node} {`,
    ...agents.flatMap((agent, k) =>
      words[k][0] ? [`view ${agent} {`, ...words[k].map((event) => line(agent, event)), "}"] : [],
    ),
    "}",
    ...Array.from(next, (successor) => `N${node} -> N${successor}`),
  ]);
  const data = ["d", "e"].filter((name) => blocks.some((text) => text.endsWith(`: ${name}`)));
  const declarations = data.flatMap((name) => [`data ${name}: u32`, `drop ${name}`]);
  return [`agent ${agents.join(", ")}`, ...declarations, "start N0", ...blocks].join("\n");
}

/** Whether all that has been received in the node was sent in it, with that value. `at` is where each agent enters. */
function isDelivered({ words }, histories, at) {
  const occurrences = (event) =>
    words.flatMap((word, k) => word.flatMap((own, i) => (own === event ? [histories[k][at[k] + i]] : [])));
  return words
    .flat()
    .every(
      (event) =>
        event[0] !== "?" ||
        !isData(event) ||
        occurrences(event).every(
          (received, k) => !received || received.value === occurrences(`!${event.slice(1)}`)[k]?.value,
        ),
    );
}

/** Whether some path has the histories as the beginnings of its projections, or if `isOver`, as all of them. */
export function isOnPath({ nodes }, histories, isOver = false) {
  const seen = new Set();
  const pending = [[0, histories.map(() => 0)]];
  for (const [node, at] of pending) {
    const { words, next } = nodes[node];
    const key = `${node} ${at}`;
    const agrees = (word, k) =>
      word.every((event, i) => (histories[k][at[k] + i]?.event ?? (isOver || event)) === event);
    if (seen.has(key) || !words.every(agrees) || !isDelivered(nodes[node], histories, at)) continue;

    seen.add(key);
    const after = at.map((position, k) => Math.min(position + words[k].length, histories[k].length));
    const isSpent = after.every((position, k) => position === histories[k].length);
    if (isSpent && (!isOver || isFinal(nodes, node))) return true;
    for (const successor of next) pending.push([successor, after]);
  }
  return false;
}

function isFinal(nodes, node) {
  const later = new Set(nodes[node].next);
  for (const other of later) for (const successor of nodes[other].next) later.add(successor);
  return [...later].every((other) => nodes[other].words.flat().length === 0);
}

/**
 * At random, each agent does whatever keeps all of them on some path, and the hook makes any of the converter's own
 * choices. A send cannot be taken back. Gives what went wrong, if anything did, and how many signals passed.
 */
export function runFreely(scenario, machine, random, length) {
  const { agents, nodes } = scenario;
  const histories = agents.map(() => []);
  const [offers, reported] = [agents.map(() => undefined), agents.map(() => [])];
  let [listener, passed, moves] = [undefined, 0, 0];
  const isAllowed = (k, event) => isOnPath(scenario, histories.with(k, [...histories[k], event]));
  const deeds = agents.map((_, k) =>
    [...new Set(nodes.flatMap(({ words }) => words[k]))].filter((event) => event[0] !== "?"),
  );
  const possibleFor = (k) =>
    deeds[k]
      .map((event) => ({ event, value: isData(event) ? moves + 1 : undefined }))
      .filter((event) => isAllowed(k, event));

  const converter = new Interpreter(machine, {
    now: () => 0n,
    send: (port, value) => {
      if (port.to !== agents[listener] || offers[listener]) return false;
      const own = histories.map((history, k) =>
        k === listener ? [...history.map(({ event }) => ({ event })), { event: `?${arrowOf(port)}` }] : [],
      );
      if (!isOnPath(scenario, own)) return false;

      // An agent who cannot have this signal next, going by the others, has something of its own to do first.
      const received = { event: `?${arrowOf(port)}`, value };
      if (!isAllowed(listener, received) && possibleFor(listener).length > 0) return false;

      histories[listener].push(received);
      listener = undefined;
      return ++passed > 0;
    },
    call: ({ name }, [, usual]) => {
      const [, agent, action] = name.split(" ");
      if (name !== "choose") return void reported[agents.indexOf(agent)]?.push(`*${action}`);
      if (random(2) === 0) return undefined;

      moves++;
      const { states } = machine.components[0];
      const own = [...converter.current[0].cases].filter(
        ([, { target }]) => !states[target].name.startsWith("await"),
      );
      return pick([...own.map(([node]) => node), ...(usual < 0 ? [] : [usual])], random);
    },
  });

  const act = (k) => {
    const possible = possibleFor(k);
    if (possible.length === 0) return false;

    const event = pick(possible, random);
    histories[k].push(event);
    if (event.event[0] === "!") offers[k] = event;
    return ++moves > 0;
  };
  const turn = (k, mayAct) => {
    converter.step();
    if (offers[k]) {
      const port = machine.inputs.find((input) => `!${arrowOf(input)}` === offers[k].event);
      if (!converter.offer(port, offers[k].value)) return;
      offers[k] = undefined;
      passed++;
    } else if (!mayAct || !act(k)) {
      listener = k;
      converter.step();
      listener = undefined;
    }
  };

  const verdict = (fault) => ({
    fault,
    passed,
    histories: histories.map((history) => history.map(({ event }) => event).join(" ")),
  });
  for (let idle = 0; passed + moves < length;) {
    const before = [passed, moves];
    if (idle < 20) turn(random(agents.length), random(2));
    else for (const k of agents.keys()) turn(k, true);

    idle = passed + moves > before[0] + before[1] ? 0 : idle + 1;
    if (converter.current.some(({ failed }) => failed)) return verdict("failed");
    if (passed > before[0] && !isOnPath(scenario, histories)) return verdict("off every path");
    if (idle < 40 || (converter.current[0].kind === "branch" && idle < 60)) continue;
    return verdict(offers.some(Boolean) || !isOnPath(scenario, histories, true) ? "deadlock" : undefined);
  }

  const isReported = histories.every((history, k) =>
    history
      .filter(({ event }) => event[0] === "*")
      .every(({ event }, i) => (reported[k][i] ?? event) === event),
  );
  return verdict(isReported ? undefined : "wrong action");
}

/**
 * Whether a converter that gives all that both paths accept, and takes all that comes, still owes something on the first
 * path without having seen anything that the second lacks; while some agent leaves the first of its own accord.
 */
export function isRealAmbiguity({ agents, nodes }, names) {
  const paths = names.map((path) => path.map((name) => Number(name.slice(1))));
  if (
    !paths.every((path) => path[0] === 0 && path.slice(1).every((node, k) => nodes[path[k]].next.has(node)))
  )
    return false;

  // A receive of data knows the send whose value it gets.
  const [one, other] = paths.map((path) => {
    const run = agents.map(() => []);
    for (const { words } of path.map((node) => nodes[node])) {
      const sends = words.flatMap((word, k) => word.map((event, i) => ({ event, k, at: run[k].length + i })));
      const sourceOf = (event) => {
        const found = sends.findIndex((send) => send.event === `!${event.slice(1)}`);
        return event[0] === "?" && found >= 0 ? sends.splice(found, 1)[0] : undefined;
      };
      words.forEach((word, k) => run[k].push(...word.map((event) => ({ event, source: sourceOf(event) }))));
    }
    return run;
  });

  const at = agents.map(() => 0);
  const ahead = (run, k) => {
    const end = run[k].findIndex(({ event }, i) => i >= at[k] && event[0] === "?");
    return run[k].slice(0, end < 0 ? undefined : end);
  };
  const isThere = (run, { source }) => !source || source.at < ahead(run, source.k).length;
  const isShared = (k) => {
    const [a, b] = [one[k][at[k]], other[k][at[k]]];
    if (!a || a.event !== b?.event) return false;
    return isThere(one, a) && isThere(other, b) && (!isData(a.event) || a.source?.at === b.source?.at);
  };
  for (let k = 0; k >= 0; k = at.findIndex((_, agent) => isShared(agent))) if (isShared(k)) at[k]++;

  const sent = (run, k) => ahead(run, k).flatMap(({ event }) => (event[0] === "!" ? event : []));
  const isBlind = agents.every((_, k) => sent(one, k).every((event, i) => event === sent(other, k)[i]));
  const isOwed = agents.some((_, k) => one[k].slice(at[k]).some(({ event }) => event[0] !== "!"));
  const leaves = agents.some((_, k) => {
    const i = other[k].findIndex(({ event }, position) => event !== one[k][position]?.event);
    return i >= 0 && (other[k][i].event[0] !== "?" || one[k][i]?.event[0] === "*");
  });
  return isBlind && isOwed && leaves;
}
