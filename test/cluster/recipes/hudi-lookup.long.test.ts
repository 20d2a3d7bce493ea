import { setTimeout } from "node:timers/promises";
import { isNewerPair, Recipe } from "./recipe";

const recipe = new Recipe("hudi-lookup", { shops: 1, orders: 1, payments: 1 });
const { step } = recipe;

const SHOPS = {
  columns: { shop_id: "INT NOT NULL", shop: "STRING", version: "BIGINT NOT NULL" },
  primaryKey: ["shop_id"],
  precombineField: "version",
};
const PAID = {
  columns: { order_id: "BIGINT NOT NULL", shop_id: "INT", version: "BIGINT NOT NULL", amount: "INT", shop: "STRING" },
  primaryKey: ["order_id"],
  precombineField: "version",
};

const order = (order_id) => ({ order_id, shop_id: 7, version: 1 });
const payment = (order_id) => ({ order_id, amount: 5 });
const paid = (order_id, shop) => ({ ...order(order_id), amount: 5, shop });

async function name(shop, version) {
  await recipe.send("shops", [{ shop_id: 7, shop, version }]);
  await recipe.holds("shops", SHOPS, [{ shop_id: 7, shop, version }]);
  // For the cache to be loaded again.
  await setTimeout(12_000);
}

if (isNewerPair()) {
  step("a lookup follows the table through compaction, and each side of a join keeps its own TTL", async () => {
    await recipe.up({ paymentTtl: "5 s" });
    await name("Corner", 1);
    await recipe.send("orders", [order(1), order(2)]);
    await recipe.send("payments", [payment(1), payment(3)]);
    await recipe.holds("paid_orders", PAID, [paid(1, "Corner")]);

    await recipe.compact("shops");
    await name("Market", 2);
    await recipe.send("orders", [order(3)]);
    await recipe.consumed("orders");
    await recipe.send("payments", [payment(2)]);
    await recipe.holds("paid_orders", PAID, [paid(1, "Corner"), paid(2, "Market")]);
  });
} else {
  step("the preview refuses it, and names the pair that can", async () => {
    const { exitCode, output } = await recipe.stack.preview();
    expect([exitCode === 0, output]).toEqual([false, expect.stringMatching(/flink: "1\.20", hudi: "1\.2"/)]);
  });
}
