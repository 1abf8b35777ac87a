import { describe, expect, test } from "@jest/globals";
import { readMermaid } from "../../../src/scenario/formats/mermaid/read.js";
import { looksLikeMermaid } from "../../../src/scenario/formats/mermaid/sniff.js";
import { filled, readingsOf } from "./outline.js";

const { read, outline, errors, warnings } = readingsOf(readMermaid);
const diagram = (body) => `sequenceDiagram\n${body}`;

describe("messages", () => {
  test.each(String.raw`-> --> ->> -->> -x --X -) --) -|\ -|/ -\\ --// ->>+ -->>- ->>() ()->>()`.split(" "))(
    "%s points to the right",
    (arrow) => {
      expect(outline(diagram(`A${arrow}B: m\nA ${arrow} B : n`))).toBe("A>B:m; A>B:n");
    },
  );

  test.each(String.raw`/|- \|-- //- \\--`.split(" "))("%s points to the left", (arrow) => {
    expect(outline(diagram(`A${arrow}B: m`))).toBe("B>A:m");
  });

  test("a two-way arrow is two messages and one arrow", () => {
    expect(outline(diagram("A<<-->>B: m"))).toBe("A>B:m; B>A:m");
    expect(read(diagram("A<<->>B: m")).arrows).toBe(1);
  });

  test.each([
    ["web app->>auth-x509 service: a -> b: c", "web app>auth-x509 service:a -> b: c"],
    ["A->>B: one; B->>A:two;;A->>A:", "A>B:one; B>A:two; A>A:"],
    ["A->>B: a#59; #quot;b#quot; #9829; &lt;c&gt;", 'A>B:a; "b" ♥ <c>'],
    ["A->>B:wrap: one<br/><b>two</b> <id>", "A>B:one two <id>"],
    ["A->>B: item # comment; B->>A: no", "A>B:item"],
    ["A->>B: 100%% sure", "A>B:100%% sure"],
    [
      "Endpoint->>Options: m\nLink->>Note: n\nend-user->>A: o",
      "Endpoint>Options:m; Link>Note:n; end-user>A:o",
    ],
    ["participant Loop\nLoop->>C#: m", "Loop>C#:m"],
    ["Käufer->>服务器: 你好", "Käufer>服务器:你好"],
  ])("%j", (body, expected) => expect(outline(diagram(body))).toBe(expected));

  test("a dotted arrow is a reply, and the one after 'create' a creation", () => {
    const { body } = read(diagram("create actor B\nA->>B: m\nB-->>A: n\nA->>B: o"));
    expect(body.map(({ manner }) => manner)).toEqual(["creation", "reply", undefined]);
  });

  test("a cross is warned of once, unless it destroys", () => {
    expect(warnings(diagram("destroy B\nA-xB: m\nA-xC: n\nA-xC: o"))).toEqual([
      "4: an arrow that ends in a cross is read as a message that arrives, not as a lost one",
    ]);
  });
});

test("participants come in order, with their titles", () => {
  const { participants } = read(
    diagram(`box rgb(1,2,3) Ours
      ACTOR U AS The<br>user
      participant Big Store %% a comment
    end
    participant D@{ "type": "database",
      "alias": "Orders" }
    participant Q@{ type: queue, alias: Inner } as Outer
    note over U, N: hello
    links L: {"a": "https://example.org/#top"}
    U->>X: m`),
  );
  expect(participants.map(({ name, title }) => (title ? `${name}=${title}` : name))).toEqual([
    "U=The user",
    "Big Store",
    "D=Orders",
    "Q=Outer",
    "N",
    "L",
    "X",
  ]);
});

test("front matter, directives, comments and decoration are passed over", () => {
  const text = `---
config:
  title: inner
title: "Log in"
---
%%{init: {
  "theme": "dark" }}%%
%% A->>B: no
sequenceDiagram
  autonumber 10 5
  accTitle: a; A->>B: no
  accDescr {
    A->>B: no
  }
  % A->>B: no
  activate A
  Note right of A: A->>B: no
  rect #eee
    A->>B: yes
  end %% rect
  deactivate A
  autonumber off`;
  expect(looksLikeMermaid(text)).toBe(true);
  expect(outline(text)).toBe("A>B:yes");
  expect(read(text).name).toBe("Log in");
  expect(read(diagram("title: A->B: c")).name).toBe("A->B: c");
});

