import { Recipe, second } from "./recipe";

const recipe = new Recipe("partial-update", { orders: 1, shipments: 1 });
const { step } = recipe;

const TABLE = {
  columns: {
    order_id: "BIGINT NOT NULL",
    event_time: "TIMESTAMP(3) NOT NULL",
    amount: "DECIMAL(10, 2)",
    status: "STRING",
    carrier: "STRING",
  },
  primaryKey: ["order_id"],
  precombineField: "event_time",
  options: { "payload.class": "org.apache.hudi.common.model.PartialUpdateAvroPayload" },
};

const order = (order_id, at, status, amount = 1.5) => ({ order_id, event_time: second(at), amount, status });
const shipment = (order_id, at, carrier_code) => ({ order_id, event_time: second(at), carrier_code });
const rows = new Map();

/** Sends the records, and waits for the rows that they must change. */
async function gives(records, changed) {
  for (const [topic, all] of Object.entries(records)) await recipe.send(topic, all);
  for (const topic of Object.keys(records)) await recipe.consumed(topic);
  for (const [order_id, at, status, carrier, amount = status && 1.5] of changed) {
    rows.set(order_id, { order_id, event_time: second(at), amount, status, carrier });
  }
  await recipe.holds("order_wide", TABLE, [...rows.values()]);
}

step("two streams fill one row, in one commit or in several, and in either order", async () => {
  await recipe.up();
  await gives(
    {
      orders: [order(1, 10, "new"), order(2, 10, "new"), order(4, 10, "new")],
      shipments: [shipment(1, 20, "dhl"), shipment(3, 20, "ups"), shipment(5, 20, "ups")],
    },
    [
      [1, 20, "new", "DHL"],
      [2, 10, "new", null],
      [3, 20, null, "UPS"],
      [4, 10, "new", null],
      [5, 20, null, "UPS"],
    ],
  );
  await gives({ orders: [order(3, 10, "new")], shipments: [shipment(2, 20, "dpd")] }, [
    [2, 20, "new", "DPD"],
    [3, 20, "new", "UPS"],
  ]);
});

step("compaction keeps every column, and later parts merge with the compacted row", async () => {
  await recipe.compact("order_wide");
  await gives({}, []);
  await gives({ orders: [order(5, 10, "new"), order(1, 30, "paid")], shipments: [shipment(4, 20, "gls")] }, [
    [1, 30, "paid", "DHL"],
    [4, 20, "new", "GLS"],
    [5, 20, "new", "UPS"],
  ]);
  await recipe.compact("order_wide");
  await gives({}, []);
});

step("a NULL resets nothing, and a change that is older than another stream's still wins its own columns", async () => {
  await gives({ orders: [order(1, 40, null, 2.5), order(2, 15, "paid")] }, [
    [1, 40, "paid", "DHL", 2.5],
    [2, 20, "paid", "DPD"],
  ]);
});
