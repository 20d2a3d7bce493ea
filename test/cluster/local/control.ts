/** Lets a test, in its own process, ask for what only the process that started the cluster can do. */
import { once } from "node:events";
import { createServer, type IncomingMessage, request } from "node:http";
import { json, text } from "node:stream/consumers";
import { CONTROL, runFolder } from "./layout";
import type { DerivedImage } from "./pods/images";
import type { Service } from "./services";
import { messageOf } from "../../jvm/support/wait";

export interface Operations {
  killContainer(target: { namespace: string; pod: string; container?: string; signal: NodeJS.Signals }): unknown;
  registerImage(image: DerivedImage & { name: string }): unknown;
  startService(service: { name: Service }): unknown;
}

export async function serveControl(operations: Operations): Promise<void> {
  const server = createServer((incoming, response) => {
    json(incoming)
      .then((argument) => operations[incoming.url?.slice(1) as keyof Operations](argument as never))
      .then(
        () => response.end(),
        (error) => response.writeHead(500).end(messageOf(error)),
      );
  });
  await once(server.listen(CONTROL.port, CONTROL.host), "listening");
}

export async function control<Name extends keyof Operations>(name: Name, argument: Parameters<Operations[Name]>[0]) {
  await post(CONTROL, `/${name}`, JSON.stringify(argument));
}

/** Gives the response's body, or throws it. */
export async function post(address: { host: string; port: number }, path: string, body: string): Promise<string> {
  runFolder(); // Outside the cluster's namespace, the port would be some other program's.
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ ...address, path, method: "POST", agent: false }, resolve)
      .on("error", reject)
      .end(body);
  });
  const content = await text(response);
  if (response.statusCode !== 200) throw new Error(content);
  return content;
}
