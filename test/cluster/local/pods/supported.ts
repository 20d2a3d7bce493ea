/** The fields that the runner accepts. A pod with any other never starts, so no test passes by ignoring it. */
import type { Probe } from "kubernetes-types/core/v1";
import { allContainers, CannotStart, type Pod, UNSUPPORTED } from "./pod";

const POD = [
  ...["containers", "initContainers", "volumes", "securityContext", "restartPolicy", "terminationGracePeriodSeconds"],
  ...["serviceAccount", "serviceAccountName", "automountServiceAccountToken", "hostname", "dnsPolicy"],
  // The one node suits every pod, and images need no pulling.
  ...["nodeName", "nodeSelector", "affinity", "tolerations", "topologySpreadConstraints", "schedulerName"],
  ...["priority", "priorityClassName", "preemptionPolicy", "imagePullSecrets", "enableServiceLinks"],
];
const PROBES = ["startupProbe", "readinessProbe", "livenessProbe"] as const;
const CONTAINER = [
  ...["name", "image", "imagePullPolicy", "command", "args", "workingDir", "env", "envFrom", "ports", "resources"],
  ...["volumeMounts", "securityContext", "terminationMessagePath", "terminationMessagePolicy"],
  ...PROBES,
];
const PROBE = [
  ...["httpGet", "tcpSocket", "initialDelaySeconds", "periodSeconds", "timeoutSeconds"],
  ...["successThreshold", "failureThreshold"],
];
/** Every container runs with no capabilities and no way to gain any, and owns its volumes. */
const SECURITY = [
  ...["runAsUser", "runAsGroup", "runAsNonRoot", "readOnlyRootFilesystem", "allowPrivilegeEscalation"],
  ...["capabilities", "seccompProfile", "fsGroup", "fsGroupChangePolicy"],
];
const VOLUME = ["name", "configMap", "secret", "emptyDir", "downwardAPI", "projected"];
const MOUNT = ["name", "mountPath", "subPath", "readOnly"];

export function requireSupported(pod: Pod): void {
  const { spec } = pod;
  const problems = [
    ...others("spec", spec, POD),
    ...others("spec.securityContext", spec.securityContext, SECURITY),
    ...(spec.dnsPolicy === "ClusterFirst" ? [] : ["spec.dnsPolicy"]),
    ...(spec.volumes ?? []).flatMap((volume) => others(`volumes[${volume.name}]`, volume, VOLUME)),
    ...allContainers(pod).flatMap((container) => {
      const path = `containers[${container.name}]`;
      return [
        ...others(path, container, CONTAINER),
        ...PROBES.flatMap((probe) => probeProblems(`${path}.${probe}`, container[probe])),
        ...others(`${path}.securityContext`, container.securityContext, SECURITY),
        ...others(`${path}.securityContext.capabilities`, container.securityContext?.capabilities, ["drop"]),
        ...(container.volumeMounts ?? []).flatMap((mount) =>
          others(`${path}.volumeMounts[${mount.name}]`, mount, MOUNT),
        ),
      ];
    }),
  ];
  if (problems.length > 0) throw new CannotStart(UNSUPPORTED, `the pod runner cannot honour ${problems.join(", ")}`);
}

function probeProblems(path: string, probe: Probe | undefined): string[] {
  return [
    ...others(path, probe, PROBE),
    ...others(`${path}.tcpSocket`, probe?.tcpSocket, ["port"]),
    ...others(`${path}.httpGet`, probe?.httpGet, ["port", "path", "scheme"]),
    ...(probe?.httpGet?.scheme === "HTTPS" ? [`${path}.httpGet.scheme`] : []),
  ];
}

function others(path: string, object: object | undefined, known: string[]): string[] {
  return Object.entries(object ?? {})
    .filter(([key, value]) => !known.includes(key) && value !== false)
    .map(([key]) => `${path}.${key}`);
}
