/** The URI's scheme in lower case; undefined when it has none, or is not known yet. */
export function schemeOf(uri: string): string | undefined {
  return /^([a-z][a-z0-9+.-]*):/i.exec(uri)?.[1]?.toLowerCase();
}

const SAME_STORAGE = new Map([
  ["s3a", "s3"],
  ["s3n", "s3"],
  ["abfss", "abfs"],
  ["wasbs", "wasb"],
]);

/** One spelling for each place: equal for URIs that differ only in scheme alias, host case, slashes or dot segments. */
export function locationOf(uri: string): string {
  const [, scheme, authority = "", path = ""] = /^(?:([a-z][a-z0-9+.-]*):)?(?:\/\/([^/]*))?(.*)$/is.exec(uri)!;
  const segments: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  const storage = scheme?.toLowerCase() ?? "file";
  const host = storage === "hdfs" ? authority.replace(/:8020$/, "") : authority;
  return [`${SAME_STORAGE.get(storage) ?? storage}:${host.toLowerCase()}`, ...segments].join("/");
}

/** The locations that hold this one, outermost first. */
export function ancestorsOf(location: string): string[] {
  const segments = location.split("/");
  return segments.slice(1).map((_, index) => segments.slice(0, index + 1).join("/"));
}
