/** moto, which stands in for Glue, STS and DynamoDB. It runs in the Python that hudi-rs has. */
import { python } from "./hudi-rs";
import { cachePath } from "./paths";
import { ensure, run } from "./step";

const PACKAGES = ["moto[glue,dynamodb]==5.1.22", "flask==3.1.2", "flask-cors==6.0.1"];

export const motoHome = (): string => cachePath("moto");

export function installMoto(): Promise<void> {
  return ensure({
    title: "moto (PyPI)",
    folder: motoHome(),
    recipe: PACKAGES,
    build: () => run(python(), ["-m", "pip", "install", "--quiet", "--target", motoHome(), ...PACKAGES]),
  });
}
