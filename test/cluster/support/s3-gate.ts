/** A proxy in front of the object store that can hold or refuse writes, to stop a process at an exact point, or enforce an IAM policy. */
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { endpoints } from "../local";
import { allows, needsOf } from "./s3-policy";

const DENIED = "<Code>AccessDenied</Code><Message>Access Denied</Message>";

interface Trap {
  readonly key: RegExp;
  readonly action: "hold" | "refuse";
  readonly sprung: (key: string) => void;
}

export class S3Gate {
  /** Each bucket or `<bucket>/<key>` that a policy did not allow. */
  readonly refused = new Set<string>();
  private policy?: string;
  private trap?: Trap;
  private readonly held: ServerResponse[] = [];
  private readonly target = new URL(endpoints().s3.endpoint);
  private readonly server = createServer({ requestTimeout: 0 }, (incoming, response) => {
    this.serve(incoming, response).catch(() => response.destroy());
  });

  /** Gives the endpoint, which pods can reach. */
  async start(): Promise<string> {
    await once(this.server.listen(0, this.target.hostname), "listening");
    return `http://${this.target.hostname}:${(this.server.address() as AddressInfo).port}`;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  /** Until `open`, no write of a matching key arrives. Resolves with the first such key. */
  close(key: RegExp, action: Trap["action"]): Promise<string> {
    return new Promise((sprung) => (this.trap = { key, action, sprung }));
  }

  /** What was held is dropped. */
  open(): void {
    this.trap = undefined;
    for (const response of this.held.splice(0)) response.destroy();
  }

  /** From now on, refuses what this IAM policy does not allow. */
  enforce(policy: string): void {
    this.policy = policy;
  }

  private denied({ method, url, headers }: IncomingMessage, body = ""): string[] {
    const needs = needsOf(method!, url!, body, headers["x-amz-copy-source"] as string | undefined);
    const places = needs.flatMap(([action, place]) =>
      !this.policy || allows(this.policy, action, place) ? [] : place,
    );
    for (const place of places) this.refused.add(place);
    return places;
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url = "", headers } = incoming;
    const key = url.split("?")[0]!;
    if (method === "PUT" && this.trap?.key.test(key)) {
      this.trap.sprung(key);
      incoming.resume();
      if (this.trap.action === "hold") this.held.push(response);
      else response.writeHead(403).end(`<Error>${DENIED}</Error>`);
      return;
    }
    const deletions = /[?&]delete\b/.test(url) ? await text(incoming) : undefined;
    const denied = this.denied(incoming, deletions);
    if (denied.length > 0 && deletions === undefined) {
      incoming.resume();
      response.writeHead(403).end(`<Error>${DENIED}</Error>`);
      return;
    }
    // A request to delete several keys succeeds, and lists those that it may not.
    const errors = denied.map((place) => `<Error><Key>${place.replace(/.*?\//, "")}</Key>${DENIED}</Error>`).join("");
    // The Host header is part of the signature, so it is passed on unchanged.
    const outgoing = request(
      { host: this.target.hostname, port: this.target.port, method, path: url, headers },
      (answer) =>
        errors
          ? answer.resume().on("end", () => response.end(`<DeleteResult>${errors}</DeleteResult>`))
          : answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    ).on("error", () => response.destroy());
    if (deletions === undefined) incoming.on("error", () => outgoing.destroy()).pipe(outgoing);
    else outgoing.end(deletions);
  }
}
