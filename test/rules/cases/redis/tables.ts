import { redis } from "../../builders/databases";

export const CASES = {
  "redis/options": {
    broken: [
      redis({ host: undefined }),
      redis({ port: undefined }),
      redis({ "key-ttl-mode": "expire-msec" }),
      redis({ "key-ttl-mode": "expire-msec", "key-ttl": "60s" }),
      redis({ "key-ttl-mode": "expire", "key-ttl": 60 }),
    ],
    held: [
      redis({ "key-ttl-mode": "no-ttl", port: "${port}" }),
      redis({ "key-ttl-mode": "expire-msec", "key-ttl": 60_000 }),
      redis({ host: undefined, port: undefined, "cluster-nodes": "a:6379,b:6379" }),
    ],
  },
  "redis/batch": {
    broken: [redis({ "sink.batch.max-size": 30_001 })],
    held: [redis({ "sink.batch.max-size": 30_000 }), redis({ "sink.batch.max-size": -1 })],
  },
};
