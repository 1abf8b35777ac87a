import { describe, expect, test } from "@jest/globals";
import { wholeOf } from "../../../src/scenario/diagram.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { readZ120 } from "../../../src/scenario/formats/z120/read.js";
import { looksLikeZ120 } from "../../../src/scenario/formats/z120/sniff.js";
import { OUTSIDE, UNPAIRED } from "../../../src/scenario/msc.js";
import { lineOf, textOf } from "../../../src/text/source.js";
import { readingsOf } from "./outline.js";

const readAll = (text) => readZ120(wholeOf({ name: "one.mpr", text }));
const { read, errors } = readingsOf(readZ120);
const chart = (body) => `msc M; A: instance; B: instance; C: instance; ${body} endmsc;`;
const leaves = ["a", "b", "c"].map((name) => `msc ${name}; instance P; action ${name}; endinstance; endmsc;`);
const high = (body) => `msc H; ${body} endmsc; ${leaves.join(" ")}`;
const arrow = (from, to, name) => `${from}: out ${name} to ${to}; ${to}: in ${name} from ${from};`;

const SIGNS = { send: "!", receive: "?", do: ".", set: "+", reset: "-", timeout: "*" };
const eventText = ({ agent, kind, name, peer, duration }) =>
  `${agent}${SIGNS[kind]}${name}${peer === OUTSIDE ? "~" : ""}${duration === undefined ? "" : `=${duration}`}`;

/** A drawing is its events, of which those without a peer end in `~`. A graph is its vertices with their successors. */
const sketch = (items) => items.map(itemText).join(" ");
function itemText(item) {
  if (item.kind === "drawing") return `<${item.msc.events.map(eventText).join(" ")}>`;
  if (item.kind === "reference") return item.definition ? item.name : `${item.name}@${item.over}`;
  if (item.kind === "graph") return `{${item.vertices.map(vertexText).join("; ")}}`;
  const operands = item.operands.map(({ guard, body }) => `${guard && `[${guard}] `}${sketch(body)}`);
  return `${item.kind}${item.times ? ` ${item.times.least}..${item.times.most}` : ""}(${operands.join(" | ")})`;
}
const vertexText = ({ name, guard, body, successors, isEnd }) =>
  `${name}${guard ? ` [${guard}]` : ""}${body ? ` ${sketch(body)}` : ""}${isEnd ? "." : ` >${successors}`}`;

function orders(text) {
  const { events, predecessors } = read(text).body[0].msc;
  return events
    .flatMap((event, k) => predecessors[k].map((one) => `${events[one].name}<${event.name}`))
    .join(" ");
}

function constraints(text) {
  const moment = ({ kind, event, region }) =>
    event ? eventText(event) : region ? `${kind} ${region.name ?? region.kind}` : kind;
  const interval = ({ low, high, isLowOpen, isHighOpen }) =>
    `${isLowOpen ? "(" : "["}${low},${high}${isHighOpen ? ")" : "]"}`;
  return read(text).constraints.map(
    ({ from, to, intervals }) => `${moment(from)} ${intervals.map(interval).join("+")} ${moment(to)}`,
  );
}

