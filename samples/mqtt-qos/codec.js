// Between the packets of mqtt-packet and the signals of the two views. It keeps no state.
import { Buffer } from "node:buffer";
import mqtt from "mqtt-packet";

/** The codec for the agent `from`, whose view calls its partner `to`. */
export function mqttCodec(from, to) {
  return {
    decode(bytes) {
      const used = packetLength(bytes);
      if (used === undefined || used > bytes.length) return undefined;
      return { used, message: { from, to, ...signalOf(parse(Buffer.from(bytes.subarray(0, used)))) } };
    },
    encode: (message) => mqtt.generate(packetOf(message)),
  };
}

/** A packet's first byte is followed by the length of the rest, in one to four bytes of seven bits. */
function packetLength(bytes) {
  for (let at = 1, length = 0; at < bytes.length; at++) {
    length += (bytes[at] & 127) << (7 * (at - 1));
    if (bytes[at] < 128) return at + 1 + length;
    if (at === 4) throw new Error("the packet's length is invalid");
  }
  return undefined;
}

/** The parser passes over surplus bytes and replaces invalid UTF-8, which writing the packet again shows. */
function parse(bytes) {
  let packet;
  const parser = mqtt.parser();
  parser.on("packet", (parsed) => (packet = parsed));
  parser.parse(bytes);
  if (packet?.protocolVersion === 5) throw new Error("the views are of MQTT 3.1.1, and this is MQTT 5");
  if (!packet || !mqtt.generate(packet).equals(bytes)) throw new Error("the packet is not well-formed");
  return packet;
}

function signalOf(packet) {
  const { cmd, messageId: id } = packet;
  switch (cmd) {
    case "connect":
      return { signal: cmd, value: connectValue(packet) };
    case "connack": {
      const { returnCode, sessionPresent } = packet;
      if (returnCode !== 0) return { signal: "refusal", value: { returnCode } };
      return { signal: cmd, value: { sessionPresent } };
    }
    case "publish": {
      const { qos, topic, payload, retain, dup } = packet;
      if (qos !== 2) throw new Error(`the publisher's view is of QoS 2, and this PUBLISH has QoS ${qos}`);
      return { signal: cmd, value: { id, topic: Buffer.from(topic), payload, retain, dup } };
    }
    default:
      return { signal: cmd, value: id === undefined ? undefined : { id } };
  }
}

function packetOf({ signal, value }) {
  switch (signal) {
    case "connect":
      return connectPacket(value);
    case "connack":
    case "refusal":
      return { cmd: "connack", returnCode: 0, ...value };
    case "publish": {
      const { id, topic, payload, ...flags } = value;
      return { cmd: signal, messageId: id, topic: text(topic), payload: Buffer.from(payload), ...flags };
    }
    default:
      return { cmd: signal, messageId: value?.id };
  }
}

function connectValue({ protocolVersion, bridgeMode, clientId, clean, keepalive, username, password, will }) {
  if (bridgeMode) throw new Error("the publisher's view is of a client, and this is a bridge");
  return {
    version: protocolVersion,
    clientId: Buffer.from(clientId),
    clean,
    keepalive,
    hasUsername: username !== undefined,
    username: Buffer.from(username ?? ""),
    hasPassword: password !== undefined,
    password: Buffer.from(password ?? ""),
    hasWill: will !== undefined,
    willTopic: Buffer.from(will?.topic ?? ""),
    willPayload: Buffer.from(will?.payload ?? ""),
    willQos: will?.qos ?? 0,
    willRetain: will?.retain ?? false,
  };
}

function connectPacket(value) {
  const { version, clientId, clean, keepalive, willTopic, willPayload, willQos, willRetain } = value;
  const will = {
    topic: text(willTopic),
    payload: Buffer.from(willPayload),
    qos: willQos,
    retain: willRetain,
  };
  return {
    cmd: "connect",
    protocolId: version === 3 ? "MQIsdp" : "MQTT",
    protocolVersion: version,
    clientId: text(clientId),
    clean,
    keepalive,
    ...(value.hasUsername && { username: text(value.username) }),
    ...(value.hasPassword && { password: Buffer.from(value.password) }),
    ...(value.hasWill && { will }),
  };
}

const text = (bytes) => Buffer.from(bytes).toString();
