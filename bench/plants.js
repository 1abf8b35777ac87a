// Control problems of any size, for the benchmarks.

/** Each takes the left fork and then the right one, so only the marking keeps them from a deadlock. */
export const philosophers = (count) => `controller Philosophers
const N = ${count}
controllable left[1..N], right[1..N]
uncontrollable done[1..N]
for i in 1..N {
  plant Philosopher[i] {
    state thinking initial marked
      edge left[i] goto waiting
    state waiting
      edge right[i] goto eating
    state eating
      edge done[i] goto thinking
  }
  plant Fork[i] = (left[i] done[i] | right[i % N + 1] done[i % N + 1])*
}`;

/** Wonham's transfer line, with cells in series. */
export const transferLine = (cells, capacity = 3) => `controller TransferLine
const N = ${cells}
controllable load, start[1..N], test[1..N]
uncontrollable accept[0..N], finish[1..N], reject[1..N]
marked plant Source = (load accept[0])*
for i in 1..N {
  marked plant Machine[i] = (start[i] finish[i])*
  marked plant Tester[i] = (test[i] (accept[i] | reject[i]))*
  requirement Before[i] {
    var parts: 0..${capacity}
    edge accept[i - 1], reject[i] do parts := parts + 1
    edge start[i] do parts := parts - 1
  }
  marked requirement After[i] = (finish[i] test[i])*
  marked Before[i].parts = 0
}`;

/** Ramadge and Wonham's maze on every floor, with stairs between. Cats start at the bottom, and mice at the top. */
export function tower(floors, animals) {
  const doors = {
    Cats: ["01", "12", "20", "03", "34", "40", "13", "31"],
    Mice: ["02", "21", "10", "04", "43", "30"],
  };
  const homes = { Cats: "1_2", Mice: `${floors}_4` };
  const levels = Array.from({ length: floors }, (_, k) => k + 1);
  const rooms = levels.flatMap((floor) => [0, 1, 2, 3, 4].map((room) => `${floor}_${room}`));
  const stairs = levels.slice(1).map((floor) => [`${floor - 1}_${floor % 5}`, `${floor}_${floor % 5}`]);

  const lines = Object.keys(doors).flatMap((kind) => {
    const ways = [
      ...levels.flatMap((floor) => doors[kind].map(([from, to]) => [`${floor}_${from}`, `${floor}_${to}`])),
      ...stairs.flatMap((way) => [way, way.toReversed()]),
    ];
    const event = ([from, to]) => `${kind}_${from}_to_${to}`;
    const isOpen = ([from, to]) => ["13", "31"].includes(from.at(-1) + to.at(-1));
    return [
      ...ways.map((way) => `${isOpen(way) ? "uncontrollable" : "controllable"} ${event(way)}`),
      ...rooms.flatMap((room) => [
        `plant ${kind}${room} {`,
        `  var n: 0..${animals} = ${room === homes[kind] ? animals : 0}`,
        ...ways.filter(([from]) => from === room).map((way) => `  edge ${event(way)} do n := n - 1`),
        ...ways.filter(([, to]) => to === room).map((way) => `  edge ${event(way)} do n := n + 1`),
        "}",
      ]),
      `marked ${kind}${homes[kind]}.n = ${animals}`,
    ];
  });
  const apart = rooms.map((room) => `invariant Cats${room}.n = 0 or Mice${room}.n = 0`);
  return ["controller Tower", ...lines, ...apart].join("\n");
}