describe("basic charts", () => {
  test.each([
    "msc M; instance A; out m to B; endinstance; instance B: process P; in m from A; endinstance; endmsc;",
    "MSC M; INSTANCE A : PROCESS /x/ y (1); OUT m TO B VIA g; ENDINSTANCE; INSTANCE : B; IN m FROM A; STOP; ENDMSC;",
    "msc M; inst A, B; A: instance; B: instance; A: out m,1 to B; B: in m,1 from A; A: endinstance; endmsc",
    "msc M; A: instance; call m to B; suspension; endsuspension; B: instance; receive m() from A; endmsc;",
    `/* CIF x; */ mscdocument D; language ASN.1; data a-b.asn; msg m : (T-1); inst A variables x: Int; y, z: Int;
     mscdocument E /* MSC LEAF */; msc M comment 'a; b'; gate in x from A; text 'it''s'; // out x to B;
     instance A; condition Then Not shared all; out m to B comment 'c'; endinstance;
     instance B; in m from A; endinstance; endmsc; endmscdocument; endmscdocument;`,
    `mscdocument D; reference M utilities reference virtual N
     virtual msc M (variables x: Int; y: Int; inst A); A: instance; out m to B; B: instance; in m from A; endmsc;`,
  ])("one message: %s", (text) => {
    const { name, participants, body, arrows, warnings } = read(text);
    expect([name, participants.map(({ name }) => name), arrows, warnings]).toEqual(["M", ["A", "B"], 1, []]);
    expect(sketch(body)).toBe("<A!m B?m>");
    expect(body[0].msc.partners).toEqual([1, 0]);
  });

  test.each([
    ["", "<>"],
    ["A: out m( 1,\n {a  'x;)'H} ) to B; B: in m(_) from A;", "<A!m(1, {a 'x;)'H}) B?m(1, {a 'x;)'H})>"],
    [
      "A: out a to env; out b to lost B; in c from found; in d; in f from; out e to env via g;",
      "<A!a~ A!b~ A?c~ A?d~ A?f~ A!e~>",
    ],
    ["A: out stop to B; B: in stop from A; A: out ,1 to lost;", "<A!stop B?stop A!unnamed~>"],
    ["A: action 'it''s  so'; action x := f(1);", "<A.it's so A.x := f(1)>"],
    [
      "A: set T(2.5); reset T; starttimer U,1 [3]; timeout U,1; starttimer V(7); stoptimer V;",
      "<A+T=2.5 A-T A+U,1=3 A*U,1 A+V A-V>",
    ],
    ["A: create B(1); B: action go; stop;", "<A!create(1) B?create(1) B.go>"],
    ["A: out m to A; in m from A;", "<A.m A.m>"],
    ["B: replyout r to A; A: replyin r from B;", "<B!r A?r>"],
  ])("%s", (body, expected) => {
    const diagram = read(chart(body));
    expect([sketch(diagram.body), diagram.warnings]).toEqual([expected, []]);
  });

  test("messages are matched by name, number and order", () => {
    const text =
      "A: out m to B; out m to B; out m,x to B; out n to B; B: in n from A; in m,x from A; in m from A; in m from A;";
    expect(read(chart(text)).body[0].msc.partners).toEqual([6, 7, 5, 4, 3, 2, 0, 1]);
  });

  test("arrows count once", () => {
    expect(
      read(chart(`${arrow("A", "B", "m")} ${arrow("A", "A", "n")} A: out o to env; create C;`)).arrows,
    ).toBe(4);
  });

  test.each([
    ["A: action a; concurrent; action b; action c; endconcurrent; action d;", "a<b a<c b<d c<d"],
    ["A: concurrent; label x; action a; action b before x; action c after x; endconcurrent;", "b<a a<c"],
    ["A: action a before x; B: x action b;", "a<b"],
    ["A: action a; concurrent; endconcurrent; action b;", "a<b"],
    ["B: action b; A: create B;", "create<b"],
    ["A: in m from A; out m to A;", "m<m m<m"],
  ])("the order of %s", (body, expected) => expect(orders(chart(body))).toBe(expected));

  test("a doubled instance is noted", () => {
    const { doubles } = read(
      "msc M; inst A; inst A;\nA: instance; endinstance;\nA: instance; endinstance; endmsc;",
    );
    expect(doubles.map(({ first, second }) => [first.text, lineOf(first.span), lineOf(second.span)])).toEqual(
      [["A", 2, 3]],
    );
  });

  test("spans are those of the page", () => {
    const source = { name: "page.md", text: `# Title\n${chart("A: action go;")}\nMore.` };
    const end = source.text.length - 6;
    const [diagram] = readZ120({ source, start: 8, end, text: source.text.slice(8, end) });
    expect(textOf(diagram.body[0].msc.events[0].span)).toBe("action go");
  });
});

