import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { flatten } from "../../../src/scenario/flatten.js";
import { readPlantuml } from "../../../src/scenario/formats/plantuml/read.js";
import { isSequenceDiagram, looksLikePlantuml } from "../../../src/scenario/formats/plantuml/sniff.js";
import { errorsOf, outline, read, readAll, shown, warningsOf } from "../../support/plantuml.js";
import { filled } from "./outline.js";

const uml = (text, name = "") => `@startuml ${name}\n${text}\n@enduml\n`;

describe("arrows", () => {
  const forward = String.raw`-> --> ->> -\ --\\ -/ -// ->o o->o x-> -[#red]> -[#00f,bold]-> [#gray]-> ->(10)`;
  test.each([
    ...forward.split(" ").map((arrow) => [`A ${arrow} B : m`, "A>B:m"]),
    ...String.raw`<- <<-- \- //-- o<- <-[#red]- (10)<-`.split(" ").map((arrow) => [`A ${arrow} B`, "B>A"]),
    ["A->B:a: b", "A>B:a: b"],
    ["box->oak", "box>oak"],
    ["A ->x B\nA -x B\nA x<- B", "A>*; A>*; B>*"],
    ["[-> A\n?-> A\n[o-> A\n-> A\nA <-]", "*>A; *>A; *>A; *>A; *>A"],
    ["A ->]\nA ->?\nA ->x]\n[<- A\nA -> : m", "A>*; A>*; A>*; A>*; A>*:m"],
    ["A <-> B : m", "A>B:m; B>A:m"],
    ["A -> B & C : m", "A>B:m; A>C:m"],
    ["A -> B --++ #gold : m\nB -> C !!", "A>B:m; B>C"],
    ['"Web\\nshop" -> "Our bank" as K\n{t} K -> Zoë', "Web shop>K; K>Zoë"],
    ["note -> end : m", "note>end:m"],
    ["A -> B : one \\\n  two", "A>B:one two"],
  ])("%j is %s", (text, expected) => expect(shown(text)).toBe(expected));

  test("each counts once, and replies and creations are marked", () => {
    const { arrows, body } = read("A <-> B\nA -> B & C\ncreate D\nA -> D\nA -> E **\nreturn");
    expect(arrows).toBe(5);
    expect(body.slice(3).map(({ manner }) => manner)).toEqual([undefined, "creation", "creation", "reply"]);
  });

  test.each([
    ['**a** //b// ""c"" __d__ --e-- ~~f~~', "a b c d e f"],
    ["<b>a</b>\\n<color:red>b</color> <size:9>c <&key><font color=red>d", "a b c d"],
    ["GET /<id> List<A> <<create>>", "GET /<id> List<A> <<create>>"],
    ["http://a/b to https://c --force", "http://a/b to https://c --force"],
    ["[[http://a{tip} manual]] [[http://b]]", "manual http://b"],
    ["~**a~** <U+221E> &#60;b> c:\\\\new", "**a** ∞ <b> c:\\new"],
    ["it's /' remark '/", "it's"],
  ])("the label %s is %s", (label, expected) => expect(shown(`A -> B : ${label}`)).toBe(`A>B:${expected}`));
});

test("participants are declared in every way", () => {
  const text = `actor "The user" as U #red
database D as "Main\\nstore" <<(C,#ADD1B2) sql>> order 2
queue Jobs as Q [[http://q]]
participant P [
  =Big
  ----
  ""small""
]
create control C
note over N, U : hello
activate Z`;
  expect(read(text).participants.map(({ name, title }) => (title ? `${name}=${title}` : name))).toEqual(
    "U=The user,D=Main store,Q=Jobs,P=Big small,C,N,Z".split(","),
  );
});

