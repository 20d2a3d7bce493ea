/** A container's environment and command line, worked out as a kubelet does it. */
import type { Container, EnvVar } from "kubernetes-types/core/v1";
import { API_SERVER } from "../layout";
import { fieldValue, parseQuantity, resourceValue } from "./downward";
import type { Image } from "./images";
import { CannotStart, type Pod, readEntries, UNSUPPORTED } from "./pod";

type Variables = Map<string, string>;

export interface Invocation {
  readonly argv: string[];
  readonly env: Record<string, string>;
}

export async function invocation(pod: Pod, address: string, container: Container, image: Image): Promise<Invocation> {
  const variables = await declaredVariables(pod, address, container);
  const command = container.command?.map((word) => expand(word, variables));
  const args = container.args?.map((word) => expand(word, variables));
  const env: Record<string, string> = { ...image.env, ...Object.fromEntries(variables) };
  env.JAVA_TOOL_OPTIONS = [...jvmOptions(container), env.JAVA_TOOL_OPTIONS ?? ""].join(" ").trim();
  return { argv: [...(command ?? image.entrypoint), ...(args ?? [])], env };
}

/** `$(NAME)` is replaced if NAME is known and else left alone; `$$` is one `$`. The image's variables are not known. */
export function expand(text: string, variables: Variables): string {
  return text.replace(/\$\$|\$\(([^)]*)\)/g, (match, name?: string) =>
    name === undefined ? "$" : (variables.get(name) ?? match),
  );
}

/** `MaxRAM` stands in for the cgroup from which a JVM sizes its heap. The optimising compiler is off to spare CPU. */
function jvmOptions(container: Container): string[] {
  const limit = container.resources?.limits?.memory;
  return ["-XX:TieredStopAtLevel=1", ...(limit ? [`-XX:MaxRAM=${Math.ceil(parseQuantity(limit))}`] : [])];
}

async function declaredVariables(pod: Pod, address: string, container: Container): Promise<Variables> {
  const variables: Variables = new Map([
    ["KUBERNETES_SERVICE_HOST", API_SERVER.host],
    ["KUBERNETES_SERVICE_PORT", String(API_SERVER.port)],
  ]);
  for (const { prefix = "", configMapRef, secretRef } of container.envFrom ?? []) {
    const entries = await readEntries(
      pod,
      secretRef ? "secret" : "configmap",
      secretRef ?? configMapRef!,
      "environment",
    );
    for (const [key, value] of entries) variables.set(prefix + key, value.toString());
  }
  for (const variable of container.env ?? []) {
    const value = variable.valueFrom
      ? await referencedValue(pod, address, container, variable)
      : expand(variable.value ?? "", variables);
    if (value !== undefined) variables.set(variable.name, value);
  }
  return variables;
}

async function referencedValue(pod: Pod, address: string, container: Container, variable: EnvVar) {
  const { fieldRef, resourceFieldRef, secretKeyRef, configMapKeyRef } = variable.valueFrom ?? {};
  if (fieldRef) return fieldValue(pod, address, fieldRef.fieldPath);
  if (resourceFieldRef) return resourceValue(pod, resourceFieldRef, container);

  const reference = secretKeyRef ?? configMapKeyRef;
  if (!reference) throw new CannotStart(UNSUPPORTED, `the pod runner cannot honour the source of ${variable.name}`);
  const kind = secretKeyRef ? "secret" : "configmap";
  const value = (await readEntries(pod, kind, reference, "environment")).get(reference.key);
  if (!value && !reference.optional) {
    throw new CannotStart(
      "CreateContainerConfigError",
      `couldn't find key ${reference.key} in ${kind} ${reference.name}`,
    );
  }
  return value?.toString();
}
