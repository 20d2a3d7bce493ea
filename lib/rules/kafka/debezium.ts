import { formatOf } from "../../model/kafka/source";
import type { Rule } from "../engine/rule";
import { list } from "../support/wording";

export const DEBEZIUM_RULES: readonly Rule[] = [
  {
    id: "kafka/null-as-default",
    level: "warn",
    summary: "Debezium's JSON has NULL where the database has it.",
    reason: "Kafka Connect's JSON converter writes a column's default value in place of NULL, and no reader can tell.",
    fix: "Set `value.converter.replace.null.with.default` to false in the connector.",
    source(source) {
      const { defaultedColumns = [] } = source.facts;
      return (
        formatOf(source) === "debezium-json" &&
        defaultedColumns.length > 0 && {
          message: `Kafka Connect's JSON converter writes the default value in place of each NULL in ${list(defaultedColumns)}, unless it is told not to.`,
          fix: "Set value.converter.replace.null.with.default to false in the connector. Then say so, with keepsNulls on a HudiDatabase, or by removing the fact defaultedColumns.",
        }
      );
    },
  },
];
