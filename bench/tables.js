// Task tables of any size, each with the cost that the best of several dispatch rules reaches on it.
//
// A task's `choices` are lists of `{ resource, amount }`, and its `after` names earlier tasks by their index.
import { seeded } from "./inputs.js";

const times = (length, make) => Array.from({ length }, (_, k) => make(k));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const alone = (resource) => [{ resource, amount: 1 }];

/** A network of tasks that need a few people of one trade, and often a piece of equipment. The makespan counts. */
function building(size, random) {
  const trades = ["Masons", "Joiners", "Fitters", "Painters", "Electricians", "Roofers"];
  const crews = trades.map((name) => ({ name, capacity: 5 + random(2) }));
  const equipment = ["Crane", "Hoist", "Scaffold"].map((name) => ({ name, capacity: 2 }));

  const tasks = times(size, (task) => {
    const team = [{ resource: crews[random(crews.length)], amount: 1 + random(3) }];
    if (random(3) === 0) team.push(...alone(equipment[random(equipment.length)]));
    const before = times(1 + random(3), () => task - 1 - random(120)).filter((other) => other >= 0);
    return { duration: 1 + random(20), choices: [team], after: [...new Set(before)] };
  });
  return { tasks, resources: [...crews, ...equipment] };
}

/** Orders of five to ten operations that arrive over time, in a shop with groups of like machines. Lateness costs. */
function machineShop(size, random) {
  const groups = ["Saw", "Lathe", "Mill", "Drill", "Grinder", "Press", "Welder"].map((kind) =>
    times(3, (k) => ({ name: `${kind}${k + 1}`, capacity: 1 })),
  );

  const tasks = [];
  while (tasks.length < size) {
    const release = random(Math.ceil(1.15 * size));
    const operations = times(Math.min(5 + random(6), size - tasks.length), (step) => {
      const unable = random(5);
      const able = groups[random(groups.length)].filter((_, k) => k !== unable);
      const after = step === 0 ? [] : [tasks.length + step - 1];
      return { duration: 5 + random(41), choices: able.map(alone), after, release };
    });
    const work = sum(operations.map(({ duration }) => duration));
    const due = release + Math.round((work * (12 + random(14))) / 10);
    Object.assign(operations.at(-1), { due, lateCost: 1 + random(5), earlyCost: 0 });
    tasks.push(...operations);
  }
  return { tasks, resources: groups.flat() };
}

/** Batches that are mixed and then packed, on lines with changeovers and a daily stop. Stock costs, as lateness does. */
function packingPlant(size, random) {
  const span = Math.ceil(5.5 * size);
  const lines = (kind, changeover) =>
    times(6, (k) => ({
      name: `${kind}${k + 1}`,
      capacity: 1,
      changeover,
      unavailable: times(Math.ceil(span / 1440) + 1, (day) => [
        1440 * day + 600 + 60 * k,
        1440 * day + 690 + 60 * k,
      ]),
    }));
  const [mixers, packers] = [lines("Mixer", 25), lines("Packer", 15)];
  const someOf = (all, family) => times(3, (k) => alone(all[(family + k) % all.length]));

  const tasks = [];
  while (tasks.length < size) {
    const family = random(12);
    const due = 300 + random(span);
    const release = Math.max(0, due - 400 - random(1200));
    tasks.push({ duration: 20 + random(61), choices: someOf(mixers, family), after: [], release, family });
    if (tasks.length === size) break;
    const costs = { due, lateCost: 3 + random(6), earlyCost: 1 + random(2) };
    tasks.push({
      duration: 20 + random(61),
      choices: someOf(packers, family),
      after: [tasks.length - 1],
      family,
      ...costs,
    });
  }
  return { tasks, resources: [...mixers, ...packers] };
}

function csvOf(columns, rows) {
  const used = Object.entries(columns).filter(([, cell]) =>
    rows.some((row, k) => cell(row, k) !== undefined),
  );
  const lines = rows.map((row, k) => used.map(([, cell]) => cell(row, k) ?? ""));
  return [used.map(([heading]) => heading), ...lines].map((cells) => `${cells.join(",")}\n`).join("");
}

