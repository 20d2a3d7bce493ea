/** Joins Pulumi's SDK to the monitor, which is in the same process. */
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { handleUnaryCall, ServiceDefinition } from "@grpc/grpc-js";
import type { Sdk } from "./sdk";

/** A gRPC service's methods, each from its request to its response. */
export type Answers = Readonly<Record<string, (request: never) => unknown>>;

export interface Service {
  readonly definition: ServiceDefinition;
  readonly Client: { readonly prototype: object };
  readonly answers: Answers;
}

type Respond = (error: Error | null, response?: unknown) => void;

/** It answers in a later turn of the event loop, as a server would, and fails in the form that gRPC gives errors. */
function method({ grpc }: Sdk, answer: Answers[string]): (request: unknown, respond: Respond) => void {
  return (request, respond) =>
    void Promise.resolve(request as never)
      .then(answer)
      .then(
        (response) => setImmediate(respond, null, response),
        (error: Error) =>
          setImmediate(respond, Object.assign(error, { code: grpc.status.UNKNOWN, details: error.message })),
      );
}

/** Has the project's SDK call the answers directly. Encoding and sending its messages would be most of a render's time. */
export function connectDirectly(sdk: Sdk, services: readonly Service[]): void {
  for (const { Client, answers } of services) {
    for (const [name, answer] of Object.entries(answers))
      Object.assign(Client.prototype, { [name]: method(sdk, answer) });
  }
}

/**
 * Serves the answers on loopback, for any other copy of the SDK that one of the program's packages brings along.
 * Returns the address.
 */
export async function listen(sdk: Sdk, services: readonly Service[]): Promise<string> {
  const server = new sdk.grpc.Server({ "grpc.max_receive_message_length": -1 });
  const handler =
    (answer: Answers[string]): handleUnaryCall<unknown, unknown> =>
    (call, respond) =>
      method(sdk, answer)(call.request, respond);
  for (const { definition, answers } of services) {
    const handlers = Object.entries(answers).map(([name, answer]) => [name, handler(answer)] as const);
    server.addService(definition, Object.fromEntries(handlers));
  }
  // A program is over when Node has nothing left to wait for, so these sockets must not count. gRPC's own would.
  const injector = server.createConnectionInjector(sdk.grpc.ServerCredentials.createInsecure());
  const listener = createServer({ noDelay: true }, (socket) => injector.injectConnection(socket.unref()));
  await once(listener.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${(listener.unref().address() as AddressInfo).port}`;
}
