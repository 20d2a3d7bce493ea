import { ELASTICSEARCH } from "../../model/options/connector-keys";
import { type Key, textOf } from "../../model/options/options";
import { MIB } from "../../model/options/units";
import { isUnknown } from "../../model/arguments/unknown";
import type { Rule, Verdicts } from "../engine/rule";
import { tablesOf, type Use } from "../support/uses";
import { atOption, lacking, nameOf } from "../support/verdicts";

function optionFaults(use: Use): Verdicts {
  const { options } = use.table;
  const stated = (key: Key): string => textOf(options, key)?.trim() ?? "";
  const absent = (what: string, fix: string): Verdicts =>
    lacking(use, `${nameOf(use)} has ${what}, and the job would fail at start.`, fix);
  const bulk = stated(ELASTICSEARCH.bulkBytes);
  const bytes = ELASTICSEARCH.bulkBytes.type.read(bulk);
  return [
    !stated(ELASTICSEARCH.hosts) && absent("no hosts", "Set 'hosts' = 'http://host1:9200;http://host2:9200'."),
    !stated(ELASTICSEARCH.index) && absent("no index", "Set 'index'."),
    stated(ELASTICSEARCH.username) !== "" &&
      !stated(ELASTICSEARCH.password) &&
      absent(
        "a username and no password",
        "Set 'password' to a placeholder that is filled at submission, or remove 'username'.",
      ),
    bulk !== "" &&
      !isUnknown(bulk) &&
      (bytes === undefined || bytes % MIB !== 0) && {
        message: `sink.bulk-flush.max-size of ${nameOf(use)} is ${bulk}, and the connector takes only whole megabytes. The job would fail at start.`,
        fix: "Set it to a whole number of megabytes, such as '2mb'.",
        ...atOption(use, ELASTICSEARCH.bulkBytes),
      },
  ];
}

export const ELASTICSEARCH_RULES: readonly Rule[] = [
  {
    id: "elasticsearch/options",
    level: "error",
    summary:
      "An Elasticsearch table has hosts and an index, a password for its user name, and a bulk size in whole MB.",
    reason: "The connector refuses the table as the job starts.",
    fix: "Set hosts and index, give username a password, and write sink.bulk-flush.max-size in whole megabytes.",
    job: (job) => tablesOf(job, "Elasticsearch").map(optionFaults),
  },
];