test("decoration is passed over, with the arrows inside it", () => {
  const blocks = [
    ["note over A #red", "end note"],
    ["hnote right", "endhnote"],
    ["note left\n{{\nnote left\nend note", "}}\nend note"],
    ["legend top left", "endlegend"],
    ["title", "end title"],
    ["center header", "endheader"],
    ["<style>", "</style>"],
    ["skinparam sequence {\ninner {\n}", "}"],
    ["/' remark", "'/"],
  ].map(([opening, end]) => `${opening}\nX -> Y\n${end}`);
  const lines = `' X -> Y;== X -> Y ==;...;... later ...;|||;||9||;newpage;mainframe X;autonumber 1 "<b>0";hide footbox;box "b" #red;end box;note over A #red: X -> Y;/ note left: X;destroy B`;
  const text = ["A -> B", ...blocks, ...lines.split(";"), "B -> A"].join("\n");
  expect([shown(text), warningsOf(text)]).toEqual(["A>B; B>A", []]);
});

describe("fragments and returns", () => {
  test.each([
    ["alt#red #blue a;A->B;else #pink b;B->A;end alt", "alt([a] A>B | [b] B>A)"],
    ["ALT a;A->B;END", "opt([a] A>B)"],
    ["opt;A->B;else;end", "alt(A>B | )"],
    ["par2;A->B;also;C->D;end", "par(A>B | C>D)"],
    ["group g;critical;A->B;end;end group", "group([g] critical(A>B))"],
    ["group loop [ever];A->B;end", "loop([ever] A>B)"],
    ["break a;A->B;else b;B->A;end", "break([a] A>B); group([b] B>A)"],
    ["A->B ++;B->C;activate C;C->D;return c;return b", "A>B; B>C; C>D; C>B:c; B>A:b"],
    ["A->B ++;B->C ++;C-->B --;return b", "A>B; B>C; C>B; B>A:b"],
    ["autoactivate on;[->A;A->B;A->x C;B-->A;return", "*>A; A>B; A>*; B>A; A>*"],
    ["A->B ++;alt;return x;else;return y;end", "A>B; alt(B>A:x | B>A:y)"],
  ])("%s is %s", (text, expected) => {
    const source = text.replaceAll(";", "\n");
    expect([shown(source), warningsOf(source)]).toEqual([expected, []]);
  });

  test.each([
    ["A->B ++;B->C ++;alt;return;else;return;end", "A>B; B>C; alt(C>B | B>A)", /^6: .*as PlantUML draws/],
    ["group;A->B;else;B->A;end", "alt(A>B | B>A)", /^1: .*alternatives/],
    ["loop;A->B;else;B->A;end;A->A", "loop(alt(A>B | B>A)); A>A", /^1: .*alternatives/],
    ["par;A->B;A->C;end", "par(A>B; A>C)", /^1: .*one part/],
    ["A->B;loop;B->A", "A>B; loop(B>A)", /^2: .*never closed/],
    ["A->B;& C->D;& E->B", "A>B; C>D; E>B", /^3: '&'/],
    ["A->B;A-[hidden]>B", "A>B", /^2: .*hidden/],
    ["{a} A->B;{a} <-> {b} : 2 s", "A>B", /^2: this duration/],
    ["ref over A, B;log;in;end ref", "ref log in over A,B", /^1: .*read as an action/],
  ])("%s is %s, with a warning", (text, expected, warning) => {
    const source = text.replaceAll(";", "\n");
    expect([shown(source), warningsOf(source)]).toEqual([expected, [expect.stringMatching(warning)]]);
  });

  test("a loop may be counted", () => {
    expect(read("loop 3 times\nA -> B\nend").body[0].times).toEqual({ least: 3, most: 3 });
  });
});

