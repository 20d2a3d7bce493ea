name: lake-platform
description: What the teams share, with the policy that holds for all of them
runtime: nodejs
main: index.ts
config:
  flinkVersion:
    type: string
    description: '"2.1" or "1.20" (with Hudi 1.2), or "1.17" (with Hudi 0.14)'
    default: "1.20"
  namespace:
    type: string
    description: Where the teams' workloads run
    default: lake
  bucket:
    type: string
    description: Holds the tables and the jobs' state
    default: acme
  bootstrapServers:
    type: string
    description: Kafka brokers, as host:port with commas between them
    default: kafka:9092
