name: lake-aws
description: From MSK, through an EKS cluster, to a query in Athena
runtime: nodejs
main: index.ts
config:
  aws:region:
    value: eu-west-1
  eksCluster:
    type: string
    description: The name of the cluster that your kubeconfig points at
    default: lake
  mskCluster:
    type: string
    description: Its ARN
    default: arn:aws:kafka:eu-west-1:111122223333:cluster/events/00000000-0000-0000-0000-000000000000-1
  mskBrokers:
    type: string
    description: Its bootstrap brokers for IAM, with commas between them
    default: b-1.events.example.c1.kafka.eu-west-1.amazonaws.com:9098
  bucket:
    type: string
    description: The name of a new bucket
    default: example-lake
