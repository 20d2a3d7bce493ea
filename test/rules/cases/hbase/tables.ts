import { create, reading, source, writing } from "../../../support/connector-sql";
import { flush, HBASE, script } from "../../builders/databases";

const FAMILY = { columns: "rowkey STRING, f ROW<q STRING>" };
const hbase = (options) => script(writing({ ...HBASE, ...options }, { ...FAMILY, query: "SELECT v, ROW(v) FROM s" }));
const lookup = (options, on = "s.v = t.rowkey", hint = "") =>
  script(
    `${source({}, { columns: "v STRING, p AS PROCTIME()" })}${create("t", { ...HBASE, ...options }, FAMILY)}
     SELECT ${hint} s.v FROM s JOIN t FOR SYSTEM_TIME AS OF s.p ON ${on}`,
  );
const ASYNC = { "lookup.async": true };
const KERBEROS = {
  "properties.hbase.security.authentication": "kerberos",
  "properties.hbase.security.authorization": true,
  "properties.hbase.rpc.protection": "privacy",
  "properties.zookeeper.znode.parent": "/hbase",
};

export const CASES = {
  "hbase/lookup": {
    broken: [
      lookup({}),
      lookup({ ...ASYNC, connector: "hbase-1.4" }),
      lookup(ASYNC, "s.v = t.f.q"),
      lookup(ASYNC, undefined, "/*+ LOOKUP('table' = 't', 'async' = 'false') */"),
    ],
    held: [lookup(ASYNC), lookup(ASYNC, "t.rowkey = UPPER(s.v) AND t.f.q <> ''"), script(reading(HBASE, FAMILY))],
  },
  "hbase/buffered": {
    broken: [hbase(flush(1)), hbase({ ...flush(0, 0), "sink.buffer-flush.max-size": 0 })],
    held: [hbase({}), hbase(flush(2)), hbase({ ...flush(0, "1s"), "sink.buffer-flush.max-size": 0 })],
  },
  "hbase/security": {
    broken: [
      ...Object.keys(KERBEROS)
        .slice(1)
        .map((key) => hbase({ ...KERBEROS, [key]: undefined })),
      hbase({ ...KERBEROS, "properties.hbase.security.authorization": false }),
      hbase({ "properties.hbase.regionserver.kerberos.principal": "hbase/_HOST@ACME" }),
    ],
    held: [
      hbase(KERBEROS),
      hbase({ ...KERBEROS, "properties.zookeeper.znode.parent": undefined, "zookeeper.znode.parent": "/hbase1" }),
      hbase({ "properties.hbase.security.authentication": "simple" }),
      hbase({}),
    ],
  },
};
