/** What S3 asks of an IAM policy for each request that Hadoop makes. */

interface Statement {
  readonly Action: readonly string[];
  readonly Resource: readonly string[];
}

/** @param place A bucket, or a bucket and a key with a slash between them. */
export function allows(policy: string, action: string, place: string): boolean {
  const arn = `arn:aws:s3:::${place}`;
  const matches = (resource: string) =>
    resource.endsWith("*") ? arn.startsWith(resource.slice(0, -1)) : arn === resource;
  return (JSON.parse(policy) as { Statement: Statement[] }).Statement.some(
    ({ Action, Resource }) => Action.includes(`s3:${action}`) && Resource.some(matches),
  );
}

/** The action and the place of each thing that a path-style request does. */
export function needsOf(method: string, url: string, body: string, copySource?: string): [string, string][] {
  const { pathname, searchParams } = new URL(url, "http://s3");
  const place = decodeURIComponent(pathname.slice(1));
  const [bucket, key] = place.split(/\/(.*)/s) as [string, string?];
  if (searchParams.has("delete"))
    return [...body.matchAll(/<Key>(.*?)<\/Key>/g)].map(([, each]) => ["DeleteObject", `${bucket}/${each}`]);
  if (!key) return [[searchParams.has("uploads") ? "ListBucketMultipartUploads" : "ListBucket", bucket]];
  if (method === "DELETE") return [[searchParams.has("uploadId") ? "AbortMultipartUpload" : "DeleteObject", place]];
  if (method === "GET" || method === "HEAD") return [["GetObject", place]];
  const source = copySource && decodeURIComponent(copySource).replace(/^\//, "");
  return [["PutObject", place], ...(source ? [["GetObject", source] as [string, string]] : [])];
}
