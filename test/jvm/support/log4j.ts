import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** Writes a Log4j 2 configuration that prints to the console, and returns the JVM flag that selects it. */
export function consoleLogging(folder: string, level: "INFO" | "WARN"): string {
  const file = join(folder, "log4j2-console.properties");
  const lines = [
    `rootLogger.level = ${level}`,
    "rootLogger.appenderRef.console.ref = console",
    "appender.console.name = console",
    "appender.console.type = Console",
    "appender.console.layout.type = PatternLayout",
    "appender.console.layout.pattern = %d{HH:mm:ss.SSS} %-5p %c{1} %notEmpty{[%X{resource.name}] }%m%n",
  ];
  writeFileSync(file, lines.join("\n"));
  return `-Dlog4j.configurationFile=${file}`;
}
