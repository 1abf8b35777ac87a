// Who decides a branch, who can follow it, and what the participants then do.
import { expect, test } from "@jest/globals";
import { implement, simulate } from "../../../src/index.js";
import { Interpreter } from "../../../src/machine/interpreter.js";
import { seeded } from "../../../src/machine/random.js";
import { implemented, runTogether } from "./network.js";

const mermaid = (text) => `sequenceDiagram\n${text.replaceAll("; ", "\n")}`;
const membersOf = async (text, options?) => (await implemented(text, options)).design().members;
const hooksOf = async (text, options?) =>
  Object.fromEntries(
    (await membersOf(text, options)).map(({ name, hooks }) => [name, hooks.map(({ name }) => name)]),
  );

test.each([
  ["a reply tells the branch", "A->>B: ask; alt ok; B->>A: yes; else; B->>A: no; end"],
  ["a bystander need not know", "alt x; A->>B: x; else; A->>B: y; end; C->>D: z"],
  ["one who is only sometimes needed just waits", "opt x; A->>B: x; B->>C: y; end"],
  ["two decide each for itself", "opt x; A->>A: think; end; opt y; B->>B: think; end; A->>B: z"],
  ["a later reply tells the branch", "loop; C->>S: get; S->>C: busy; end; C->>S: get; S->>C: done"],
  [
    "each decides its own part",
    "alt; C->>S: get; S->>C: ok; else; C->>S: get; S->>C: bad; else; C->>S: put; end",
  ],
  [
    "the reply is decided in each round",
    "loop; alt; C->>S: get; S->>C: ok; else; C->>S: get; S->>C: bad; end; end",
  ],
  ["the news comes by two ways that cannot race", "alt; A->>C: x; else; A->>B: y; B->>C: z; end"],
  ["a message that comes early is kept", "A->>C: x; B->>C: y"],
  ["the branches do not differ", "alt; A->>B: x; else; A->>B: x; end; B->>A: y"],
])("it is implemented where %s", async (_, text) => {
  expect((await implement(mermaid(text))).status).toBe("synthesised");
});

test.each([
  [
    "alt p; A->>B: x; else q; B->>A: y; end",
    /B cannot tell the branch 'q' \(line 4\) from the branch 'p' \(line 2\), between which A decides/,
  ],
  ["opt p; A->>B: x; end; B->>A: y", /B cannot tell skipping the opt 'p'/],
  ["loop p; A->>B: x; end; B->>C: y", /B cannot tell leaving the loop 'p'/],
  [
    "alt p; A->>B: x; A->>C: u; C->>B: z; else q; A->>C: v; C->>B: z; end",
    /'z' from C can arrive sooner, and B takes it for the second/,
  ],
])("'%s' is refused with the branch and the participant", async (text, reason) => {
  expect(await implement(mermaid(text), { targets: ["ts"] })).toMatchObject({
    status: "unrealizable",
    reason: expect.stringMatching(reason),
    code: [],
  });
});

test("each has a hook for its own payloads, messages, actions and decisions", async () => {
  expect(
    await hooksOf(
      mermaid("A->>B: ask(n: u8); B->>B: look it up; alt found; B->>A: yes; else; B->>A: no; end"),
    ),
  ).toEqual({
    A: ["on yes", "on no", "make ask", "hold back"],
    B: ["on ask", "make yes", "make no", "do look it up", "choose found", "hold back"],
  });
});

test("a payload is of the type that the label or the glue states, or else bytes", async () => {
  const text = mermaid("A->>B: put(key: u16, body: bytes 8); A->>B: 200 OK; A->>B: ping(now); A->>B: note");
  const [{ outputs }] = await membersOf(text, { glue: "data 200_OK: u8\ncontrol ping" });
  expect(outputs.map(({ carries }) => carries)).toEqual([
    {
      kind: "record",
      name: "put",
      fields: [
        { name: "key", type: "u16" },
        { name: "body", type: { kind: "bytes", most: 8 } },
      ],
    },
    "u8",
    undefined,
    { kind: "bytes", most: 256 },
  ]);
  await expect(implement(text, { glue: "control pong" })).rejects.toThrow(
    /no message is called 'pong'[^]*did you mean 'ping'/,
  );
});

test("a decision is asked for only once the request that it is about has come", async () => {
  const text = mermaid(
    "alt; C->>S: get; S->>D: query; D->>S: rows; S->>C: ok; else; C->>S: get; S->>D: query; D->>S: rows; S->>C: bad; end",
  );
  const server = (await membersOf(text)).find(({ name }) => name === "S");
  expect(server.components[1].states.slice(0, 5).map(({ name }) => name)).toEqual([
    "await get",
    "prepare query",
    "send query",
    "await rows",
    "choose branch",
  ]);
});

test("a counted loop runs that often", async () => {
  const { log } = runTogether(await membersOf(mermaid("loop 3 times; A->>B: x; end; B->>A: y")), seeded(1));
  expect(log.filter(({ action }) => action === "receive").map(({ signal }) => signal)).toEqual([
    "x",
    "x",
    "x",
    "y",
  ]);
});

