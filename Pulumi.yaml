name: ticket-ingest
description: Support tickets from Kafka into a Hudi table, compacted by a CronJob
runtime: nodejs
main: examples/ticket-ingest/index.ts
config:
  flinkVersion:
    type: string
    description: '"2.1" or "1.20" (with Hudi 1.2), or "1.17" (with Hudi 0.14)'
    default: "1.20"
  namespace:
    type: string
    description: Where the job and the CronJob run
    default: lake
  createNamespace:
    type: boolean
    description: False when the namespace exists already, for instance to hold the Secrets
    default: true
  stateUri:
    type: string
    description: Where checkpoints and savepoints go
    default: s3a://acme/flink
  warehouseUri:
    type: string
    description: Where the table goes
    default: s3a://acme/warehouse
  bootstrapServers:
    type: string
    description: Kafka brokers, as host:port with commas between them
    default: kafka:9092
  topic:
    type: string
    description: The topic with the tickets, as JSON
    default: ods_ticket
  partitions:
    type: integer
    description: How many partitions the topic has
    default: 4
