import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { api } from "../api";
import { waitFor } from "../../../jvm/support/wait";

interface Crd {
  readonly spec: { readonly group: string; readonly names: { plural: string }; readonly versions: { name: string }[] };
}

/** Creates those of a folder's files whose names have this ending. */
export async function installCrds(folder: string, ending: string): Promise<void> {
  for (const file of readdirSync(folder).filter((name) => name.endsWith(ending))) {
    const crd = parse(readFileSync(join(folder, file), "utf8")) as Crd;
    await api("POST", "/apis/apiextensions.k8s.io/v1/customresourcedefinitions", crd);
    const { group, names, versions } = crd.spec;
    await waitFor(`${names.plural} to be served`, () =>
      api("GET", `/apis/${group}/${versions[0]!.name}/${names.plural}`),
    );
  }
}
