/**
 * Pulumi's SDK prints a stack trace into a string for each promise and each resource that it makes, to keep for
 * debugging. Looking those up in source maps is slow, and a render reads none of them. They come from errors that the
 * SDK makes with no message, so every other error keeps its trace.
 *
 * @param sdkFolder Where `@pulumi/pulumi` is. Call this after its runner has installed its own formatting.
 */
export function skipSdkStackTraces(sdkFolder: string): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- V8 calls it as a plain function too
  const format = Error.prepareStackTrace;
  Error.prepareStackTrace = (error, frames): unknown =>
    error.message === "" && frames[0]?.getFileName()?.startsWith(sdkFolder) ? "Error" : format(error, frames);
}