const showUse = ({ resource, amount }) => (amount > 1 ? `${resource.name}*${amount}` : resource.name);

const TASK_COLUMNS = {
  task: (_, task) => `T${task + 1}`,
  duration: ({ duration }) => duration,
  resource: ({ choices }) => choices.map((team) => team.map(showUse).join("+")).join("|"),
  after: ({ after }) => after.map((task) => `T${task + 1}`).join(";"),
  release: ({ release }) => release,
  due: ({ due }) => due,
  "late cost": ({ lateCost }) => lateCost,
  "early cost": ({ earlyCost }) => earlyCost || undefined,
  family: ({ family }) => (family === undefined ? undefined : `F${family + 1}`),
};

const RESOURCE_COLUMNS = {
  resource: ({ name }) => name,
  capacity: ({ capacity }) => capacity,
  unavailable: ({ unavailable }) => unavailable?.map(([start, end]) => `${start}..${end}`).join("; "),
  changeover: ({ changeover }) => changeover,
};

/** What rules look at: the longest chain and all the work that wait for a task, and the due time that it serves. */
function outlooksOf(tasks) {
  const outlooks = tasks.map(({ due = Infinity, lateCost = 0 }) => ({
    tail: 0,
    work: 0,
    due,
    weight: lateCost,
  }));
  for (let task = tasks.length - 1; task >= 0; task--) {
    const { duration, after } = tasks[task];
    const own = outlooks[task];
    for (const earlier of after.map((other) => outlooks[other])) {
      earlier.tail = Math.max(earlier.tail, own.tail + duration);
      earlier.work += (own.work + duration) / after.length;
      earlier.due = Math.min(earlier.due, own.due);
      earlier.weight = Math.max(earlier.weight, own.weight);
    }
  }
  return outlooks;
}

// A rule ranks a task that could start now, after a changeover. The highest goes first.
const MAKESPAN_RULES = [
  ({ tail }) => tail, // latest finish
  ({ tail, duration }) => tail + duration, // latest start
  ({ work, duration }) => work + duration, // most work remaining
];

function dueRules(meanDuration) {
  const apparentCost = (lookahead, aversion) => (task, now, changeover) => {
    const slack = Math.max(0, task.due - 1.5 * task.tail - task.duration - now);
    return Math.log(task.weight / task.duration) - (slack / lookahead + aversion * changeover) / meanDuration;
  };
  return [
    ({ due }) => -due, // earliest due date
    ({ due, tail }) => tail - due, // the same, for each operation
    ({ weight, duration }) => weight / duration, // weighted shortest processing time
    ...[1, 2, 4].flatMap((lookahead) => [2, 8].map((aversion) => apparentCost(lookahead, aversion))),
  ];
}

/** One resource in a simulation. */
class Station {
  lastFamily = undefined;

  constructor({ capacity, changeover = 0, unavailable = [] }) {
    this.changeover = changeover;
    this.unavailable = unavailable;
    /** When each unit falls free, in order. */
    this.ends = times(capacity, () => -Infinity);
  }

  /** Now, or after a changeover. `Infinity` if it is busy, or would stop before the task ends. */
  startFor({ duration, family }, amount, now) {
    if (this.ends[amount - 1] > now) return Infinity;
    const start = family === this.lastFamily ? now : Math.max(now, this.ends[0] + this.changeover);
    return this.unavailable.some((stop) => stop[0] < start + duration && start < stop[1]) ? Infinity : start;
  }

  take({ family }, amount, end) {
    this.ends.fill(end, 0, amount).sort((a, b) => a - b);
    this.lastFamily = family;
  }

  eventAfter(now) {
    return Math.min(
      this.ends.find((end) => end > now) ?? Infinity,
      this.unavailable.find((stop) => stop[1] > now)?.[1] ?? Infinity,
    );
  }
}

