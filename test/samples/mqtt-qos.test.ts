// The MQTT sample, between real Mosquitto clients and a real broker, with a tap on each of its two connections.
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "@jest/globals";
import { transformSync } from "esbuild";
import mqtt from "mqtt-packet";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { convert } from "../../src/index.js";
import { ROOT, sample, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";

const HOST = "127.0.0.1";
const LINES = Array.from({ length: 1000 }, (_, k) => `message ${k}\n`).join("");
const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` };

const running = new Set();
const servers = [];

/** `said(pattern)` waits for the next line that matches, on either output, and fails if the program ends first. */
function start(program, ...args) {
  const child = spawn(program, args.map(String), { env });
  const ended = once(child, "close").then(([status]) => status);
  const outputs = { stdout: "", stderr: "" };
  const lines = [];
  let look = () => undefined;
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      const rest = outputs[name].slice(outputs[name].lastIndexOf("\n") + 1);
      outputs[name] += text;
      lines.push(...(rest + text).split("\n").slice(0, -1));
      look();
    });
  }
  child.stdin.on("error", () => undefined);

  const said = (pattern) =>
    new Promise((resolve, reject) => {
      look = () => {
        while (lines.length > 0) {
          const line = lines.shift();
          if (!pattern.test(line)) continue;
          look = () => undefined;
          return resolve(line);
        }
      };
      look();
      ended.then(() => reject(new Error(`${program} ended before it said ${pattern}:\n${outputs.stderr}`)));
    });
  const stop = () => (child.kill("SIGKILL"), ended);
  const started = { stdin: child.stdin, outputs, ended, said, stop };
  running.add(started);
  return started;
}

async function listen(serve) {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, serve).listen(0, HOST);
  await once(server, "listening");
  servers.push(server);
  return server;
}

/** Another program may take a free port before the broker does. */
async function startBroker(folder, attempts = 5) {
  const probe = await listen(() => undefined);
  const { port } = probe.address();
  await once(probe.close(), "close");

  const settings = [`listener ${port} ${HOST}`, `user ${userInfo().username}`, "set_tcp_nodelay true"];
  const access = ["allow_anonymous true", `password_file ${join(folder, "passwords")}`];
  const logging = ["log_dest stderr", "log_type information", "log_type error", "log_type subscribe"];
  const file = join(folder, "mosquitto.conf");
  writeFileSync(file, [...settings, ...access, ...logging, "max_queued_messages 0", ""].join("\n"));

  const broker = start("mosquitto", "-c", file);
  return broker.said(/ running$/).then(
    () => ({ ...broker, port }),
    (error) => (attempts > 1 ? startBroker(folder, attempts - 1) : Promise.reject(error)),
  );
}

describeWith(["mosquitto", "mosquitto-clients"], "the MQTT sample", () => {
  let folder, converter, port, broker;
  /** The packets of both connections, in the order in which the taps passed them on. */
  let recording;
  /** Decides when a packet passes. */
  let gate;

  /** Relays each connection to the port that `target` gives, packet by packet. */
  async function tap(target, there, back) {
    const relay = (from, to, way) => {
      const parser = mqtt.parser().on("packet", (packet) =>
        gate({ ...packet, way }, () => {
          recording.push({ ...packet, way });
          to.write(mqtt.generate(packet));
        }),
      );
      from.on("data", (bytes) => parser.parse(bytes));
      from.on("end", () => to.end()).on("error", () => to.destroy());
    };
    const server = await listen((near) => {
      const far = connect({ host: HOST, port: target(), allowHalfOpen: true, noDelay: true });
      relay(near, far, there);
      relay(far, near, back);
    });
    return server.address().port;
  }

  const recorded = (way, cmd) => recording.filter((packet) => packet.way === way && packet.cmd === cmd);
  const client = (program, at, ...args) => start(program, "-h", HOST, "-p", at, ...args);
  const publisher = (...args) => client("mosquitto_pub", port, "-t", "news", ...args);
  const outcome = () => converter.said(/./);

  async function subscriber(count, ...args) {
    const started = client("mosquitto_sub", broker.port, "-t", "news", "-q", 1, "-C", count, ...args);
    await broker.said(/ 1 news$/);
    return started;
  }

  beforeAll(async () => {
    const text = (name) => sample(`mqtt-qos/${name}`);
    const views = ["Publisher", "Broker"].map((agent) => ({
      agent,
      content: text(`${agent.toLowerCase()}.hmsc`),
    }));
    const { code, warnings } = await convert(views, { glue: text("glue.hmsc"), targets: ["ts"] });
    expect(warnings).toEqual([]);

    const built = code
      .filter(({ name }) => name.startsWith("mqtt_qos"))
      .map((file) => [
        `generated/ts/build/${file.name.replace(/ts$/, "js")}`,
        transformSync(file.text, { loader: "ts" }).code,
      ]);
    folder = scratch({
      ...Object.fromEntries(built),
      "package.json": '{ "type": "module" }',
      "codec.js": text("codec.js"),
      "main.js": text("main.js"),
    });
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
    succeed(folder, ["mosquitto_passwd", "-b", "-c", "passwords", "ada", "secret"]);

    const brokerTap = await tap(() => broker.port, "to the broker", "from the broker");
    converter = start(process.execPath, join(folder, "main.js"), 0, brokerTap);
    converter.port = Number((await converter.said(/^listening/)).match(/\d+/)[0]);
    port = await tap(() => converter.port, "from the publisher", "to the publisher");
  });

  beforeEach(async () => {
    recording = [];
    gate = (_, pass) => pass();
    broker = await startBroker(folder);
  });

  const stopAll = (but?) =>
    Promise.all([...running].map((each) => each !== but && running.delete(each) && each.stop()));
  afterEach(() => stopAll(converter));
  afterAll(async () => {
    await stopAll();
    await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  });

  test("1,000 messages at QoS 2 arrive in order, at QoS 1, and none is acknowledged before the broker has it", async () => {
    // The first acknowledgements are held back, which only a converter that overlaps gets past.
    const held = [];
    gate = ({ cmd }, pass) => {
      if (cmd === "puback" && recorded("from the broker", "puback").length === 0) held.push(pass);
      else pass();
      if (held.length === 20) held.splice(0).forEach((release) => release());
    };
    const reader = await subscriber(1000);
    const writer = publisher("-q", 2, "-l");
    writer.stdin.end(LINES);

    expect(await outcome()).toBe("a connection has ended cleanly");
    expect([await writer.ended, await reader.ended]).toEqual([0, 0]);
    expect(reader.outputs.stdout).toBe(LINES);

    const tally = {};
    const acknowledged = new Set();
    for (const { way, cmd, qos, messageId } of recording) {
      const name = `${way}: ${cmd}${cmd === "publish" ? ` at QoS ${qos}` : ""}`;
      tally[name] = (tally[name] ?? 0) + 1;
      if (cmd === "puback") acknowledged.add(messageId);
      if (cmd === "pubrec") expect(acknowledged.delete(messageId)).toBe(true);
    }
    expect(tally).toEqual({
      "from the publisher: connect": 1,
      "to the broker: connect": 1,
      "from the broker: connack": 1,
      "to the publisher: connack": 1,
      "from the publisher: publish at QoS 2": 1000,
      "to the broker: publish at QoS 1": 1000,
      "from the broker: puback": 1000,
      "to the publisher: pubrec": 1000,
      "from the publisher: pubrel": 1000,
      "to the publisher: pubcomp": 1000,
      "from the publisher: disconnect": 1,
      "to the broker: disconnect": 1,
    });
  });

  test("the client's name, credentials, will and flags reach the broker, with a payload of the greatest size", async () => {
    const payload = "x".repeat(65_535);
    const session = ["-i", "größe", "-c", "-k", 45, "-u", "ada", "-P", "secret", "-V", "mqttv31"];
    const will = ["--will-topic", "gone", "--will-payload", "bye", "--will-qos", 2, "--will-retain"];
    const writer = publisher("-q", 2, "-r", "-s", ...session, ...will);
    writer.stdin.end(payload);
    expect([await outcome(), await writer.ended]).toEqual(["a connection has ended cleanly", 0]);

    const [sent] = recorded("from the publisher", "connect");
    expect(sent).toMatchObject({ clientId: "größe", clean: false, keepalive: 45, username: "ada" });
    expect(recorded("to the broker", "connect")).toEqual([
      { ...sent, way: "to the broker", will: { ...sent.will, qos: 1 } },
    ]);

    const latecomer = await subscriber(1);
    await latecomer.ended;
    expect(latecomer.outputs.stdout).toBe(`${payload}\n`);
  });

  test("a refusal reaches the publisher", async () => {
    const writer = publisher("-q", 2, "-m", "hello", "-u", "ada", "-P", "wrong");
    await Promise.all([outcome(), writer.ended]);
    expect(writer.outputs.stderr).toContain("not authorised");
    expect(recorded("to the publisher", "connack")).toMatchObject([{ returnCode: 5 }]);
  });

  test("pings pass, and a publisher that vanishes leaves its will", async () => {
    const reader = await subscriber(1);
    const socket = connect({ host: HOST, port });
    const hello = { cmd: "connect", clientId: "a", will: { topic: "news", payload: "bye" } };
    for (const packet of [hello, { cmd: "pingreq" }]) {
      socket.write(mqtt.generate(packet));
      await once(socket, "data");
    }
    expect(recorded("to the publisher", "pingresp")).toHaveLength(1);

    socket.end();
    expect(await outcome()).toMatch(/^closed: Publisher has closed where it may not stop/);
    await reader.ended;
    expect(reader.outputs.stdout).toBe("bye\n");
  });

  test.each([
    [["-q", 1, "-m", "hello"], "the publisher's view is of QoS 2, and this PUBLISH has QoS 1"],
    [["-q", 2, "-m", "hello", "-V", 5], "the views are of MQTT 3.1.1, and this is MQTT 5"],
    [
      ["-q", 2, "-m", "x".repeat(65_536)],
      "field 'payload' of 'publish' (bytes 65535) cannot hold 65536 bytes",
    ],
  ])("what the views do not allow is named: %#", async (args, reason) => {
    client("mosquitto_pub", converter.port, "-t", "news", ...args);
    expect(await outcome()).toContain(`malformed: Publisher sent a malformed frame: ${reason}`);
    expect(recorded("to the broker", "publish")).toEqual([]);
  });

  // This comes last, since the publisher then tries again.
  test("a broker that is stopped halfway is a clear error, and nothing more is acknowledged", async () => {
    gate = ({ way, cmd, messageId }, pass) => {
      if (way === "to the broker" && cmd === "publish" && messageId >= 500) broker.stop();
      else pass();
    };
    publisher("-q", 2, "-l").stdin.end(LINES);

    expect(await outcome()).toMatch(
      /^closed: Broker( has closed|'s transport failed).*; expected .*'puback'/,
    );
    const acknowledged = recorded("to the publisher", "pubrec").length;
    expect(acknowledged).toBeGreaterThan(470);
    expect(acknowledged).toBeLessThanOrEqual(recorded("from the broker", "puback").length);
  });
});
