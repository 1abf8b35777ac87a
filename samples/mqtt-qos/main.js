// The sockets: a connection to the broker, and a generated converter, for each publisher that connects.
import { connect, createServer } from "node:net";
import process from "node:process";
import { mqttCodec } from "./codec.js";
import { MqttQosLink } from "./generated/ts/build/mqtt_qos_link.js";

const [port = 1884, brokerPort = 1883] = process.argv.slice(2).map(Number);
const host = "127.0.0.1";
const codecs = { Publisher: mqttCodec("Publisher", "Broker"), Broker: mqttCodec("Broker", "Client") };

const server = createServer({ noDelay: true }, (publisher) => {
  const broker = connect({ host, port: brokerPort, noDelay: true });
  const link = new MqttQosLink({ streams: { Publisher: publisher, Broker: broker }, codecs });
  link.done.then(
    () => console.log("a connection has ended cleanly"),
    (error) => console.error(`${error.kind}: ${error.message}`),
  );
});

server.listen(port, host, () => console.log(`listening on port ${server.address().port}`));