/** The best of the queue that can start about now, if any can. */
function pickFrom(queue, stations, rule, now) {
  let best;
  for (const job of queue) {
    for (const team of job.choices) {
      let start = now;
      for (const { resource, amount } of team)
        start = Math.max(start, stations.get(resource).startFor(job, amount, now));
      if (start === Infinity) continue;
      const rank = rule(job, now, start - now);
      if (!best || rank > best.rank || (rank === best.rank && start < best.start))
        best = { job, team, start, rank };
    }
  }
  return best;
}

/**
 * The end of each task when no resource stays idle while a task could use it, except that a task with an early cost is
 * held back until it would end no more than `earliness` before it is due.
 */
function simulate({ tasks, resources }, rule, earliness) {
  const stations = new Map(resources.map((resource) => [resource, new Station(resource)]));
  const jobs = outlooksOf(tasks).map(({ tail, work, due, weight }, task) => {
    const { duration, choices, family, after, release = 0, earlyCost } = tasks[task];
    const ready = Math.max(release, earlyCost ? due - duration - earliness : 0);
    return {
      tail,
      work,
      due,
      weight,
      duration,
      choices,
      family,
      ready,
      waits: after.length,
      followers: [],
      end: 0,
    };
  });
  tasks.forEach(({ after }, task) => after.forEach((other) => jobs[other].followers.push(jobs[task])));

  const coming = jobs.filter(({ waits }) => waits === 0).sort((a, b) => b.ready - a.ready);
  const queue = [];
  for (let now = 0; coming.length + queue.length > 0;) {
    while (coming.at(-1)?.ready <= now) queue.push(coming.pop());
    const picked = pickFrom(queue, stations, rule, now);
    if (!picked) {
      now = Math.min(
        coming.at(-1)?.ready ?? Infinity,
        ...[...stations.values()].map((station) => station.eventAfter(now)),
      );
      continue;
    }

    const { job, team, start } = picked;
    job.end = start + job.duration;
    queue.splice(queue.indexOf(job), 1);
    for (const { resource, amount } of team) stations.get(resource).take(job, amount, job.end);
    for (const next of job.followers) {
      next.ready = Math.max(next.ready, job.end);
      if (--next.waits === 0)
        coming.splice(coming.findLastIndex(({ ready }) => ready > next.ready) + 1, 0, next);
    }
  }
  return jobs.map(({ end }) => end);
}

function dispatchedCost(plant) {
  const { tasks } = plant;
  if (tasks.every(({ due }) => due === undefined))
    return Math.min(...MAKESPAN_RULES.map((rule) => Math.max(...simulate(plant, rule, 0))));

  const meanDuration = sum(tasks.map(({ duration }) => duration)) / tasks.length;
  const allowances = tasks.some(({ earlyCost }) => earlyCost)
    ? [1, 2, 4].map((k) => Math.round(k * meanDuration))
    : [0];
  const costOf = (end, task) => {
    const { due = end, lateCost = 0, earlyCost = 0 } = tasks[task];
    return Math.max((end - due) * lateCost, (due - end) * earlyCost);
  };
  return Math.min(
    ...dueRules(meanDuration).flatMap((rule) =>
      allowances.map((earliness) => sum(simulate(plant, rule, earliness).map(costOf))),
    ),
  );
}

/** `table` and `resources` are CSV text. */
export function taskTables(size) {
  return Object.entries({ building, "machine shop": machineShop, "packing plant": packingPlant }).map(
    ([name, make], kind) => {
      const plant = make(size, seeded(1000 * size + kind));
      const isPlain = plant.resources.every(({ capacity, changeover }) => capacity === 1 && !changeover);
      return {
        name,
        table: csvOf(TASK_COLUMNS, plant.tasks),
        ...(!isPlain && { resources: csvOf(RESOURCE_COLUMNS, plant.resources) }),
        dispatched: dispatchedCost(plant),
      };
    },
  );
}
