import { hudiOf } from "../../../lib/model/versions/releases";
import { versionPair } from "../../../tools/engines";
import { s3 } from "../local";
import { failuresOf } from "../support/flink";
import { ids, ticket, whileSending } from "../support/tickets";
import { Recipe } from "./recipe";

const recipe = new Recipe("locks", { tickets: 1 }, "storagelock");
const { step, lake } = recipe;
const topic = recipe.tickets();

if (hudiOf(versionPair()).hasStorageLock) {
  step("the writer and maintenance share a lock in the table's folder", async () => {
    const path = recipe.path("tickets");
    await topic.send(ids(0, 500).map((id) => ticket(id, 1)));
    await recipe.up({ storageLock: true });
    await whileSending(topic, () => recipe.compact("tickets"));

    await topic.arrived(path, { "metadata.enabled": "true" });
    expect(JSON.parse(String(await s3.read(`${path}/.hoodie/.locks/table_lock.json`)))).toHaveProperty("owner");
    expect(await failuresOf(lake, "ingest")).toEqual([]);
  });
} else {
  step("a release with no storage lock is refused", async () => {
    recipe.stack.setConfig({ storageLock: true });
    expect((await recipe.stack.preview()).output).toContain("has no storage lock");
  });
}
