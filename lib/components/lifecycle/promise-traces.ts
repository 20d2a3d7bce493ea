let skipping = false;

/**
 * Pulumi's SDK prints a stack trace, through source maps, for each of the dozens of promises that a resource takes, and
 * keeps the text. That is a large part of a preview's time and memory, and the text is only ever shown under
 * PULUMI_DEBUG_PROMISE_LEAKS. Without that variable, this leaves those traces empty. Errors keep theirs, and resources
 * their source positions.
 */
export function skipPromiseTraces(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- V8 calls it as a plain function too
  const format = Error.prepareStackTrace as typeof Error.prepareStackTrace | undefined;
  if (skipping || !format || process.env.PULUMI_DEBUG_PROMISE_LEAKS) return;
  skipping = true;
  Error.prepareStackTrace = (error, frames): unknown =>
    error.message === "" && frames[0]?.getFunctionName() === "debuggablePromise" ? "Error" : format(error, frames);
}
