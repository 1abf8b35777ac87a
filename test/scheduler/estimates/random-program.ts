// Small random models that compute a lot, to try how far their variables are followed.
import { pick, type Random } from "../../../src/machine/random.js";
import { filled, posed, type Posed } from "./posing.js";

/** Two processes with any edges, whose guards, bounds and updates go through variables, arrays and functions. */
export function randomProgram(random: Random): Posed {
  const term = (depth: number): string => {
    if (depth === 0) return pick(["#", "a", "a", "b", "s", "own[me]", "T[a]", "T[s]"], random);
    const forms = [
      "(? + ?) % 4",
      "(? <? ?)",
      "(? == ? ? ? : ?)",
      "(? && ?)",
      "(? || !?)",
      "f(?)",
      "first(?)",
      "?",
      "?",
    ];
    return pick(forms, random).replace(/(?<!<|== \? )\?/g, () => term(depth - 1));
  };
  const formed = (forms: readonly string[]): string =>
    pick(forms, random).replace(/\$/g, () => term(random(2)));
  const update = (): string =>
    formed([
      ...[
        "a = $",
        "a = (a + 1) % 4",
        "a++",
        "b = $",
        "s = $",
        "own[me] = $",
        "own[$ % 2] = 1",
        "h($)",
        "made++",
      ],
      ...["x = 0", "x = 0", "x = $", "z[$ % 2] = 0", "z[me] = #", "cost += $", "made += $ % 2", "maybe($)"],
    ]);
  const edge = (source: number, target: number): string => {
    const guard = [
      formed(["true", "true", "$ != #", "$ < 2"]),
      formed(["x >= $", "x >= #", "z[$ % 2] >= #", "x == #", "true"]),
    ];
    const sync = random(5) === 0 ? `sync c[${term(0)} % 2]${pick(["!", "?"], random)};` : "";
    return `l${source} -> l${target} { guard ${guard.join(" && ")}; ${sync} assign ${update()}, ${update()}; }`;
  };

  const process = (me: number): string => `process P${me}() {
    const int me = ${me}; clock x; int[0, 3] a, b;
    int f(int n) { int i, sum = 0; for (i = 0; i < n; i++) { if (i == b) continue; if (sum > a) break; sum++; } return sum; }
    int first(int n) { for (i : int[0, 3]) { if (T[i] == n || i == s + 2) return i; } return a; }
    void h(int n) { while (n > 0) { n--; if (n == a) { cost += 1; return; } b = (b + 1) % 4; } }
    void maybe(int n) { if (n > 1) x = #; else if (n == 0) made++; }
    state ${[0, 1, 2].map((k) => `l${k} { cost' == ${formed(["0", "#", "$"])} ${formed(["", "", "&& x <= 1 + $", "&& ($ imply x <= 3)"])} }`).join(", ")};
    ${pick(["urgent l1;", "commit l1;", "", "", "", "", "", ""], random)} init l0;
    trans ${[edge(0, 1), edge(1, 2), edge(random(3), random(3)), edge(random(3), random(3))].join(",\n ")}; }`;

  const text = `chan c[2]; clock z[2]; int[0, 3] s, own[2]; int[0, 4] made; const int T[4] = { #, #, #, # };
    bool both() { for (i : int[0, 1]) { if (own[i] == 0) return false; } return true; }
    ${process(0)} ${process(1)} system P0, P1;`;
  const goals = [
    "P0.l2 && P1.l2",
    "P0.l2 && P0.a == #",
    "made >= 1 + #",
    "both()",
    "P1.l2 && P1.x >= #",
    "P0.l2 || P1.b == 2",
  ];
  return posed(filled(text, random), filled(pick(goals, random), random));
}