describe("inline expressions", () => {
  test("both forms give the same", () => {
    const byEvent = `${arrow("A", "B", "m")} A, B: alt begin; A: condition when (x > 1); ${arrow("A", "B", "y")}
      alt; A, B: condition otherwise; loop <2,3> begin; ${arrow("B", "A", "n")} loop end; alt end; ${arrow("A", "C", "z")}`;
    const byInstance = `A: out m to B; alt begin shared B; condition when (x > 1) shared; out y to B; alt;
        condition otherwise shared B; loop <2,3> begin L shared B; in n from B; loop end; alt end; out z to C;
      B: in m from A; alt begin shared A; in y from A; alt; loop <2,3> begin L shared A; out n to A; loop end; alt end;
      C: in z from A;`;
    const expected = (n) => `<A!m B?m> alt([(x > 1)] <A!y B?y> | [otherwise] loop 2..3(<${n}>)) <A!z C?z>`;
    expect(sketch(read(chart(byEvent)).body)).toBe(expected("B!n A?n"));
    expect(sketch(read(chart(byInstance)).body)).toBe(expected("A?n B!n"));
  });

  test.each([
    ["A: loop begin; action a; loop end;", "loop 1..Infinity(<A.a>)"],
    [
      "A: loop <0,inf> begin; loop end; loop <2> begin; loop end; loop <3,1> begin; loop end;",
      "loop 0..Infinity() loop 2..2() loop 0..0()",
    ],
    ["all: exc begin; C: action a; exc end; opt begin; opt end;", "break(<C.a>) opt()"],
    [
      "A: par begin; action a; par; action b; par end; seq begin; action c; seq; action d; seq end;",
      "par(<A.a> | <A.b>) group(<A.c> <A.d>)",
    ],
    ["A: alt begin; action a; alt end;", "group(<A.a>)"],
    ["A: reference x shared B; B: reference x shared A; reference y shared;", "x@A,B y@B"],
    ["A: reference x shared; in m from B; B: out m to A; reference y shared;", "x@A <A?m B!m> y@B"],
    ["A: out m to B; reference x shared; B: reference y shared; in m from A;", "y@B <A!m B?m> x@A"],
    ["A: out m to B; A, B: reference x; B: in m from A;", "<A!m~> x@A,B <B?m~>"],
  ])("%s", (body, expected) => expect(sketch(read(chart(body)).body)).toBe(expected));

  test("messages stay whole and in order among references that they do not cross", () => {
    let seed = 7;
    const pick = (count) => (seed = (seed * 48271) % 2147483647) % count;
    for (let round = 0; round < 200; round++) {
      const lanes = { A: [], B: [], C: [] };
      for (let k = 0; k < 10; k++) {
        const [one, other] = ["AB", "BA", "AC", "CA", "BC", "CB"][pick(6)];
        const kind = pick(4);
        lanes[one].push(kind > 1 ? `out x${k} to ${other};` : `reference x${k} shared ${kind ? other : ""};`);
        if (kind > 0)
          lanes[other].push(kind > 1 ? `in x${k} from ${one};` : `reference x${k} shared ${one};`);
      }
      const { body } = read(
        chart(
          Object.entries(lanes)
            .map(([name, steps]) => `${name}: method; ${steps.join(" ")}`)
            .join(" "),
        ),
      );
      expect(body.flatMap(({ msc }) => msc?.partners ?? [])).not.toContain(UNPAIRED);
      const events = body.flatMap(
        ({ msc, over, name }) => msc?.events ?? over.map((agent) => ({ agent, name })),
      );
      for (const [name, steps] of Object.entries(lanes))
        expect(events.filter(({ agent }) => agent === name).map(({ name }) => name)).toEqual(
          steps.map((step) => step.split(" ")[1]),
        );
    }
  });
});

