/** Hudi's Rust reader, which shares no code with the Java one, in a Python of its own. */
import { environment } from "./conda";
import { cachePath } from "./paths";
import { ensure, run } from "./step";

const PACKAGES = ["hudi==0.5.0", "pyarrow==21.0.0"];

export const python = (): string => cachePath("python", "bin", "python");
export const hudiRsHome = (): string => cachePath("hudi-rs");

export async function installHudiRs(): Promise<void> {
  await environment("Python", cachePath("python"), ["python=3.11", "pip"]);
  await ensure({
    title: "hudi-rs (PyPI)",
    folder: hudiRsHome(),
    recipe: PACKAGES,
    build: () =>
      run(python(), ["-m", "pip", "install", "--quiet", "--only-binary=:all:", "--target", hudiRsHome(), ...PACKAGES]),
  });
}
