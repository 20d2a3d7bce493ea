name: pipelines
description: One kind of pipeline in each file of recipes/
runtime: nodejs
main: index.ts
config:
  recipe:
    type: string
    description: The name of a file in recipes/, without its ending
    default: ods-to-lake
  flinkVersion:
    type: string
    description: '"2.1" or "1.20" (with Hudi 1.2), or "1.17" (with Hudi 0.14)'
    default: "1.20"
  namespace:
    type: string
    description: Where the workloads run. It also names the database, and starts each topic's name
    default: lake
  bootstrapServers:
    type: string
    description: Kafka brokers, as host:port with commas between them
    default: kafka:9092
