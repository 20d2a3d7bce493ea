/** Stands in for the scheduler and the kubelet: gives each pod in the cluster a worker. */
import { setTimeout as sleep } from "node:timers/promises";
import { api, watch } from "../api";
import { messageOf } from "../../../jvm/support/wait";
import { Images } from "./images";
import type { Pod } from "./pod";
import { PodWorker } from "./worker";

/** What a kubelet still allows the containers of a pod that was deleted by force. */
const MINIMUM_GRACE_SECONDS = 2;

export class PodRunner {
  readonly images = new Images();
  /** By uid, for as long as the API server has the pod. */
  private readonly workers = new Map<string, PodWorker>();

  /** Runs until the process ends. */
  async run(): Promise<never> {
    for (;;) {
      await this.follow().catch((error) => console.error(`[cluster] pod runner: ${messageOf(error)}`));
      await sleep(500);
    }
  }

  worker(namespace: string, name: string): PodWorker {
    const found = [...this.workers.values()].find(
      ({ pod }) => pod.metadata.namespace === namespace && pod.metadata.name === name,
    );
    if (!found) throw new Error(`There is no pod ${namespace}/${name}.`);
    return found;
  }

  private async follow(): Promise<void> {
    const list = await api<{ metadata: { resourceVersion: string }; items: Pod[] }>("GET", "/api/v1/pods");
    for (const uid of this.workers.keys()) {
      if (!list.items.some((pod) => pod.metadata.uid === uid)) this.forget(uid);
    }
    for (const pod of list.items) this.see(pod);

    for await (const { type, object } of watch<Pod>("/api/v1/pods", list.metadata.resourceVersion)) {
      if (type === "ERROR") return;
      if (type === "DELETED") this.forget(object.metadata.uid);
      else this.see(object);
    }
  }

  private see(pod: Pod): void {
    const { uid, name, deletionGracePeriodSeconds } = pod.metadata;
    let worker = this.workers.get(uid);
    if (!worker) {
      worker = new PodWorker(pod, this.images);
      this.workers.set(uid, worker);
      worker.run().catch((error) => console.error(`[cluster] pod ${name}: ${messageOf(error)}`));
    }
    if (deletionGracePeriodSeconds !== undefined) {
      worker.terminate(Math.max(deletionGracePeriodSeconds, MINIMUM_GRACE_SECONDS));
    }
  }

  private forget(uid: string): void {
    this.workers.get(uid)?.terminate(MINIMUM_GRACE_SECONDS);
    this.workers.delete(uid);
  }
}