describe("high-level charts", () => {
  test.each([
    "expr L1; L1: a seq (L2 alt L4); L2: condition when ok seq (L3); L3: connect seq (L1); L4: end;",
    "expr L1; L1: (a) seq (L2 alt L4); L2: condition when ok shared all seq (L3); L3: connect seq (L1); L4: end;",
    "initial connect L1; L1: reference a connect L2, L4; L2: condition when ok connect L3; L3: connect L1; L4: final;",
  ])("%s", (body) =>
    expect(sketch(read(high(body)).body)).toBe("{start >1; L1 a >2,4; L2 [ok] >3; L3 >1; L4.}"),
  );

  test.each([
    ["a seq b alt c par a seq b", "alt(group(a b) | par(c | group(a b)))"],
    ["loop <1,2> (a alt empty) seq opt b(1)", "group(loop 1..2(alt(a | group())) opt(b))"],
    ["missing seq a", "group(missing@P a)"],
  ])("a reference to %s", (expression, expected) => {
    expect(sketch(read(high(`initial connect L; L: reference ${expression};`)).body)).toBe(
      `{start >1; L ${expected} >}`,
    );
  });

  test.each([
    "expr L; L: expr X; X: a seq (Y); Y: end; endexpr par expr X; X: b seq (Y); Y: end; endexpr seq (E); E: end;",
    `initial connect L; L: par begin; initial connect X; X: reference a connect Y; Y: final;
     par; initial connect X; X: reference b connect Y; Y: final; par end connect E; E: final;`,
  ])("graphs within a node: %s", (body) => {
    expect(sketch(read(high(body)).body)).toBe(
      "{start >1; L par({start >1; X a >2; Y.} | {start >1; X b >2; Y.}) >2; E.}",
    );
  });

  test("each chart that no other refers to is a diagram, the high-level ones first", () => {
    const text = `${leaves.join(" ")} msc H; initial connect L; L: reference b; endmsc;`;
    expect(readAll(text).map(({ name }) => name)).toEqual(["H", "a", "c"]);
  });

  test("of a cycle of references the first chart is the diagram", () => {
    const diagrams = readAll(
      `${leaves[0]} msc G; expr L; L: (a seq H); endmsc; msc H; expr L; L: G; endmsc;`,
    );
    expect(diagrams.map(({ name }) => name)).toEqual(["G"]);
    expect(flatten(diagrams[0]).recursions.map((chain) => chain.map(({ name }) => name))).toEqual([
      ["H", "G"],
    ]);
  });
});

describe("time", () => {
  test.each([
    ["time e [1,2), e (0.5,inf)+[7];", ["A.a [1,2) B.b", "A.a (0.5,Infinity)+[7,7] B.b"]],
    ["time e (,3], e [2,);", ["A.a [0,3] B.b", "A.a [2,Infinity) B.b"]],
    ["time @[1,2], [@3];", ["origin [1,2] A.a", "origin [3,3] A.a"]],
    ["time e &t, e int_boundary i [1] &u;", ["A.a [1,1] B.b"]],
    ["time top r [4]; reference r: x shared; time [5];", ["A.a [4,4] top x", "top x [5,5] bottom x"]],
    [
      "opt begin shared C; opt end; time [1]; C: opt begin shared A; opt end; time [1];",
      ["top opt [1,1] bottom opt"],
    ],
  ])("%s", (times, expected) =>
    expect(constraints(chart(`A: action a; ${times} B: label e; action b;`))).toEqual(expected),
  );

  test("on the nodes of a high-level chart", () => {
    const text =
      "initial connect L; L: reference a time [1]; top bottom K [2], top K [3]; bottom top K [4]; connect K; K: reference b;";
    expect(constraints(high(text))).toEqual([
      "top L [1,1] bottom L",
      "top L [2,2] bottom K",
      "top L [3,3] top K",
      "bottom L [4,4] top K",
    ]);
    expect(constraints(high("expr L; L: (a) [1,2] seq (E); E: end;"))).toEqual(["top L [1,2] bottom L"]);
  });
});

