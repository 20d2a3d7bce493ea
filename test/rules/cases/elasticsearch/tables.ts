import { create } from "../../../support/connector-sql";
import { elasticsearch, ELASTICSEARCH, script } from "../../builders/databases";

export const CASES = {
  "elasticsearch/options": {
    broken: [
      elasticsearch({ hosts: undefined }),
      elasticsearch({ index: "" }),
      elasticsearch({ username: "app" }),
      elasticsearch({ username: "app", password: " " }),
      ...["1025kb", "512kb", "1.5mb", "2"].map((size) => elasticsearch({ "sink.bulk-flush.max-size": size })),
    ],
    held: [
      elasticsearch({ username: "app", password: "${password}" }),
      ...["2MB", "1024kb", "0"].map((size) => elasticsearch({ "sink.bulk-flush.max-size": size })),
      elasticsearch({ index: undefined }, { hint: "'index' = 'orders'" }),
      script(
        `${create("base", { ...ELASTICSEARCH, index: undefined })}CREATE TABLE t WITH ('index' = 'orders') LIKE base`,
      ),
    ],
    notEvaluated: [script("CREATE TABLE t WITH ('connector' = 'elasticsearch-7') LIKE h.d.base")],
  },
};
