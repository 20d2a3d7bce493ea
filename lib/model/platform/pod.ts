import * as z from "zod";
import { late, matching, object, objectName } from "../arguments/schema";

const NAME = "[A-Za-z0-9]([-\\w.]{0,61}[A-Za-z0-9])?";
const qualifiedKey = matching(
  new RegExp(`^([a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?/)?${NAME}$`),
  'a Kubernetes key, such as "example.com/team"',
);
const labelValue = matching(new RegExp(`^(${NAME})?$`), 'a label value: at most 63 letters, digits and inner "-_."');

export const labels = z.record(qualifiedKey, labelValue);
export const annotations = z.record(qualifiedKey, late(z.string()));

const id = z.int().min(0);
const profile = object({
  type: z.enum(["RuntimeDefault", "Localhost", "Unconfined"]),
  localhostProfile: z.string().optional(),
});

const toleration = object({
  key: qualifiedKey.optional(),
  operator: z.enum(["Equal", "Exists"]).optional(),
  value: labelValue.optional(),
  effect: z.enum(["NoSchedule", "PreferNoSchedule", "NoExecute"]).optional(),
  tolerationSeconds: z.int().optional(),
})
  // The operator's schema lets these through, and then no pod can be made.
  .refine(({ key, operator, value }) => (operator === "Exists" ? !value : key !== undefined), {
    error: 'A toleration needs a key, unless its operator is "Exists". With "Exists", it cannot have a value.',
  })
  .refine(({ effect, tolerationSeconds }) => tolerationSeconds === undefined || effect === "NoExecute", {
    error: 'tolerationSeconds needs the effect "NoExecute".',
  });

export const podSettings = object({
  labels: labels.optional(),
  annotations: annotations.optional(),
  nodeSelector: labels.optional(),
  tolerations: z.array(toleration).optional(),
  priorityClassName: objectName.optional(),
  securityContext: object({
    runAsUser: id.optional(),
    runAsGroup: id.optional(),
    runAsNonRoot: z.boolean().optional(),
    fsGroup: id.optional(),
    fsGroupChangePolicy: z.enum(["OnRootMismatch", "Always"]).optional(),
    supplementalGroups: z.array(id).optional(),
    seccompProfile: profile.optional(),
  }).optional(),
});

export type PodModel = z.infer<typeof podSettings>;

/** Maps are merged by key, and tolerations add up. */
export function mergePods(base: PodModel, own: PodModel): PodModel {
  return {
    labels: { ...base.labels, ...own.labels },
    annotations: { ...base.annotations, ...own.annotations },
    nodeSelector: { ...base.nodeSelector, ...own.nodeSelector },
    tolerations: [...(base.tolerations ?? []), ...(own.tolerations ?? [])],
    priorityClassName: own.priorityClassName ?? base.priorityClassName,
    securityContext: { ...base.securityContext, ...own.securityContext },
  };
}
