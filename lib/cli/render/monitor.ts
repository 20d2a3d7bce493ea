import { promisify } from "node:util";
import type { Callback, CallbackInvokeRequest, CallbackInvokeResponse } from "@pulumi/pulumi/proto/callback_pb";
import type { LogRequest } from "@pulumi/pulumi/proto/engine_pb";
import type * as Rpc from "@pulumi/pulumi/proto/resource_pb";
import type { Struct } from "google-protobuf/google/protobuf/struct_pb";
import { isPlainObject } from "../../util/plain";
import type { Answers, Service } from "./connection";
import type { Project } from "./project";
import type { RenderInputs } from "./inputs";
import type { Sdk } from "./sdk";
import { type Properties, UNKNOWN } from "./wire";

export interface Registered {
  readonly type: string;
  readonly name: string;
  readonly properties: Properties;
}

const SEVERITIES = [undefined, "info", "warning", "error"] as const;

/** With these off, the SDK sends plain values in place of references. */
const UNSUPPORTED_FEATURES = ["outputValues", "resourceReferences"];

/**
 * Stands in for Pulumi's engine, as in the first preview of a stack with no providers: every resource is new, and
 * whatever a provider would return is unknown, unless the inputs give it.
 */
export class Monitor {
  readonly resources: Registered[] = [];
  /** What the program exports. */
  outputs: Properties = {};
  /** Whether the program has logged an error. */
  failed = false;
  private readonly stackTransforms: Callback[] = [];
  /** By URN: the transforms of a resource and its ancestors, nearest first. */
  private readonly transforms = new Map<string, readonly Callback[]>();
  private readonly printed = new Set<string>();

  constructor(
    private readonly sdk: Sdk,
    private readonly project: Project,
    private readonly inputs: RenderInputs,
  ) {}

  services(): Service[] {
    const { ResourceMonitorService, ResourceMonitorClient, EngineService, EngineClient } = this.sdk.services;
    return [
      { definition: ResourceMonitorService, Client: ResourceMonitorClient, answers: this.resourceAnswers() },
      { definition: EngineService, Client: EngineClient, answers: this.engineAnswers() },
    ];
  }

  private resourceAnswers(): Answers {
    const { CallResponse, Empty, InvokeResponse, RegisterPackageResponse, SupportsFeatureResponse } = this.sdk.messages;
    const acknowledge = (): unknown => new Empty();
    return {
      supportsFeature: (request: Rpc.SupportsFeatureRequest) =>
        new SupportsFeatureResponse().setHassupport(!UNSUPPORTED_FEATURES.includes(request.getId())),
      registerResource: (request: Rpc.RegisterResourceRequest) => this.register(request),
      readResource: (request: Rpc.ReadResourceRequest) => this.read(request),
      invoke: (request: Rpc.ResourceInvokeRequest) => this.answer(request, new InvokeResponse()),
      call: (request: Rpc.ResourceCallRequest) => this.answer(request, new CallResponse()),
      registerStackTransform: (callback: Callback) => (this.stackTransforms.push(callback), acknowledge()),
      registerPackage: () => new RegisterPackageResponse().setRef("render"),
      registerResourceOutputs: (request: Rpc.RegisterResourceOutputsRequest) => {
        const isStack = request.getUrn().split("::")[2] === "pulumi:pulumi:Stack";
        if (isStack) this.outputs = request.getOutputs()?.toJavaScript() ?? {};
        return acknowledge();
      },
      registerStackInvokeTransform: acknowledge,
      registerResourceHook: acknowledge,
      registerErrorHook: acknowledge,
      signalAndWaitForShutdown: acknowledge,
    };
  }

  private engineAnswers(): Answers {
    const { Empty, GetRootResourceResponse, SetRootResourceResponse } = this.sdk.messages;
    return {
      log: (request: LogRequest) => {
        const severity = SEVERITIES[request.getSeverity()];
        this.failed ||= severity === "error";
        if (severity) this.printOnce(severity, request.getMessage());
        return new Empty();
      },
      getRootResource: () => new GetRootResourceResponse(),
      setRootResource: () => new SetRootResourceResponse(),
      requirePulumiVersion: () => new Empty(),
    };
  }

