// Finds classes of parts that can be put in any order. Points of one colour are the candidates. Giving them colours of
// their own, in two different orders, shows what must move with them (McKay, "Practical Graph Isomorphism", 1981).
//
// An exchange of two and a rotation of all generate every order, so two tests are enough for a class of any size.
import type { Effort } from "../estimates/effort.js";
import { mix } from "../hash.js";
import type { Colours, Graph, Permutation } from "./graph.js";
import type { Point, Term } from "./terms.js";

/** Each row has a point for each member. To permute all rows alike, and nothing else of a state, is a symmetry. */
export type Rows = readonly (readonly Term[])[];

/** What a member may be known by, the likeliest first. */
const ANCHORS: readonly Point["kind"][] = ["process", "variable", "clock"];

/** As many as the effort allows. Each leaves the members of those before it where they are. */
export function classesOf(graph: Graph, effort: Effort): Rows[] {
  const classes: Rows[] = [];
  const tried = new Set<number>();
  effort.attempt(() => {
    let colours = graph.refine(graph.plainColours());
    for (let cell = nextCell(graph, colours, tried); cell; cell = nextCell(graph, colours, tried)) {
      const found = classOf(graph, colours, cell) ?? classOf(graph, colours, kinOf(graph, colours, cell));
      if (found === undefined) {
        for (const point of cell) tried.add(point);
      } else {
        classes.push(found.rows);
        colours = found.colours;
      }
    }
  });
  return classes;
}

function nextCell({ points }: Graph, colours: Colours, tried: ReadonlySet<number>): number[] | undefined {
  const rankOf = ([first]: readonly number[]): number => ANCHORS.indexOf(points[first!]!.point!.kind);
  return [...cellsOf(colours).values()]
    .filter((cell) => cell.length > 1 && rankOf(cell) >= 0 && !cell.every((point) => tried.has(point)))
    .sort((a, b) => rankOf(a) - rankOf(b) || b.length - a.length)[0];
}

/** Of a cell that is not one class, as with two teams: its first point, and the fewest that relate to it in one way. */
function kinOf(graph: Graph, colours: Colours, [first, ...others]: readonly number[]): number[] {
  if (others.length < 2) return [];
  const refined = graph.refine(singledOut(colours, [first!]));
  const groups = [...cellsOf(Int32Array.from(others, (point) => refined[point]!)).values()];
  const [smallest] = groups.sort((a, b) => a.length - b.length);
  return groups.length < 2 ? [] : [first!, ...smallest!.map((k) => others[k]!)];
}

/** With the colours under which the members are told apart. */
function classOf(
  graph: Graph,
  given: Colours,
  members: readonly number[],
): { rows: Rows; colours: Colours } | undefined {
  const [first, second, ...others] = members;
  if (first === undefined || second === undefined) return undefined;

  const colours = graph.refine(singledOut(given, members));
  const onto = (images: readonly number[]): Permutation | undefined =>
    automorphismBetween(graph, colours, graph.refine(singledOut(given, images)));
  const exchange = onto([second, first, ...others]);
  const rotation = exchange && others.length > 0 ? onto([second, ...others, first]) : exchange;
  const rows = exchange && rotation && rowsOf(graph, exchange, rotation, members.length);
  return rows && { rows, colours };
}

/** If the first guess fails, the points that it leaves alone are held fast, which may settle where the others go. */
function automorphismBetween(graph: Graph, from: Colours, to: Colours): Permutation | undefined {
  const guess = matching(from, to);
  if (guess === undefined || graph.isAutomorphism(guess)) return guess;

  const fixed = [...guess.keys()].filter((point) => guess[point] === point);
  const second = matching(graph.refine(singledOut(from, fixed)), graph.refine(singledOut(to, fixed)));
  return second && graph.isAutomorphism(second) ? second : undefined;
}

/** Pairs the points of each colour in their order. */
function matching(from: Colours, to: Colours): Permutation | undefined {
  const permutation = new Int32Array(from.length);
  const targets = cellsOf(to);
  for (const [colour, cell] of cellsOf(from)) {
    const images = targets.get(colour);
    if (images?.length !== cell.length) return undefined;
    cell.forEach((point, k) => (permutation[point] = images[k]!));
  }
  return permutation;
}

/** Undefined unless each part of a state that moves belongs to just one member. */
function rowsOf(
  { points }: Graph,
  exchange: Permutation,
  rotation: Permutation,
  size: number,
): Rows | undefined {
  const moved = [...points.keys()].filter(
    (point) =>
      points[point]!.point!.kind !== "other" && (exchange[point] !== point || rotation[point] !== point),
  );
  const left = new Set(moved);
  const rows: Term[][] = [];
  for (const head of moved) {
    if (!left.has(head) || exchange[head] !== rotation[head]) continue;

    const row = [head];
    while (row.length < size) row.push(rotation[row.at(-1)!]!);
    const isRow = row.every((point, k) => left.delete(point) && exchange[point] === row[k < 2 ? 1 - k : k]);
    if (!isRow || rotation[row.at(-1)!] !== head) return undefined;
    rows.push(row.map((point) => points[point]!));
  }
  return left.size === 0 ? rows : undefined;
}

function singledOut(colours: Colours, points: readonly number[]): Colours {
  const result = colours.slice();
  points.forEach((point, k) => (result[point] = mix(colours[point]!, k)));
  return result;
}

function cellsOf(colours: Colours): Map<number, number[]> {
  const cells = new Map<number, number[]>();
  colours.forEach((colour, point) => {
    const cell = cells.get(colour);
    if (cell === undefined) cells.set(colour, [point]);
    else cell.push(point);
  });
  return cells;
}
