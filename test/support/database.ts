import { readFileSync } from "node:fs";
import { join } from "node:path";
import { HudiDatabase } from "../../lib";
import { declare } from "./pipeline";
import { folderWith } from "./project";

/** What MySQL 8.4, MariaDB 10.11 or PostgreSQL 16 dumped of the schema beside it. */
export const dumpOf = (name) => readFileSync(join(__dirname, "databases", `${name}.dump.sql`), "utf8");

/** The database `shop`, with this dump. */
export function database(dump, { dialect = "mysql", encoding = undefined, platform = {}, ...args } = {}) {
  return new HudiDatabase("shop", {
    platform: declare.platform(platform),
    bootstrapServers: "kafka:9092",
    topicPrefix: "cdc.shop",
    schema: { dialect, file: join(folderWith({ "shop.sql": dump }), "shop.sql"), encoding },
    ...args,
  });
}