async function driven(text, agent, answers = {}) {
  const machine = (await membersOf(text)).find(({ name }) => name === agent);
  const calls = [];
  const interpreter = new Interpreter(machine, {
    now: () => 0n,
    send: ({ signal }) => calls.push(`send ${signal}`) > 0,
    call: ({ name }) => (name === "hold back" ? answers[name] : void calls.push(name)),
  });
  const offer = (name) => {
    const isTaken = interpreter.offer(
      machine.inputs.find(({ signal }) => signal === name),
      new Uint8Array(),
    );
    interpreter.step();
    return isTaken;
  };
  return { calls, interpreter, offer };
}

test("an early message is taken at once, and handled in its turn", async () => {
  const { calls, offer } = await driven(mermaid("A->>C: x; B->>C: y; B->>C: z"), "C");
  expect([offer("y"), offer("z"), [...calls]]).toEqual([true, true, []]);
  offer("x");
  expect(calls).toEqual(["on x", "on y", "on z"]);
});

test("a message that the diagram does not allow is a failure", async () => {
  const { calls, interpreter, offer } = await driven(mermaid("A->>B: x; A->>B: y"), "B");
  offer("y");
  expect([calls, interpreter.failure.note]).toEqual([
    [],
    "A has sent a message that the diagram does not allow at this point",
  ]);
});

test("a message is held back for as long as its user says", async () => {
  const answers = { "hold back": 1 };
  const { calls, interpreter } = await driven(mermaid("A->>B: x"), "A", answers);
  interpreter.step();
  expect(calls).toEqual([]);
  answers["hold back"] = 0;
  interpreter.step();
  expect(calls).toEqual(["make x", "send x"]);
});

test("buffers are as deep as can be needed, and fixed where there is no bound", async () => {
  const { buffers } = await implement(mermaid("A->>B: x; A->>B: y; B->>A: z; loop; A->>C: w; end"));
  expect(buffers).toEqual([
    { from: "A", to: "B", depth: 2 },
    { from: "B", to: "A", depth: 1 },
    { from: "A", to: "C", depth: 8 },
  ]);
});

const RETRY = `agent A, B
  node Ask { A: set t 5
    A -> B: ask }
  node Answered { B -> A: answer
    A: reset t }
  node Late { A: timeout t }
  start Ask
  Ask -> Late, Answered
  Late -> Ask
  end Answered`;

test("a timer may decide a branch, with a warning", async () => {
  const { status, trace, warnings } = await simulate(RETRY, {
    implement: true,
    path: ["Ask", "Late", "Ask", "Answered"],
  });
  expect(status).toBe("completed");
  expect(
    trace.filter(({ action }) => action === "send").map(({ time, signal }) => `${time} ${signal}`),
  ).toEqual(["0 ask", "5 ask", "5 answer"]);
  expect(warnings).toMatchObject([
    { line: 6, message: expect.stringContaining("the timer 't' decides a branch") },
  ]);
  await expect(implement(RETRY, { path: ["Ask", "Ask"] })).rejects.toThrow(/cannot go to 'Ask' at step 1/);
});

test("a timer without a duration is its user's to run", async () => {
  const text = "msc M; instance A; starttimer T; timeout T; endinstance; endmsc;";
  expect(await hooksOf(text)).toEqual({ A: ["on T_timeout", "do start T"] });
});

test("the outside may decide a branch", async () => {
  const text = "@startuml\nalt\n[-> A: on\nA -> B: lit\nelse\n[-> A: off\nend\n@enduml";
  expect((await hooksOf(text)).A).toEqual(["on on", "on off", "make lit", "hold back"]);
});

test("sends in a coregion are made in the order in which they are received, but none may overtake", async () => {
  const chart = (sends) =>
    `msc M; instance A; ${sends} endinstance; instance B; in y from A; in x from A; endinstance; endmsc;`;
  const { log } = runTogether(
    await membersOf(chart("concurrent; out x to B; out y to B; endconcurrent;")),
    seeded(1),
  );
  expect(log.filter(({ agent }) => agent === "A").map(({ signal }) => signal)).toEqual(["y", "x"]);
  expect((await implement(chart("out x to B; out y to B;"))).reason).toMatch(/has to overtake/);
});

test("a dead end is a way to have nothing left to do", async () => {
  const text =
    "agent A, B, C\nnode S {\n}\nnode Dead {\nA -> B: x\n}\nnode Live {\nA -> B: x\nA -> C: y\nB -> C: z\n}\nstart S\nS -> Dead, Live\nend Live";
  expect((await implement(text)).reason).toMatch(
    /B cannot tell the branch 'Live'[^]*B has nothing more to do/,
  );
});

test("an action that would repeat without a pause is refused", async () => {
  await expect(implement("agent A\nnode N { A: do spin }\nstart N\nN -> N")).rejects.toThrow(
    /2:10: error: A would repeat this for ever/,
  );
});