describe("blocks", () => {
  test.each([
    ["alt x; A->>B: m; else y; else; B->>A: n; end", "alt([x] A>B:m | [y] | B>A:n)"],
    ["ALT x; A->>B: m; End", "opt([x] A>B:m)"],
    ["opt x; else y; end", "alt([x] | [y])"],
    ["alt a->b: c; end", "opt([a->b: c])"],
    ["par; A->>B: m; and; A->>C: n; end", "par(A>B:m | A>C:n)"],
    ["par_over x; and y; end", "par([x] | [y])"],
    ["critical x; A->>B: m; end", "critical([x] A>B:m)"],
    ["critical x; option y; end", "alt([x] | [y])"],
    ["loop x; rect red; break y; A->>B: m; end; end end", "loop([x] break([y] A>B:m))"],
  ])("%j", (body, expected) => expect(outline(diagram(body))).toBe(expected));

  test("a loop may be counted", () => {
    expect(read(diagram("loop 3 times\nend")).body[0].times).toEqual({ least: 3, most: 3 });
  });
});

describe("gaps", () => {
  test.each([
    ["opt x # c\n  A->>B: m\nend", (item) => item.operands[0].opening, "opt([x] N>N:new; A>B:m)"],
    ["opt x\n  A->>B: m\nend", (item) => item.bypass, "alt([x] A>B:m | N>N:new)"],
    ["alt x; A->>B: m; end", (item) => item.bypass, "alt([x] A>B:m | N>N:new)"],
    ["alt x; else y; A->>B: m; end", (item) => item.operands[1].opening, "alt([x] | [y] N>N:new; A>B:m)"],
    ["loop x\nend %% c\nA->>B: m", (item) => item.bypass, "loop([x]); N>N:new; A>B:m"],
  ])("a statement written into %j reads back", (body, gapOf, expected) => {
    expect(outline(filled(gapOf(read(diagram(body)).body[0]), "N->>N: new"))).toBe(expected);
  });

  test.each([
    ["A->>B: m # c", "A>B:m tag"],
    ["A->>B:", "A>B:tag"],
    ["A->>B: m#59;; B->>A: n", "A>B:m; tag; B>A:n"],
  ])("the label of %j can be extended", (body, expected) => {
    expect(outline(filled(read(diagram(body)).body[0].labelEnd, "tag"))).toBe(expected);
  });

  test("there is none between two ends on one line", () => {
    const [outer] = read(diagram("opt\nloop\nend end")).body;
    expect([outer.bypass, outer.operands[0].body[0].bypass]).toEqual([undefined, undefined]);
  });
});

describe("errors", () => {
  test.each([
    ["flowchart LR\nA-->B", "1:1 this is a Mermaid 'flowchart', and only a 'sequenceDiagram' can be read"],
    ["sequenceDiagam", "1:1 expected 'sequenceDiagram' (did you mean 'sequenceDiagram'?)"],
    ["", "1:1 expected 'sequenceDiagram'"],
    [diagram("A->>B hello"), "2:1 this message has no ':' (write it as 'A->>B: text')"],
    [
      diagram("particpant A"),
      "2:1 this is neither a message nor any other statement (did you mean 'participant'?)",
    ],
    [diagram("A->>B: one; two"), "write '#59;' for one in a text"],
    [diagram("A<<-B: m"), "2:1 this is neither"],
    [diagram("A->>B,C: m"), "2:1 this is neither"],
    [diagram("loop\nelse\nend"), "3:1 'else' cannot divide the 'loop' of line 2"],
    [diagram("note A: m"), "2:1 this 'note' is incomplete"],
    [diagram("activate A A->>B: m"), "2:1 this 'activate' cannot be read"],
    [diagram("create B"), "2:7 expected 'participant' or 'actor' after 'create'"],
    [diagram("participant"), "2:12 expected the name of a participant"],
    [diagram("participant A@{ type"), "2:15 this '{' is never closed"],
    [diagram("%%{init\nA->>B: m"), "2:1 this directive is never closed"],
    [diagram("sequenceDiagram"), "2:1 a Mermaid text has only one diagram"],
    [diagram("opt\n".repeat(101)), "102:1 blocks can be nested at most 100 deep"],
    [diagram(Array.from({ length: 257 }, (_, k) => `actor P${k}`).join("\n")), "at most 256 participants"],
  ])("%#", (text, expected) => expect(errors(text)).toEqual([expect.stringContaining(expected)]));

  test("all are reported at once", () => {
    expect(errors(diagram("end\nand\nalt x"))).toEqual([
      "2:1 'end' has no block to close",
      "3:1 'and' is outside any block (it belongs directly inside 'par')",
      "4:1 this 'alt' is never closed (add 'end')",
    ]);
  });
});
