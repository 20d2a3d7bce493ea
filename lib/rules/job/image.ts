import { fetchedSetsOf } from "../../model/workloads/jars";
import type { Rule } from "../engine/rule";
import { mayStream } from "../support/writes";

export const IMAGE_RULES: readonly Rule[] = [
  {
    id: "job/baked-image",
    level: "warn",
    summary: "The image holds the jars, so pods do not download them.",
    reason: "A pod that fetches its jars starts slowly, and not at all while the repository is down.",
    fix: "For production, build the package's runtime/Dockerfile, and set the platform's `image`.",
    platform: ({ bakedJars }) =>
      !bakedJars.includes("flink") && {
        message:
          "Every pod fetches its jars from a Maven repository as it starts, so a failover is slow, and fails while the repository is down.",
        fix: "For production, build an image from this package's runtime/Dockerfile, set it as the platform's image, and leave the platform's maven unset.",
      },
    job(job) {
      const sets = job.platform.bakedJars.includes("flink") ? fetchedSetsOf(job) : [];
      return (
        mayStream(job) &&
        sets.length > 0 && {
          message: `The image lacks the jars for ${sets.join(" and ")}, so every pod fetches them as it starts, and a failover fails while the repository is down.`,
          fix: `Build the image with --build-arg JARS="${[...job.platform.bakedJars, ...sets].join(" ")}", and list the same in the platform's bakedJars.`,
        }
      );
    },
  },
];
