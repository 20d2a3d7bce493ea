import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as Grpc from "@grpc/grpc-js";
import type * as CallbackService from "@pulumi/pulumi/proto/callback_grpc_pb";
import type * as Callback from "@pulumi/pulumi/proto/callback_pb";
import type * as EngineService from "@pulumi/pulumi/proto/engine_grpc_pb";
import type * as Engine from "@pulumi/pulumi/proto/engine_pb";
import type * as Provider from "@pulumi/pulumi/proto/provider_pb";
import type * as MonitorService from "@pulumi/pulumi/proto/resource_grpc_pb";
import type * as Monitor from "@pulumi/pulumi/proto/resource_pb";
import type * as Empty from "google-protobuf/google/protobuf/empty_pb";
import type * as Struct from "google-protobuf/google/protobuf/struct_pb";
import { CommandError } from "../exit";

/** The parts of a project's own Pulumi SDK that the monitor needs. */
export interface Sdk {
  /** The script that Pulumi's language host starts. */
  readonly runner: string;
  readonly grpc: typeof Grpc;
  readonly services: typeof MonitorService & typeof EngineService & typeof CallbackService;
  readonly messages: typeof Monitor & typeof Engine & typeof Callback & typeof Provider & typeof Empty & typeof Struct;
}

/** The folder of the `@pulumi/pulumi` that a program in this folder would load. */
export function findSdk(folder: string): string {
  try {
    return dirname(createRequire(join(folder, "index.js")).resolve("@pulumi/pulumi/package.json"));
  } catch {
    throw new CommandError(`@pulumi/pulumi is not installed for ${folder}. Run npm install there.`);
  }
}

export function loadSdk(root: string): Sdk {
  const load = createRequire(join(root, "index.js"));
  const all = (...modules: string[]): unknown => Object.assign({}, ...modules.map((name): unknown => load(name)));
  const [own, common] = [(name: string): string => `./proto/${name}_pb`, "google-protobuf/google/protobuf"];
  return {
    runner: join(root, "cmd", "run", "index.js"),
    grpc: load("@grpc/grpc-js") as Sdk["grpc"],
    services: all(...["resource_grpc", "engine_grpc", "callback_grpc"].map(own)) as Sdk["services"],
    messages: all(
      ...["resource", "engine", "callback", "provider"].map(own),
      `${common}/empty_pb`,
      `${common}/struct_pb`,
    ) as Sdk["messages"],
  };
}