  private urnOf(request: Rpc.RegisterResourceRequest | Rpc.ReadResourceRequest): string {
    const parentType = request.getParent().split("::")[2];
    const prefix = parentType && parentType !== "pulumi:pulumi:Stack" ? `${parentType}$` : "";
    return `urn:pulumi:${this.project.stack}::${this.project.name}::${prefix}${request.getType()}::${request.getName()}`;
  }

  private async register(request: Rpc.RegisterResourceRequest): Promise<Rpc.RegisterResourceResponse> {
    const { RegisterResourceResponse, Struct } = this.sdk.messages;
    const [urn, type, name] = [this.urnOf(request), request.getType(), request.getName()];
    if (this.transforms.has(urn)) throw new Error(`Duplicate resource URN '${urn}'; try giving it a unique name`);
    const transforms = [...request.getTransformsList(), ...(this.transforms.get(request.getParent()) ?? [])];
    this.transforms.set(urn, transforms);

    let object = request.getObject() ?? new Struct();
    for (const callback of [...transforms, ...this.stackTransforms])
      object = await this.transform(callback, request, object);
    const properties = object.toJavaScript();
    if (request.getRemote())
      this.printOnce("warning", `${type} is expanded by its provider, so its resources are not rendered.`);
    if (!request.getCustom()) return new RegisterResourceResponse().setUrn(urn);

    this.resources.push({ type, name, properties });
    // The provider would name a Kubernetes object that has no name.
    const metadata = isPlainObject(properties.metadata) ? properties.metadata : {};
    const unnamed = type.startsWith("kubernetes:") && properties.metadata !== UNKNOWN && !("name" in metadata);
    if (unnamed) object = Struct.fromJavaScript({ ...properties, metadata: { name: UNKNOWN, ...metadata } });
    const response = new RegisterResourceResponse().setUrn(urn).setObject(object);
    // The SDK prints each response into a debug message, which nothing here reads.
    return Object.assign(response, { toString: () => urn });
  }

  private async transform(
    callback: Callback,
    request: Rpc.RegisterResourceRequest,
    properties: Struct,
  ): Promise<Struct> {
    const { grpc, messages, services } = this.sdk;
    const question = new messages.TransformRequest()
      .setType(request.getType())
      .setName(request.getName())
      .setCustom(request.getCustom())
      .setParent(request.getParent())
      .setProperties(properties)
      .setOptions(new messages.TransformResourceOptions());
    const client = new services.CallbacksClient(callback.getTarget(), grpc.credentials.createInsecure(), {
      "grpc.enable_http_proxy": 0,
    });
    try {
      const invoke = promisify<CallbackInvokeRequest, CallbackInvokeResponse>(client.invoke.bind(client));
      const answer = await invoke(
        new messages.CallbackInvokeRequest().setToken(callback.getToken()).setRequest(question.serializeBinary()),
      );
      return messages.TransformResponse.deserializeBinary(answer.getResponse_asU8()).getProperties() ?? properties;
    } finally {
      client.close();
    }
  }

  private read(request: Rpc.ReadResourceRequest): Rpc.ReadResourceResponse {
    const { ReadResourceResponse, Struct } = this.sdk.messages;
    const isReference = request.getType() === "pulumi:pulumi:StackReference";
    const name = request.getId();
    const state = isReference ? { name, outputs: UNKNOWN, secretOutputNames: [], ...this.inputs.stack(name) } : {};
    return new ReadResourceResponse().setUrn(this.urnOf(request)).setProperties(Struct.fromJavaScript(state));
  }

  private answer<Response extends { setReturn(value: Struct): unknown }>(
    request: Rpc.ResourceInvokeRequest | Rpc.ResourceCallRequest,
    response: Response,
  ): Response {
    const result = this.inputs.invoke(request.getTok(), request.getArgs()?.toJavaScript() ?? {});
    response.setReturn(this.sdk.messages.Struct.fromJavaScript((result ?? {}) as never));
    return response;
  }

  private printOnce(severity: string, message: string): void {
    if (!this.printed.has(message)) console.error(`${severity}: ${message}`);
    this.printed.add(message);
  }
}
