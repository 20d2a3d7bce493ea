/** A container's HTTP and TCP probes. */
import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Container, Probe } from "kubernetes-types/core/v1";

export interface ProbeListener {
  /** The start-up probe has passed, or there is none. */
  started(): void;
  ready(ready: boolean): void;
  /** The start-up or liveness probe has failed, so the container must be stopped. */
  failed(): void;
}

/** Probes one run of a container until `ended` aborts. */
export async function runProbes(container: Container, host: string, ended: AbortSignal, listener: ProbeListener) {
  const { startupProbe, readinessProbe, livenessProbe } = container;
  const follow = (probe: Probe) => verdicts(probe, () => passes(probe, container, host), ended);

  if (startupProbe && !(await follow(startupProbe).next()).value) {
    if (!ended.aborted) listener.failed();
    return;
  }
  listener.started();

  const readiness = async () => {
    if (!readinessProbe) return listener.ready(true);
    for await (const ready of follow(readinessProbe)) listener.ready(ready);
  };
  const liveness = async () => {
    if (!livenessProbe) return;
    for await (const alive of follow(livenessProbe)) if (!alive) return listener.failed();
  };
  await Promise.all([readiness(), liveness()]);
}

/** Yields whenever enough results in a row agree. The API server has filled in each default but the delay's. */
async function* verdicts(probe: Probe, attempt: () => Promise<boolean>, ended: AbortSignal): AsyncGenerator<boolean> {
  let last: boolean | undefined;
  let inARow = 0;
  await sleep((probe.initialDelaySeconds ?? 0) * 1000);
  while (!ended.aborted) {
    const result = await attempt();
    inARow = result === last ? inARow + 1 : 1;
    last = result;
    if (inARow === (result ? probe.successThreshold : probe.failureThreshold) && !ended.aborted) yield result;
    await sleep(probe.periodSeconds! * 1000);
  }
}

async function passes({ httpGet, tcpSocket, timeoutSeconds }: Probe, container: Container, host: string) {
  const wanted = (httpGet ?? tcpSocket)?.port;
  const port = container.ports?.find(({ name }) => name === wanted)?.containerPort ?? Number(wanted);
  const signal = AbortSignal.timeout(timeoutSeconds! * 1000);
  try {
    if (!httpGet) {
      const socket = connect({ host, port, signal });
      await once(socket, "connect");
      socket.destroy();
      return true;
    }
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get({ host, port, path: httpGet.path, signal, agent: false }, resolve).on("error", reject);
    });
    response.destroy();
    return response.statusCode! < 400;
  } catch {
    return false;
  }
}
