import { readFileSync } from "node:fs";
import { kubernetes } from "../local";
import { signCertificate } from "../../jvm/support/kafka/certificates";
import { caPath, SECURED_KAFKA } from "../local/layout";
import { placesOf } from "../../jvm/support/leaks";
import { ids } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("secured-kafka", { incoming: 1, relay: 1 });
const { step, lake } = recipe;
const { host, port, username, password } = SECURED_KAFKA;

const TABLE = {
  columns: { id: "BIGINT NOT NULL", status: "STRING", version: "BIGINT NOT NULL" },
  primaryKey: ["id"],
  precombineField: "version",
};
let clientKey;

step("a job reads and writes with SCRAM over mutual TLS, and Avro goes through", async () => {
  const { cert, key } = await signCertificate("kafka", lake);
  clientKey = key.toString().split("\n")[2];
  await kubernetes.createSecret(lake, "kafka-user", { username, password });
  await kubernetes.createSecret(lake, "kafka-ca", { "ca.crt": readFileSync(caPath("kafka")) });
  await kubernetes.createSecret(lake, "kafka-client", { "tls.crt": cert, "tls.key": key });
  const rows = ids(0, 100).map((id) => ({ id, status: "new", version: 1 }));
  await recipe.send("incoming", rows);
  await recipe.up({ bootstrapServers: `${host}:${port}` });

  await recipe.holds("orders", TABLE, rows);
});

step("neither the password nor the key is in a manifest, a log, the job's graph or Pulumi's state", async () => {
  const places = await recipe.stored("ingest");
  expect(placesOf("SCRAM-SHA-512", places).join()).toContain("submittedJobGraph");
  for (const secret of [password, clientKey]) expect(placesOf(secret, places)).toEqual([]);
});
