/** The Kubernetes API as its administrator. The official client is an ES module, which jest cannot load here. */
import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request } from "node:https";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { API_SERVER, caPath } from "./layout";

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function api<T>(method: string, path: string, body?: unknown, contentType?: string): Promise<T> {
  return JSON.parse(await text(await send(method, path, body, contentType))) as T;
}

export async function unlessMissing<T>(call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
}

/** Ends when the server closes the watch. */
export async function* watch<T>(path: string, resourceVersion: string): AsyncGenerator<{ type: string; object: T }> {
  const response = await send("GET", `${path}?watch=true&resourceVersion=${resourceVersion}`);
  for await (const line of createInterface({ input: response })) yield JSON.parse(line) as { type: string; object: T };
}

async function send(method: string, path: string, body?: unknown, contentType = "application/json") {
  const { host, port, adminToken } = API_SERVER;
  const payload = body === undefined ? "" : JSON.stringify(body);
  const headers = {
    authorization: `Bearer ${adminToken}`,
    "content-type": contentType,
    "content-length": Buffer.byteLength(payload),
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const ca = readFileSync(caPath("kubernetes"));
    request({ host, port, method, path, headers, ca }, resolve).on("error", reject).end(payload);
  });
  const status = response.statusCode ?? 0;
  if (status >= 300) throw new ApiError(status, `${method} ${path}: ${status} ${await text(response)}`);
  return response;
}
