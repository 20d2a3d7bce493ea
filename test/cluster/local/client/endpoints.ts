import { readFileSync } from "node:fs";
import { versionPair } from "../../../../tools/engines";
import { bootstrapServers } from "../../../jvm/support/kafka/client";
import { caPath, kubeconfigPath, logPath, MAVEN, S3 } from "../layout";
import { officialImageName } from "../pods/images";

/** What a program needs to use the cluster. Each address serves pods and tests alike. */
export function endpoints() {
  const { region, accessKeyId, secretAccessKey } = S3;
  return {
    versions: versionPair(),
    image: officialImageName(versionPair().flink),
    /** A file; `KUBECONFIG` names it too. */
    kubeconfig: kubeconfigPath(),
    logs: logPath(),
    bootstrapServers: bootstrapServers(),
    /** Takes path-style requests only. */
    s3: { endpoint: `http://${S3.host}:${S3.port}`, region, accessKeyId, secretAccessKey },
    maven: {
      url: `https://${MAVEN.host}:${MAVEN.port}${MAVEN.path}`,
      username: MAVEN.username,
      password: MAVEN.password,
      /** PEM text. */
      ca: readFileSync(caPath("maven"), "utf8"),
    },
  };
}
