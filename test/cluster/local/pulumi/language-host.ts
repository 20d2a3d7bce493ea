/**
 * Stands in for `pulumi-language-nodejs`, which no registry has. Like it, this answers the engine's `Run` by
 * starting the SDK's own `cmd/run`, so Pulumi's loading of the project and of TypeScript is the real one.
 */
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type sendUnaryData, Server, ServerCredentials, type ServerUnaryCall } from "@grpc/grpc-js";
import { LanguageRuntimeService } from "@pulumi/pulumi/proto/language_grpc_pb";
import { GetRequiredPackagesResponse, type RunRequest, RunResponse } from "@pulumi/pulumi/proto/language_pb";
import { PluginInfo } from "@pulumi/pulumi/proto/plugin_pb";

/** `cmd/run` exits with this once it has reported the error itself. */
const ALREADY_REPORTED = 32;

const engineAddress = process.argv.at(-1) ?? "";

function run({ request }: ServerUnaryCall<RunRequest, RunResponse>, reply: sendUnaryData<RunResponse>): void {
  const info = request.getInfo()!;
  const folder = info.getProgramDirectory();
  const options = (info.getOptions()?.toJavaScript() ?? {}) as {
    typescript?: boolean;
    tsconfig?: string;
    nodeargs?: string;
  };
  const flags = {
    monitor: request.getMonitorAddress(),
    engine: engineAddress,
    organization: request.getOrganization(),
    project: request.getProject(),
    "root-directory": info.getRootDirectory(),
    stack: request.getStack(),
    pwd: folder,
    parallel: String(request.getParallel()),
  };
  const args = [
    ...(options.nodeargs?.split(/\s+/).filter(Boolean) ?? []),
    createRequire(join(folder, "index.js")).resolve("@pulumi/pulumi/cmd/run"),
    ...Object.entries(flags).flatMap(([flag, value]) => (value ? [`--${flag}`, value] : [])),
    ...(request.getDryrun() ? ["--dry-run"] : []),
    info.getEntryPoint(),
  ];
  const config = request.getConfigMap().toArray();
  const env = {
    ...process.env,
    PULUMI_CONFIG: JSON.stringify(Object.fromEntries(config)),
    PULUMI_CONFIG_SECRET_KEYS: JSON.stringify(request.getConfigsecretkeysList()),
    ...(options.typescript !== false && { PULUMI_NODEJS_TYPESCRIPT: "true" }),
    ...(options.tsconfig && { PULUMI_NODEJS_TSCONFIG_PATH: options.tsconfig }),
  };

  spawn(process.execPath, args, { env, stdio: "inherit" }).on("exit", (code, signal) => {
    const response = new RunResponse();
    if (code === ALREADY_REPORTED) response.setBail(true);
    else if (code !== 0) response.setError(`Program exited with non-zero exit code: ${code ?? signal}`);
    reply(null, response);
  });
}

const server = new Server();
server.addService(LanguageRuntimeService, {
  run,
  getPluginInfo: (_: unknown, reply: sendUnaryData<PluginInfo>) => reply(null, new PluginInfo()),
  getRequiredPackages: (_: unknown, reply: sendUnaryData<GetRequiredPackagesResponse>) =>
    reply(null, new GetRequiredPackagesResponse()),
});
server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (error, port) => {
  if (error) throw error;
  console.log(String(port));
});
