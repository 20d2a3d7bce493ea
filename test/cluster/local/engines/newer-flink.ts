/**
 * Operator 1.7.0 cannot read `flinkVersion: v1_20`, though it can run that Flink. On the 1.20 pair the API server
 * therefore stores `v1_18`, the newest that the operator knows. The image, and so the Flink that runs, is unchanged.
 */
import { suppliedOperator, versionPair } from "../../../../tools/engines";
import { api } from "../api";
import { waitFor } from "../../../jvm/support/wait";

const GROUP = "admissionregistration.k8s.io/v1beta1";
const metadata = { name: "flink-version-for-old-operator" };

export const ADMISSION_POLICY_FLAGS = [
  "--feature-gates=MutatingAdmissionPolicy=true",
  `--runtime-config=${GROUP}=true`,
];

export const isTooNewForOperator = (): boolean => versionPair().flink === "1.20" && !suppliedOperator();

export async function presentNewerFlinkAsKnown(): Promise<void> {
  const rule = {
    apiGroups: ["flink.apache.org"],
    apiVersions: ["*"],
    resources: ["flinkdeployments"],
    operations: ["CREATE", "UPDATE"],
  };
  const expression = '[JSONPatch{op: "replace", path: "/spec/flinkVersion", value: "v1_18"}]';
  await api("POST", `/apis/${GROUP}/mutatingadmissionpolicies`, {
    metadata,
    spec: {
      matchConstraints: { resourceRules: [rule] },
      matchConditions: [{ name: "newer", expression: 'object.?spec.?flinkVersion.orValue("") == "v1_20"' }],
      mutations: [{ patchType: "JSONPatch", jsonPatch: { expression } }],
      reinvocationPolicy: "Never",
    },
  });
  await api("POST", `/apis/${GROUP}/mutatingadmissionpolicybindings`, {
    metadata,
    spec: { policyName: metadata.name },
  });

  const sample = {
    apiVersion: "flink.apache.org/v1beta1",
    kind: "FlinkDeployment",
    metadata,
    spec: { flinkVersion: "v1_20" },
  };
  const dryRun = `/apis/${sample.apiVersion}/namespaces/default/flinkdeployments?dryRun=All`;
  await waitFor(
    "the admission policy to apply",
    async () => (await api<typeof sample>("POST", dryRun, sample)).spec.flinkVersion === "v1_18",
  );
}
