/** A proxy in front of the object store that can hold or refuse writes, to stop a process at an exact point. */
import { once } from "node:events";
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { endpoints } from "../local";

interface Trap {
  readonly key: RegExp;
  readonly action: "hold" | "refuse";
  readonly sprung: (key: string) => void;
}

export class S3Gate {
  private trap?: Trap;
  private readonly held: ServerResponse[] = [];
  private readonly target = new URL(endpoints().s3.endpoint);
  private readonly server = createServer({ requestTimeout: 0 }, (incoming, response) => this.serve(incoming, response));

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

  private serve(incoming: IncomingMessage, response: ServerResponse): void {
    const { method, url = "", headers } = incoming;
    const key = url.split("?")[0]!;
    if (method === "PUT" && this.trap?.key.test(key)) {
      this.trap.sprung(key);
      incoming.resume();
      if (this.trap.action === "hold") this.held.push(response);
      else response.writeHead(403).end("<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>");
      return;
    }
    // The Host header is part of the signature, so it is passed on unchanged.
    const outgoing = request(
      { host: this.target.hostname, port: this.target.port, method, path: url, headers },
      (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.on("error", () => outgoing.destroy()).pipe(outgoing.on("error", () => response.destroy()));
  }
}