describe("files", () => {
  test("a ref finds another diagram by name or title, and takes on its participants", () => {
    const text = uml("ref over A : pay\nref over A : Ship it", "main") + "prose\n" + uml("A -> B", "pay");
    const diagrams = readAll(text + uml("title Ship **it**\nA -> C"));
    expect(diagrams.map(({ name }) => name)).toEqual(["main", "pay", "Ship it"]);
    expect(diagrams[0].body.map(({ definition }) => outline(definition.body))).toEqual(["A>B", "A>C"]);
    expect(diagrams[0].participants.map(({ name }) => name)).toEqual(["A", "B", "C"]);
  });

  test.each([
    ["class A {\n+b()\n}\nA --> B", "a class"],
    ["A <|-- B", "a class"],
    ["start\n:work;\nstop", "an activity"],
    ["[*] --> Idle\nIdle --> Busy", "a state"],
    ["actor U\nU --> (Pay)", "a use case"],
    ["[Web] --> [Store]", "a component"],
  ])("%j is %s diagram", (text, kind) => {
    expect(errorsOf(uml(text))).toEqual([expect.stringContaining(`this is ${kind} diagram`)]);
    expect(isSequenceDiagram(uml(text))).toBe(false);
    expect(warningsOf(uml(text) + uml("A -> B"))).toEqual([expect.stringContaining("passed over")]);
  });

  test("a sequence diagram is known despite its notes and mistakes", () => {
    const texts = ["A -> B\nnote left\nclass A\nend note", "participant A\nstart", "A -> B oops"];
    expect(texts.map(isSequenceDiagram)).toEqual([true, true, true]);
    const others = ["@startuml", "A -> B", "msc {\na -> b;\n}", "sequenceDiagram\nA->>B: m"];
    expect(others.map(looksLikePlantuml)).toEqual([true, true, false, false]);
  });

  test.each([
    ["particpant A\nA -> B hello\nend", [/:1: .*did you mean 'participant'/, /:2: .*A -> B : label/, /:3: /]],
    ["A -> B\nelse", [/:2: 'else' is outside/]],
    ["A -> B\nnote left\nB -> A", [/:2: .*end note/]],
    ["A -> B\n/' B -> A", [/:2: this comment/]],
    ["@startuml\nA -> B", [/:1: .*@enduml/]],
    ["return", [/:1: .*no call/]],
    ["title Nothing", [/no participants/]],
    ["opt\n".repeat(101), [/:101: .*nested/]],
    [Array.from({ length: 257 }, (_, k) => `actor A${k}`).join("\n"), [/:257: .*at most 256/]],
  ])("bad input %# is refused with its lines", (text, expected) => {
    expect(errorsOf(text)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  test("any mixture of statements is read or refused", () => {
    const pieces = `A->B ++;return;alt;else;end;loop;break;par;group;ref over A;note left;end note;& B->A;!if 1;!endif;!define A(x) A(x);A(;!procedure A();!endprocedure;@startuml;@enduml;/';\\`;
    const texts = fc.array(fc.constantFrom(...pieces.split(";"))).map((lines) => lines.join("\n"));
    const survives = (text) => void (errorsOf(text).length > 0 || readAll(text).forEach(flatten));
    fc.assert(fc.property(texts, survives), { seed: 1, numRuns: 1000 });
  });
});

describe("repairs in a quoted block of a page", () => {
  const page = "> opt a\n>   A -> B /' c '/\n>   return\n> end\n> loop\n>   A -> B : m\n> end";
  const readPage = (text) =>
    readPlantuml({
      source: { name: "a.md", text },
      start: 0,
      end: text.length,
      text: text.replace(/^>/gm, " "),
    })[0];
  const [opt, loop] = readPage(page).body;

  function repaired(gap) {
    const whole = filled(gap, gap.indent === undefined ? "tag" : "X -> Y");
    expect(whole).not.toMatch(/^[^>]/m);
    return outline(readPage(whole).body);
  }

  test.each([
    ["opt([a] X>Y; A>B; B>A); loop(A>B:m)", opt.operands[0].opening],
    ["alt([a] A>B; B>A | X>Y); loop(A>B:m)", opt.bypass],
    ["opt([a] A>B; B>A); loop(A>B:m); X>Y", loop.bypass],
    ["opt([a] A>B:tag; B>A); loop(A>B:m)", opt.operands[0].body[0].labelEnd],
    ["opt([a] A>B; B>A:tag); loop(A>B:m)", opt.operands[0].body[1].labelEnd],
    ["opt([a] A>B; B>A); loop(A>B:m tag)", loop.operands[0].body[0].labelEnd],
  ])("give %s", (expected, gap) => expect(repaired(gap)).toBe(expected));
});
