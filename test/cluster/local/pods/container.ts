/** One run of one container, under bubblewrap, in its pod's network namespace. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import type { Container } from "kubernetes-types/core/v1";
import { condaProgram } from "../../../../tools/engines";
import { containerLogPath } from "../layout";
import { type PodNetwork, resolverConfig } from "../network";
import { systemPath } from "../../../jvm/support/processes";
import { invocation } from "./environment";
import type { Image } from "./images";
import { CannotStart, type Pod } from "./pod";

export interface Sandbox {
  readonly pod: Pod;
  readonly network: PodNetwork;
  /** Holds `volumes/<name>`, and each container's own files. */
  readonly folder: string;
}

export interface RunningContainer {
  readonly ended: Promise<{ exitCode: number; message?: string }>;
  /** Signals the container's first process, which is PID 1 to itself. */
  kill(signal: NodeJS.Signals): void;
}

interface Mount {
  readonly source: string;
  readonly target: string;
  readonly writable: boolean;
}

export async function startContainer(sandbox: Sandbox, container: Container, image: Image): Promise<RunningContainer> {
  const { pod, network } = sandbox;
  const user = userOf(pod, container, image);
  const { argv, env } = await invocation(pod, network.address, container, image);
  const hostname = pod.spec.hostname ?? pod.metadata.name.slice(0, 63).replace(/[-.]+$/, "");
  const folder = join(sandbox.folder, "containers", container.name);
  const mounts = [...ownFiles(sandbox, container, folder, hostname), ...volumeMounts(sandbox, container)];
  const options = [
    ...["--unshare-user", "--unshare-pid", "--unshare-ipc", "--unshare-uts", "--as-pid-1", "--die-with-parent"],
    ...["--cap-drop", "ALL", "--uid", String(user.uid), "--gid", String(user.gid), "--hostname", hostname],
    ...fileSystem(container, image, mounts, user.uid),
    ...["--chdir", container.workingDir ?? image.workingDir, "--clearenv"],
    ...Object.entries({ HOSTNAME: hostname, HOME: user.home, ...env }).flatMap((entry) => ["--setenv", ...entry]),
  ];

  const log = containerLogPath(pod.metadata.namespace, pod.metadata.name, container.name);
  mkdirSync(dirname(log), { recursive: true });
  const output = openSync(log, "a");
  const bubblewrap = [condaProgram("bwrap"), "--args", "3", "--info-fd", "4", "--", ...argv];
  const child = spawn("nsenter", [`--net=${network.namespaceFile}`, ...bubblewrap], {
    env: { PATH: systemPath() },
    stdio: ["ignore", output, output, "pipe", "pipe"],
    detached: true,
  });
  closeSync(output);
  const exit = once(child, "exit") as Promise<[number | null, NodeJS.Signals]>;
  (child.stdio[3] as Writable).end(options.map((option) => `${option}\0`).join(""));
  const pid = Number(/"child-pid": (\d+)/.exec(await text(child.stdio[4] as Readable))?.[1]);

  return {
    ended: exit.then(([code, signal]) => {
      const exitCode = code ?? 128 + constants.signals[signal];
      const written = readFileSync(join(folder, "termination-log"), "utf8").slice(-4096);
      const useLog = !written && exitCode !== 0 && container.terminationMessagePolicy === "FallbackToLogsOnError";
      return { exitCode, message: (useLog ? readFileSync(log, "utf8").slice(-2048) : written) || undefined };
    }),
    kill(signal) {
      try {
        if (pid && child.exitCode === null && child.signalCode === null) process.kill(pid, signal);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
      }
    },
  };
}

/** The Flink image names no user, so a container that names none runs as root. */
function userOf(pod: Pod, container: Container, { home: own }: Image) {
  const {
    runAsUser: uid = 0,
    runAsGroup,
    runAsNonRoot,
  } = { ...pod.spec.securityContext, ...container.securityContext };
  if (runAsNonRoot && uid === 0) {
    throw new CannotStart("CreateContainerConfigError", "container has runAsNonRoot and image will run as root");
  }
  const home = { 0: "/root", [own.uid]: own.path }[uid] ?? "/";
  return { uid, gid: runAsGroup ?? (uid === own.uid ? uid : 0), home };
}

/** What a container runtime adds. All of it is new on each restart. */
function ownFiles({ pod, network }: Sandbox, container: Container, folder: string, hostname: string): Mount[] {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, "tmp"), { recursive: true });
  const file = (name: string, content: string, target: string, writable = false): Mount => {
    writeFileSync(join(folder, name), content);
    return { source: join(folder, name), target, writable };
  };
  return [
    { source: join(folder, "tmp"), target: "/tmp", writable: !container.securityContext?.readOnlyRootFilesystem },
    file("hosts", `127.0.0.1\tlocalhost\n${network.address}\t${hostname}\n`, "/etc/hosts"),
    file("resolv.conf", resolverConfig(pod.metadata.namespace), "/etc/resolv.conf"),
    file("termination-log", "", container.terminationMessagePath ?? "/dev/termination-log", true),
  ];
}

function volumeMounts({ pod, folder }: Sandbox, container: Container): Mount[] {
  return (container.volumeMounts ?? []).map(({ name, mountPath, subPath = "", readOnly }) => {
    const source = join(folder, "volumes", name, subPath);
    if (!existsSync(source)) mkdirSync(source, { recursive: true });
    const isEmptyDir = pod.spec.volumes?.some((volume) => volume.name === name && volume.emptyDir) ?? false;
    return { source, target: join("/", mountPath, "."), writable: isEmptyDir && !readOnly };
  });
}

/** Everything is mounted writable, outermost first, and sealed last, so that a mount point can be made inside another. */
function fileSystem(container: Container, image: Image, mounts: Mount[], uid: number): string[] {
  const byTarget = [...new Map(mounts.map((mount) => [mount.target, mount])).values()];
  byTarget.sort((a, b) => a.target.length - b.target.length);
  const readOnlyRoot = container.securityContext?.readOnlyRootFilesystem;
  const sealed = [
    ...byTarget.filter((mount) => !mount.writable).map((mount) => mount.target),
    ...(readOnlyRoot || (uid !== 0 && uid !== image.home.uid) ? [image.home.path] : []),
    ...(readOnlyRoot || uid !== 0 ? ["/"] : []),
  ];
  return [
    ...["--proc", "/proc", "--dev", "/dev", "--overlay-src", image.home.source, "--tmp-overlay", image.home.path],
    ...Object.entries(image.files).flatMap(([target, source]) => ["--ro-bind", source, target]),
    ...byTarget.flatMap(({ source, target }) => ["--bind", source, target]),
    ...sealed.flatMap((target) => ["--remount-ro", target]),
  ];
}
