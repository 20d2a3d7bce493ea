/** Asks an engine's own configuration code many questions in one JVM. It opens no connection, so it needs no cluster. */
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { promisify } from "node:util";
import { flinkHome, type FlinkVersion, java11Home, pipelineJars } from "../../../tools/engines";

export interface Question {
  readonly ask: string;
  readonly options: Readonly<Record<string, string>>;
}

export const SEED = 20_240;

export const JAVA = join(java11Home(), "bin", "java");

interface Answer {
  readonly refused?: string;
}

async function ask(
  probe: string,
  flink: FlinkVersion,
  jars: RegExp,
  questions: readonly Question[],
): Promise<Answer[]> {
  const folder = mkdtempSync(join(tmpdir(), "configuration-"));
  const [input, output] = [join(folder, "questions.json"), join(folder, "answers.json")];
  try {
    writeFileSync(input, JSON.stringify(questions));
    const wanted = pipelineJars(flink).filter((jar) => jars.test(basename(jar)));
    const classPath = [join(flinkHome(flink), "lib", "*"), ...wanted].join(delimiter);
    const args = ["-XX:TieredStopAtLevel=1", "-cp", classPath, join(__dirname, probe), input, output];
    await promisify(execFile)(JAVA, args, { env: {} });
    return JSON.parse(readFileSync(output, "utf8")) as Answer[];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `ask` is `taskmanager`, `jobmanager`, `kafka`, or the type to read the option `value` as. */
export function askFlink(flink: FlinkVersion, questions: readonly Question[]): Promise<Answer[]> {
  return ask("ConfigurationProbe.java", flink, /kafka/, questions);
}

/** `ask` is a property of the write client. */
export function askHudi(flink: FlinkVersion, questions: readonly Question[]): Promise<Answer[]> {
  return ask("HudiProbe.java", flink, /^(hudi|hadoop-client|commons-logging)/, questions);
}