test.each([
  [chart("A: out m to B;"), "out m to B", /'B' does not receive .* lost/],
  [chart("A: in m from D;"), "in m from D", /no instance 'D'.* found/],
  [
    chart("A: out m(1) to B; out m(2) to B; B: in m(2) from A; in m(1) from A;"),
    "in m(2) from A",
    /read as 'm\(1\)'/,
  ],
  [chart("A: out m to B; A, B: opt begin; opt end; B: in m from A;"), "out m to B", /crosses/],
  [chart("A: out m to reference r via g;"), "reference r", /gates/],
  [chart("A: action a; condition when x;"), "x", /does not begin an operand/],
  [chart("A: condition idle; opt begin; condition when idle; opt end;"), "idle", /states/],
  [chart("A: loop <n> begin; loop end;"), "n", /0 or more times/],
  [chart("A: loop begin; exc begin; exc end; loop end;"), "exc begin", /leaving only the 'loop'/],
  [chart("A: starttimer T [1,2];"), "starttimer T [1,2]", /not one number/],
  [chart("A: action a; time @[0,2*d];"), "2*d", /no number/],
  [chart("A: action a; time e [1];"), "e [1]", /no label/],
  [chart("A: action a; time e origin [1]; label e; action b;"), "e origin [1]", /'origin'/],
  [high("initial connect L; L: reference d;"), "d", /no chart 'd'/],
  [high("initial connect L; L: reference a(inst Q);"), "a", /substitutions/],
  [high("initial; L: reference a;"), "L: reference a", /no path/],
  ["msc M; instance A decomposed as N; endinstance; endmsc;", "instance A decomposed as N", /decomposes/],
  ["mscdocument D /* MSC OR */; msc M; endmsc; msc N; endmsc;", "/* MSC OR */", /compose/],
  ["mscdocument D; endmscdocument;", "mscdocument", /no chart/],
])("a warning for %s", (text, place, message) => {
  expect(read(text).warnings.map(({ span, message }) => [textOf(span), message])).toEqual([
    [place, expect.stringMatching(message)],
  ]);
});

test.each([
  ["", [/^1:\d+ there is no chart/]],
  ["msc M;\ninstance A;", [/^1:\d+ the chart 'M' is never ended/]],
  ["msc M; /* endmsc;", [/comment is never closed/]],
  [chart("\nA: action 'a;"), [/^2:\d+ this text is never closed/]],
  [
    chart("\nA: in m form B;\nA: outt m;"),
    [/^2:\d+ expected 'from', found 'form' .*'from'/, /^3:\d+ expected an event.*mean 'out'/],
  ],
  [chart("A: out m(1 to B;"), [/expected '\)'/]],
  ["msc M; instance A\nout m to env; endmsc;", [/^2:\d+ expected ';', found 'out'/]],
  [chart("A: action 'a'\nout m to env;"), [/^2:\d+ expected ';'/]],
  [chart("D: action a; action b;"), [/no instance 'D'/]],
  [chart("A: endinstance; action a;"), [/has ended/]],
  [chart("A: action a before x;"), [/label 'x'/]],
  [chart("A: concurrent;"), [/coregion is never ended/]],
  [chart("A: alt begin; opt end;"), [/'alt' on line 1 has to end first/]],
  [chart("A: alt begin shared B; alt; alt end; B: action b;"), [/shared with 'B', which has no copy/]],
  [chart("A: alt begin shared B; alt; alt end; B: alt begin shared A; alt end;"), [/1 operand/]],
  [
    chart("A: reference x shared B; reference y shared B; B: reference y shared A; reference x shared A;"),
    [/disagree/],
  ],
  [chart(`A: ${"opt begin; ".repeat(101)}`), [/nested more than 100/]],
  [high(`initial connect L; L: reference ${"(".repeat(5000)}a;`), [/nested more than 100/]],
  [`msc M; ${Array.from({ length: 257 }, (_, k) => `inst p${k};`).join("")} endmsc;`, [/at most 256/]],
  [
    high("initial connect Nod; Node: final;\nNode: final;"),
    [/label 'Nod' .*'Node'/, /^2:\d+ the node 'Node' is defined already/],
  ],
  [high("L: final;"), [/no start/]],
])("errors, case %#", (text, expected) =>
  expect(errors(text)).toEqual(expected.map((one) => expect.stringMatching(one))),
);

test.each([
  ["/* c */ mscdocument d;", true],
  ["MSC Login;", true],
  ["// c\nmsc /* d */ Login;", true],
  ["msc {\n a, b;\n}", false],
  ["msc /* Login; */ {", false],
  ["# msc Login;\nmsc{", false],
])("%j looks like Z.120: %s", (text, expected) => expect(looksLikeZ120(text)).toBe(expected));
