/** The Avro formats, against a small registry. */
import { once } from "node:events";
import { createServer } from "node:http";
import { Lake } from "../support/lake";
import { Session } from "../support/session";

const COLUMNS = { id: "INT NOT NULL", v: "BIGINT NOT NULL", price: "DECIMAL(5, 2)", seen: "TIMESTAMP(6)" };

function long(value) {
  const bytes = [];
  for (let rest = (BigInt(value) << 1n) ^ (BigInt(value) >> 63n); bytes.length === 0 || rest > 0n; rest >>= 7n) {
    bytes.push(Number(rest & 0x7fn) | (rest > 0x7fn ? 0x80 : 0));
  }
  return bytes;
}
const sized = (bytes) => [...long(bytes.length), ...bytes];
const registered = (id, bytes) => ({ value: Buffer.from([0, 0, 0, 0, id, ...bytes]) });

const ROW = {
  type: "record",
  name: "Value",
  fields: [
    { name: "id", type: "long" },
    { name: "extra", type: "string" },
    { name: "v", type: "int" },
    { name: "price", type: { type: "bytes", logicalType: "decimal", precision: 10, scale: 1 } },
    { name: "seen", type: { type: "long", "connect.name": "io.debezium.time.MicroTimestamp" } },
  ],
};
const CHANGE = {
  type: "record",
  name: "Envelope",
  fields: [
    { name: "before", type: ["null", ROW] },
    { name: "after", type: ["null", "Value"] },
    { name: "op", type: "string" },
  ],
};
const written = (id, price = [123]) => [
  ...long(id),
  ...sized([120]),
  ...long(1),
  ...sized(price),
  ...long(1767261600000001),
];
const read = (id) => ({ id, v: 1, price: "12.30", seen: "2026-01-01 10:00:00.000001" });

let session, registry, schemaRegistry;
beforeAll(async () => {
  session = new Session();
  registry = createServer((request, response) => {
    const schema = { "/schemas/ids/1": ROW, "/schemas/ids/2": CHANGE }[request.url];
    response.writeHead(schema ? 200 : 503).end(JSON.stringify({ schema: JSON.stringify(schema) }));
  }).listen(0, "127.0.0.1");
  await once(registry, "listening");
  schemaRegistry = { url: `http://127.0.0.1:${registry.address().port}` };
});
afterAll(() => {
  session.close();
  registry.close();
});

async function decoded(source, messages, columns = COLUMNS) {
  const lake = new Lake(session, {
    sources: { t_in: { columns, badRecords: "skip", ...source } },
    tables: { t: { columns } },
  });
  await lake.send("t_in", messages);
  return (await lake.decoded("t_in")).map(({ kind, row }) => [kind, row]);
}

test("avro-confluent reads by the writer's schema, and skips what does not fit", async () => {
  const bad = [written(2 ** 31), written(2, [0x7f, 0xff]), [...written(3), 0], written(4).slice(0, 3)];
  const messages = [...[written(1), ...bad].map((bytes) => registered(1, bytes)), "{}", registered(1, written(5))];
  expect(await decoded({ format: "avro-confluent", schemaRegistry }, messages)).toEqual([
    ["+I", read(1)],
    ["+I", read(5)],
  ]);
});

test("a registry that is down skips no record", async () => {
  await expect(decoded({ format: "avro-confluent", schemaRegistry }, [registered(9, written(1))])).rejects.toThrow(
    /schema 9 from the schema registry.*HTTP 503/,
  );
});

test("debezium-avro-confluent gives the changes", async () => {
  const op = (letter) => sized([letter.charCodeAt(0)]);
  const messages = [registered(2, [0, 2, ...written(1), ...op("c")]), registered(2, [2, ...written(1), 0, ...op("d")])];
  expect(await decoded({ format: "debezium-avro-confluent", schemaRegistry }, messages)).toEqual([
    ["+I", read(1)],
    ["-D", read(1)],
  ]);
});

test("avro reads by the declared columns", async () => {
  const { id, v, price } = COLUMNS;
  const row = (key, unscaled) => ({ value: Buffer.from([...long(key), ...long(1), 2, ...sized(unscaled)]) });
  expect(await decoded({ format: "avro" }, [row(1, [123]), row(2, [0x7f, 0, 0])], { id, v, price })).toEqual([
    ["+I", { id: 1, v: 1, price: "1.23" }],
  ]);
});
