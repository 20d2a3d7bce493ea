import { kubernetes } from "../local";
import { messageOf } from "../../jvm/support/wait";
import { troubleIn } from "./flink";

/**
 * For tests that each continue from the one before: once one fails, the rest fail at once and do not wait in vain.
 * The failure shows what went on in the namespace, since a CI machine's logs are gone with it.
 */
export function steps(namespace: string): (name: string, body: () => Promise<void>) => void {
  let failed: string | undefined;
  return (name, body) =>
    test(name, async () => {
      if (failed !== undefined) throw new Error(`Not run, because this failed: ${failed}`);
      failed = name;
      await body().catch(async (error: Error) => {
        const state = await kubernetes.describeNamespace(namespace, 5).catch(messageOf);
        console.error(`${name}\n${state}\n${troubleIn(namespace)}`);
        throw error;
      });
      failed = undefined;
    });
}
