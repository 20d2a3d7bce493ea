import { control } from "../control";

export * from "../../../jvm/support/kafka/client";

/** Resolves when the broker serves again. `SIGKILL` makes it a crash. */
export function restartBroker(signal: "SIGTERM" | "SIGKILL" = "SIGTERM"): Promise<void> {
  return control("restartBroker", { signal });
}
