/** Two databases and Debezium, for the tests of HudiDatabase. */
import { environment } from "./conda";
import { copyJars } from "./maven";
import { cachePath } from "./paths";
import { ensure } from "./step";

const DEBEZIUM = ["embedded", "connector-mysql", "connector-postgres"].map(
  (part) => `io.debezium:debezium-${part}:3.6.1.Final`,
);

export const databaseProgram = (name: string): string => cachePath("conda-databases", "bin", name);
export const debeziumHome = (): string => cachePath("debezium");

export async function installDebezium(): Promise<void> {
  await environment("PostgreSQL and MySQL", cachePath("conda-databases"), [
    "postgresql=16",
    "mysql-server=8",
    "mysql-client=8",
  ]);
  await ensure({
    title: "Debezium (Maven Central)",
    folder: debeziumHome(),
    recipe: DEBEZIUM,
    build: (scratch) => copyJars(DEBEZIUM, debeziumHome(), { scratch, withDependencies: true }),
  });
}
