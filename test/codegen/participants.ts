// Participants built by hand, with awkward names: one asks another over a channel, and the others stand by.
import { compare, literal, NO_PARTS, read } from "../../src/machine/machine.js";
import { scalar, TIME } from "../../src/machine/types.js";

const BYTES = { kind: "bytes", most: 8 };
const REPLY = {
  kind: "record",
  name: "reply",
  fields: [
    { name: "code", type: "u16" },
    { name: "body", type: BYTES },
  ],
};
const POST = "POST /users/{id} | `x` */";
const LONG = "主人 ".repeat(100);

const enumeration = (name, members, isInternal?) => ({
  kind: "enumeration",
  name,
  note: name,
  members,
  isInternal,
});
const state = (name, ...transitions) => ({ name, note: name, kind: "wait", transitions });
const move = (target, conditions, ...actions) => ({ ...conditions, actions, target });
const ask = (hook, ...values) => ({ kind: "ask", hook, values });
const hook = (name, types, type?, needed = false) => ({
  name,
  note: `${name}.`,
  parameters: types.map((type) => ({ name: "value", type })),
  answer: type && { type, fallback: undefined, needed },
});
const machine = (name, parts, states = [state("idle")]) => ({
  ...NO_PARTS,
  name,
  summary: "a participant",
  timeUnit: 1n,
  components: [{ name: "main", note: "Does it all.", states }],
  ...parts,
});

/** The two ends of an arrow. */
const arrow = (from, to, signal, carries) => [0, 1].map(() => ({ from, to, signal, carries }));

/** Decides whether to post, may hold the message back, and handles the reply. */
function client(post, reply) {
  const ways = enumeration("signal", ["none", "*/", "*/", LONG]);
  const sends = enumeration("signal", [POST]);
  const choose = hook("choose", [], { kind: "optional", of: ways }, true);
  const hold = hook("hold", [sends], scalar("bool"));
  const make = hook(`make ${POST}`, [], BYTES);
  const handle = hook("on 200 OK", [REPLY]);
  const body = { name: "body", note: "body", type: BYTES };
  const making = move(1, {}, { kind: "assign", variable: body, value: ask(make) });
  const choosing = {
    kind: "branch",
    selector: ask(choose),
    type: choose.answer.type,
    cases: new Map([[2, making]]),
  };
  const states = [
    { name: "choose", note: "choose", ...choosing },
    state("hold", move(2, { guard: { kind: "not", operand: ask(hold, literal(sends, 0)) } })),
    state("post", move(3, { trigger: { kind: "send", port: post, value: read(body) } })),
    state(
      "wait",
      move(
        0,
        { trigger: { kind: "receive", port: reply } },
        { kind: "call", hook: handle, values: [{ kind: "received" }] },
      ),
    ),
  ];
  const facts = [{ name: "b init", note: "Like a function of a_b.", holds: { kind: "all", operands: [] } }];
  const hooks = [choose, hold, make, handle];
  return machine(
    "a",
    { enumerations: [ways, sends], inputs: [reply], outputs: [post], hooks, variables: [body], facts },
    states,
  );
}

/** Queues what comes, and replies after 5 ns. */
function server(post, reply) {
  const tags = enumeration("tag", [POST, LONG], true);
  const [tagQueue, bodies] = [tags, BYTES].map((type) => ({ name: "inbox", note: "inbox", depth: 2, type }));
  const handle = { ...hook(`on ${POST}`, [BYTES]), advisory: true };
  const [make, count] = [hook(LONG, [], REPLY), hook("count", [], scalar("u8"))];
  const variables = [REPLY, TIME, scalar("u8")].map((type) => ({ name: "held", note: "held", type }));
  const [answer, timer, counted] = variables;
  const taking = move(
    0,
    { guard: { kind: "room", queue: tagQueue }, trigger: { kind: "receive", port: post } },
    { kind: "enqueue", queue: tagQueue, value: literal(tags, 0) },
    { kind: "enqueue", queue: bodies, value: { kind: "received" } },
  );
  const isPost = compare({ kind: "head", queue: tagQueue }, "==", literal(tags, 0));
  const isZero = compare(read(counted), "==", literal(counted.type, 0));
  const handling = move(
    1,
    { guard: { kind: "all", operands: [{ kind: "filled", queue: tagQueue }, isPost] } },
    { kind: "call", hook: handle, values: [{ kind: "head", queue: bodies }] },
    { kind: "dequeue", queue: tagQueue },
    { kind: "dequeue", queue: bodies },
    { kind: "assign", variable: answer, value: ask(make) },
    { kind: "assign", variable: counted, value: ask(count) },
    { kind: "assign", variable: timer, value: { kind: "later", by: 5n } },
  );
  const states = [
    state("handle", handling),
    state("pause", move(2, { guard: isZero, trigger: { kind: "timeout", at: read(timer) } })),
    state("reply", move(0, { trigger: { kind: "send", port: reply, value: read(answer) } })),
  ];
  const components = [
    { name: "inbox", note: "Takes messages.", states: [state("open", taking)] },
    { name: "main", note: "Replies.", states },
  ];
  const parts = { enumerations: [tags], inputs: [post], outputs: [reply], hooks: [handle, make, count] };
  return machine("a_b", { ...parts, variables, queues: [tagQueue, bodies], components });
}

export function participants() {
  const [posted, gotPost] = arrow("a", "a_b", POST, BYTES);
  const [replied, gotReply] = arrow("a_b", "a", "200 OK", REPLY);
  const bystanders = ["A", "Bench", "main", "routes", "class", LONG + 1, LONG + 2];
  const members = [
    client(posted, gotReply),
    server(gotPost, replied),
    ...bystanders.map((name) => machine(name, {})),
  ];
  const whole = Object.keys(NO_PARTS).map((key) => [key, members.flatMap((member) => member[key])]);

  const [choose, , makePost, onReply, onPost, makeReply] = members.flatMap(({ hooks }) => hooks);
  const call = (hook, values, answer?) => ({ kind: "call", note: hook.name, hook, values, answer });
  const carry = (from, to, value) => [
    { kind: "receive", note: `out ${from.signal}`, port: from, value },
    { kind: "send", note: `in ${to.signal}`, port: to, value },
  ];

  // The second time round, no script answers the hooks for data.
  const [body, empty] = [Uint8Array.of(1, 255), new Uint8Array()];
  const [full, blank] = [
    [200, body],
    [0, empty],
  ];
  const steps = {
    a: [
      call(choose, [], 2),
      call(makePost, [], body),
      call(onReply, [full]),
      call(choose, [], 2),
      call(onReply, [blank]),
    ],
    a_b: [call(onPost, [body]), call(makeReply, [], full)],
    there: [body, empty].flatMap((value) => carry(posted, gotPost, value)),
    back: [full, blank].flatMap((value) => carry(replied, gotReply, value)),
  };
  const scripts = Object.entries(steps).map(([party, steps]) => ({ party, steps }));
  return {
    machine: machine("a", Object.fromEntries(whole)),
    members,
    bench: { summary: "Two posts.", scripts, clockPeriod: 4n, patience: 100n },
  };
}
