name: cdc-tables
description: Forty database tables, from Debezium's topics into Hudi, declared by a dump of their schema
runtime: nodejs
main: index.ts
config:
  bootstrapServers:
    type: string
    description: Kafka brokers, as host:port with commas between them
    default: kafka:9092
  bucket:
    type: string
    description: The S3 bucket for the tables and the jobs' state
    default: acme
  schemaFile:
    type: string
    description: What mysqldump --no-data --databases wrote
    default: schema.sql
