import * as pulumi from "@pulumi/pulumi";
import type { Issuer } from "../../formats/contracts/write";
import { mapLeaves, type PropertyPath, valueAt } from "../../util/plain";
import type { Model } from "../../model/stack";
import { isUnknown } from "../../model/arguments/unknown";
import type { Declaration } from "../lifecycle/declaration";
import { liftResolved } from "../lifecycle/inputs";
import { currentRegistry } from "../lifecycle/registry";
import { note } from "../lifecycle/reporting";

/** A component's contract, with an Output in place of each string that comes from one. A render writes it to a file. */
export function publishContract<M extends Model, Contract extends object>(
  declaration: Declaration<M>,
  fileName: string,
  contractOf: (model: M, issuer: Issuer) => Contract,
): Contract {
  const { model, inputs, resolved } = declaration;
  const { issuer, contracts } = currentRegistry();
  const known = resolved.then(({ model: final, resolutions }) => ({ final: contractOf(final, issuer), resolutions }));
  void known.then(({ final }) => note(() => ({ type: "contract", name: fileName, contract: final })));

  const fromOutputs: PropertyPath[] = [];
  const fields = mapLeaves(JSON.parse(JSON.stringify(contractOf(model, issuer))), (leaf, path) => {
    if (typeof leaf !== "string" || !isUnknown(leaf)) return leaf;
    fromOutputs.push(path);
    return pulumi.output(
      known.then(({ final, resolutions }) => liftResolved(valueAt(final, path), inputs, resolutions)),
    );
  }) as Contract;
  const contract = fromOutputs.length > 0 ? { ...fields, fromOutputs } : fields;
  contracts.set(contract, declaration);
  return contract;
}
