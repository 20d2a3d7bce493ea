/** Node's own, which reads the source maps that tsx makes. Pulumi's runner replaces it with one that does not. */
// eslint-disable-next-line @typescript-eslint/unbound-method -- V8 calls it as a plain function too
const format = Error.prepareStackTrace;

/**
 * The source maps of Pulumi's packages leave out the package's folder. Pulumi prints an error with `util.inspect`, which on Node 20
 * loops over a path such as `node_modules/@pulumi/output.ts` until it runs out of memory for the string.
 */
const MISPLACED = /(?<=node_modules[\\/]@pulumi([\\/]))(?=[\w.-]+\.ts:)/g;

/**
 * Pulumi's SDK prints a stack trace into a string for each promise and each resource that it makes, to keep for
 * debugging. Looking those up in source maps is slow, and a render reads none of them, so they are skipped. They come
 * from errors that the SDK makes with no message, and every other error keeps its trace.
 *
 * Call it once Pulumi's runner is loaded.
 *
 * @param sdkFolder Where `@pulumi/pulumi` is.
 */
export function formatStackTraces(sdkFolder: string): void {
  Error.prepareStackTrace = (error, frames): string =>
    error.message === "" && frames[0]?.getFileName()?.startsWith(sdkFolder)
      ? "Error"
      : (format(error, frames) as string).replace(MISPLACED, "*$1");
}
