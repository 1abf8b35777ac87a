// The graph's moves, mended times and estimates, against longest paths that are worked out afresh.
import { quicklySeeded } from "../../../../src/machine/random.js";
import type { Plan, Project } from "../../../../src/scheduler/problems/project/project.js";
import { arrangementOf, between } from "../../../../src/scheduler/problems/project/tabu/arrangement.js";
import { Graph } from "../../../../src/scheduler/problems/project/tabu/graph.js";
import { Layout } from "../../../../src/scheduler/problems/project/tabu/layout.js";
import { Neighbourhood } from "../../../../src/scheduler/problems/project/tabu/neighbourhood.js";
import { Segment } from "../../../../src/scheduler/problems/project/tabu/segment.js";
import { brokenRule } from "../oracle.js";
import { randomShop } from "../random-project.js";
import { plainProject } from "./projects.js";

function graphOf(project: Project): Graph {
  const graph = new Graph(new Layout(project));
  graph.load({ order: graph.layout.order, modes: new Int32Array(graph.none) });
  return graph;
}

function planOf(graph: Graph): Plan {
  const plan = { starts: new Int32Array(graph.none), modes: new Int32Array(graph.none) };
  graph.save(plan);
  return plan;
}

const sequenceOf = (graph: Graph, machine: number) => [
  ...graph.occupants.subarray(graph.firstSlots[machine], graph.endSlots[machine]),
];

/** By relaxing every arc until nothing changes. */
function naiveTimes({ activities, resources }: Project, graph: Graph) {
  const { modes } = planOf(graph);
  const durations = activities.map((activity, index) => activity.modes[modes[index]].duration);
  const arcs = activities.flatMap(({ after }, to) => after.map((from) => [from, to, 0]));
  resources.forEach(({ changeovers }, machine) => {
    const sequence = sequenceOf(graph, machine);
    for (const [place, to] of sequence.slice(1).entries()) {
      const from = sequence[place];
      arcs.push([from, to, changeovers?.[activities[from].family][activities[to].family] ?? 0]);
    }
  });

  const ends = activities.map(({ release }, index) => release + durations[index]);
  const tails = [...durations];
  for (let pass = 0; pass < activities.length; pass++) {
    for (const [from, to, gap] of arcs) {
      ends[to] = Math.max(ends[to], ends[from] + gap + durations[to]);
      tails[from] = Math.max(tails[from], durations[from] + gap + tails[to]);
    }
  }
  return { ends, tails, makespan: Math.max(...ends) };
}

test("after every move of a walk, the times are the longest paths and no rule is broken", () => {
  for (let seed = 0; seed < 60; seed++) {
    const project = plainProject(seed, 6 + (seed % 15));
    const graph = graphOf(project);
    const neighbourhood = new Neighbourhood(graph, quicklySeeded(seed));
    for (let move = 0; move < 25 && neighbourhood.step(0); move++) {
      const [ends, tails] = [graph.ends, graph.tails].map((times) => [...times].slice(0, -1));
      expect({ ends, tails, makespan: graph.makespan }).toEqual(naiveTimes(project, graph));
      expect(brokenRule(project, planOf(graph))).toBeUndefined();
    }
  }
});

test("on one machine with releases, deliveries and changeovers, a jump's estimate is exact", () => {
  const random = quicklySeeded(1);
  const count = 7;
  const common = { deadline: Infinity, family: 0, release: 0, after: [] };
  for (let trial = 0; trial < 200; trial++) {
    const tasks = Array.from({ length: count }, () => ({
      ...common,
      modes: [{ duration: 1 + random(9), uses: [{ resource: 0, amount: 1 }] }],
      release: random(30),
      family: random(3),
    }));
    const deliveries = tasks.map((_, task) => ({
      ...common,
      modes: [{ duration: random(30), uses: [] }],
      after: [task],
    }));
    const changeovers = [0, 1, 2].map(() => [random(5), random(5), random(5)]);
    const graph = graphOf({
      objective: "makespan",
      activities: [...tasks, ...deliveries],
      resources: [{ capacity: 1, unavailable: [], changeovers }],
    });

    const first = random(count - 1);
    const last = first + 1 + random(count - 1 - first);
    const isForward = trial % 2 === 0;
    const [from, to] = isForward ? [first + 1, last] : [first, last - 1];
    const segment = new Segment(graph);
    segment.begin(from + random(to - from + 1));
    while (segment.first > from) segment.growBackward();
    while (segment.last < to) segment.growForward();

    const estimate = isForward ? segment.estimateForward(first) : segment.estimateBackward(last);
    if (isForward) graph.move(first, first, last);
    else graph.move(last, last, graph.previous[first]);
    const paths = sequenceOf(graph, 0)
      .slice(first, last + 1)
      .map((task) => graph.ends[task] - graph.durations[task] + graph.tails[task]);
    expect(estimate).toBe(Math.max(...paths));
  }
});

test("a plan between two others keeps each order that they share, and takes after both", () => {
  const random = quicklySeeded(2);
  const [first, second] = [0, 1].map(() => {
    const graph = graphOf(randomShop(3, 8, 6));
    const neighbourhood = new Neighbourhood(graph, random);
    for (let move = 0; move < 300; move++) neighbourhood.step(0);
    return arrangementOf(graph.layout, planOf(graph));
  });
  const child = between(first, second, random);

  const votes = new Set<string>();
  for (const [rank, earlier] of child.order.entries()) {
    for (const later of child.order.slice(rank + 1))
      votes.add([first, second].map(({ order }) => order.indexOf(earlier) < order.indexOf(later)).join());
  }
  expect([...votes].sort()).toEqual(["false,true", "true,false", "true,true"]);
});
