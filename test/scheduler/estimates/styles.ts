// The ways in which models say that a job needs a resource, and the flaws that would spoil each.

/** `@` stands for the resource. See `filled` for the other signs. */
export interface Labels {
  readonly guard?: string;
  readonly sync?: string;
  readonly assign?: string;
}

/** Labels that edges get besides their own, or that they lose if empty; or one more edge of the machines. */
export type Flaw = Labels & { readonly edge?: string };

export interface Style {
  readonly take: Labels;
  readonly give: Labels;
  /** A machine has the number `me`, the clock `y` and the variable `n`. */
  readonly machine?: { readonly states: string; readonly edges: readonly (readonly [string, Labels])[] };
  /** Whether the job leaves the timing to the machine. */
  readonly untimed?: boolean;
  readonly flaws: readonly Flaw[];
}

function each(kind: keyof Flaw, texts: string): Flaw[] {
  return texts.split(" | ").map((text) => ({ [kind]: text }));
}

const LOST = [{ guard: "" }, { assign: "" }, { sync: "" }];

export const COMMON_FLAWS: readonly Flaw[] = [
  ...each("guard", "now >= # | now <= 4 + # | g >= count | z[count % 2] >= #"),
  ...each(
    "assign",
    "count++ | count += 2 | count-- | count = 2 | bump() | finished[@] = true | begun[me] = #",
  ),
  ...each("assign", "z[count % 2] = # | now = 0 | cost += # | cost += count"),
  ...LOST,
];

/** For jobs that time themselves by the shared clock `g`. */
export const CLOCK_FLAWS = [...each("assign", "g = 0 | g = 0 | g = # | g = count"), { guard: "g <= #" }];

const OF_VARIABLES = [...each("sync", "both~ | both~ | all~"), ...LOST];
const OF_MACHINES = [
  ...each("sync", "take[@]~ | give[@]~ | take[count % 2]!"),
  ...each("edge", "b -> a { } | a -> b { } | b -> b { sync take[me]?; } | b -> a { sync all?; }"),
  ...each(
    "edge",
    "b -> a { }, a -> a { sync give[me]?; } | b -> a { sync take[me]?; } | a -> a { sync take[0]?; }",
  ),
];
const OF_TIMERS = [
  ...each("assign", "passed[@] = 0 | passed[0] = #"),
  ...each(
    "edge",
    "b -> b { assign y = 0, n = 0; } | b -> b { assign y = #; } | b -> b { guard y > 1; assign y = 0, passed[me] = 0; }",
  ),
  ...each("edge", "b -> b { sync both?; assign n = 0; } | b -> a { sync give[me]~; }"),
  ...OF_MACHINES,
];

const [TAKE, GIVE] = [{ sync: "take[me]?" }, { sync: "give[me]?" }];
const CLIENT = { take: { sync: "take[@]!" }, give: { sync: "give[@]!" }, flaws: OF_MACHINES };

export const STYLES: readonly Style[] = [
  {
    take: { guard: "!busy[@]", assign: "busy[@] = true" },
    give: { assign: "busy[@] = false" },
    flaws: [...each("assign", "busy[@] = false | busy[@] = true | busy[count % 2] = false"), ...OF_VARIABLES],
  },
  {
    take: { guard: "owner[@] == 0", assign: "owner[@] = me + 1" },
    give: { assign: "owner[@] = 0" },
    flaws: [...each("assign", "owner[@] = # | owner[0] = count % 2"), ...OF_VARIABLES],
  },
  {
    take: { guard: "free[@] >= 1 + me % 2", assign: "claim(@, 1 + me % 2)" },
    give: { assign: "free[@] += 1 + me % 2" },
    flaws: [...each("assign", "free[@] = 2 | free[@] = (free[0] + 1) <? 3"), ...OF_VARIABLES],
  },
  {
    ...CLIENT,
    machine: {
      states: "a, b",
      edges: [
        ["a -> b", TAKE],
        ["b -> a", GIVE],
      ],
    },
  },
  {
    take: { sync: "take[0]!" },
    give: { sync: "give[0]!" },
    machine: {
      states: "a, b",
      edges: [
        ["a -> b", { sync: "take[0]?" }],
        ["b -> a", { sync: "give[0]?" }],
      ],
    },
    flaws: OF_MACHINES,
  },
  {
    ...CLIENT,
    machine: {
      states: "a, b, c { cost' == # }",
      edges: [
        ["a -> b", TAKE],
        ["b -> c", { ...GIVE, assign: "y = 0" }],
        ["c -> a", { guard: "y >= #" }],
      ],
    },
  },
  {
    ...CLIENT,
    machine: {
      states: "a, b",
      edges: [
        ["a -> a", { ...TAKE, guard: "n < 1 + me", assign: "n++" }],
        ["a -> a", { ...GIVE, assign: "n--" }],
      ],
    },
  },
  {
    take: { sync: "take[@]!", assign: "passed[0] = #" },
    give: { sync: "give[@]?" },
    untimed: true,
    machine: {
      states: "a, b",
      edges: [
        ["a -> b", { ...TAKE, assign: "n = passed[0], y = 0" }],
        ["b -> a", { guard: "y >= n", sync: "give[me]!" }],
      ],
    },
    flaws: OF_TIMERS,
  },
  {
    ...CLIENT,
    take: { sync: "take[@]!", assign: "passed[@] = #" },
    untimed: true,
    machine: {
      states: "a, b { cost' == # }, c",
      edges: [
        ["a -> b", { ...TAKE, assign: "y = 0" }],
        ["b -> c", { guard: "y >= passed[me]", assign: "z[@] = 0" }],
        ["c -> a", { ...GIVE, guard: "y >= @" }],
      ],
    },
    flaws: [
      ...OF_TIMERS,
      ...each("edge", "b -> c { guard y >= 3; assign y = 0; } | c -> c { assign y = 0; }"),
    ],
  },
  {
    ...CLIENT,
    give: {},
    machine: {
      states: "a, b { cost' == # }, c { cost' == # }",
      edges: [
        ["a -> b", { assign: "y = 0" }],
        ["a -> c", { assign: "y = 0, cost += #" }],
        ["b -> a", { guard: "y >= #", sync: "take[0]?" }],
        ["c -> a", { guard: "y >= #", sync: "take[me]?" }],
      ],
    },
  },
  {
    ...CLIENT,
    give: {},
    machine: {
      states: "a, b",
      edges: [["a -> a", { ...TAKE, guard: "y >= #", assign: "y = 0, cost += #" }]],
    },
  },
];
