/** Runs the cluster tests, or any other command, beside a local cluster. */
import { join } from "node:path";
import { joinCluster, keepCluster, stopKeptCluster, withCluster } from "./local/launch";
import { exitWith, jest } from "../jvm/support/sandbox";

const USAGE = `Usage: tsx test/cluster/run.ts [--join] [jest arguments]
       tsx test/cluster/run.ts [--join] --exec <command> [arguments]
       tsx test/cluster/run.ts --keep | --stop

Installs the engines, starts a cluster, runs jest or the command, and stops the cluster.
  --keep  Start a cluster and leave it running, until Ctrl-C or --stop
  --join  Use that cluster

FLINK_HUDI_PAIR      1.17 (Hudi 0.14; the default) or 1.20 (Hudi 1.2)
FLINK_HUDI_JARS      A folder of jars to serve in place of downloaded ones
FLINK_HUDI_OPERATOR  A folder with the lib and crds of an operator to run in place of 1.7.0
FLINK_HUDI_CACHE     Where engines and logs go; ~/.cache/pulumi-flink-hudi by default`;

function command(args: string[]): string[] {
  if (args[0] !== "--exec") return jest(join(__dirname, "jest.config.js"), args);
  if (args.length === 1) throw new Error(USAGE);
  return args.slice(1);
}

async function main(args: string[]): Promise<number> {
  switch (args[0]) {
    case "--help":
      console.log(USAGE);
      return 0;
    case "--keep":
      return keepCluster();
    case "--stop":
      await stopKeptCluster();
      return 0;
    case "--join":
      return joinCluster(command(args.slice(1)));
    default:
      return withCluster(command(args));
  }
}

exitWith(main(process.argv.slice(2)));
