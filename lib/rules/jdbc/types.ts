/** The column types that each dialect of Flink's JDBC connector takes. A test compares them with the real dialects. */
import { JDBC } from "../../model/options/connector-keys";
import { textOf } from "../../model/options/options";
import { UNKNOWN_TYPE } from "../../model/script/created-table";
import { storedColumns } from "../../model/tables/columns";
import { type DataType, fractionDigits, typesWithin } from "../../syntax/data-type";
import { notEvaluated, type Rule, type Verdict, type Verdicts } from "../engine/rule";
import { subprotocolOf, tablesOf, type Use } from "../support/uses";
import { atColumn, atOption, nameOf } from "../support/verdicts";

interface Dialect {
  readonly name: string;
  /** The digits of a second that a TIMESTAMP may have. */
  readonly timestamp: readonly [min: number, max: number];
  readonly decimalDigits?: number;
  readonly takesBinary?: boolean;
  readonly readsArrays?: boolean;
  /** Types that the connector takes and the database has no column for, each with the type to use. */
  readonly approximates?: Readonly<Record<string, string>>;
}

const MYSQL: Dialect = { name: "MySQL", timestamp: [0, 6] };
const POSTGRESQL: Dialect = {
  name: "PostgreSQL",
  timestamp: [1, 6],
  readsArrays: true,
  approximates: { TINYINT: "SMALLINT" },
};
const ORACLE: Dialect = {
  name: "Oracle",
  timestamp: [1, 9],
  approximates: {
    BOOLEAN: "DECIMAL(1)",
    TINYINT: "DECIMAL(3)",
    SMALLINT: "DECIMAL(5)",
    INT: "DECIMAL(10)",
    BIGINT: "DECIMAL(19)",
  },
};

/** DWS has PostgreSQL's types. Its connector is the vendor's own, so the limits of Flink's do not hold for it. */
const DWS: Dialect = { ...POSTGRESQL, name: "DWS", timestamp: [0, 6] };

const DIALECTS = new Map<string | undefined, Dialect>([
  ["mysql", MYSQL],
  ["postgresql", POSTGRESQL],
  ["oracle", ORACLE],
  ["sqlserver", { name: "SQL Server", timestamp: [0, 7], takesBinary: true }],
  ["derby", { name: "Derby", timestamp: [1, 9], decimalDigits: 31 }],
  ["db2", { name: "Db2", timestamp: [1, 9], decimalDigits: 31 }],
  ["trino", { name: "Trino", timestamp: [1, 9] }],
  ["crate", { name: "CrateDB", timestamp: [1, 6], readsArrays: true }],
  ["oceanbase", { ...MYSQL, name: "OceanBase" }],
]);

function dialectOf({ system, table }: Use): Dialect | undefined {
  if (system === "DWS") return DWS;
  const oracleMode = textOf(table.options, JDBC.compatibleMode)?.toLowerCase() === "oracle";
  return oracleMode ? { name: "OceanBase", timestamp: ORACLE.timestamp } : DIALECTS.get(subprotocolOf(table));
}

/** What no dialect has, with the type to use. */
const UNMAPPED = new Map([
  ["TIMESTAMP_LTZ", "TIMESTAMP(3)"],
  ["MAP", "STRING"],
  ["MULTISET", "STRING"],
  ["ROW", "STRING"],
]);

type Refusal = readonly [what: string, instead: string];

function arrayRefusal(type: DataType, dialect: Dialect, written: boolean): Refusal | undefined {
  if (!dialect.readsArrays) return ["ARRAY", "STRING"];
  if (written && dialect !== DWS) return ["ARRAY in a table that it writes", "STRING"];
  const element = [...typesWithin(type)].find(({ name }) => UNMAPPED.has(name));
  return element && [`ARRAY of ${element.name}`, "STRING"];
}

function refusalOf(type: DataType, dialect: Dialect, written: boolean): Refusal | undefined {
  const [size] = type.parameters;
  switch (type.name) {
    case "ARRAY":
      return arrayRefusal(type, dialect, written);
    case "BINARY":
      return dialect.takesBinary ? undefined : ["BINARY", "BYTES"];
    case "VARBINARY":
      return size === 2 ** 31 - 1 ? undefined : ["VARBINARY of a limited length", "BYTES"];
    case "DECIMAL": {
      const most = dialect.decimalDigits ?? 38;
      return (size ?? 10) > most ? [`DECIMAL of ${size} digits`, `DECIMAL of at most ${most} digits`] : undefined;
    }
    case "TIMESTAMP": {
      const [digits, [min, max]] = [fractionDigits(type), dialect.timestamp];
      return digits < min || digits > max
        ? [`TIMESTAMP(${digits})`, `TIMESTAMP(${min}) to TIMESTAMP(${max})`]
        : undefined;
    }
    default:
      return UNMAPPED.has(type.name) ? [type.name, UNMAPPED.get(type.name)!] : undefined;
  }
}

function columnFault(column: string, type: DataType, dialect: Dialect, written: boolean): Verdict | false {
  if (type.name === UNKNOWN_TYPE.name) {
    return notEvaluated(`The type of ${column} is not known.`, "Give it one of Flink's column types.");
  }
  const refusal = refusalOf(type, dialect, written);
  if (refusal) {
    return {
      message: `The connector for ${dialect.name} does not support the type of ${column}: ${refusal[0]}. The job would fail.`,
      fix: `Declare the column as ${refusal[1]}, and convert its values in the query.`,
    };
  }
  const exact = dialect.approximates?.[type.name];
  return (
    exact !== undefined && {
      level: "warn",
      message: `${column} is ${type.name}, which ${dialect.name} has no column type for, so its values depend on how the driver converts them.`,
      fix: `Declare the column as ${exact}.`,
    }
  );
}

function typeFaults(use: Use): Verdicts {
  const dialect = dialectOf(use);
  if (!dialect) {
    return {
      ...notEvaluated(
        `The url of ${nameOf(use)} names no database whose dialect is known.`,
        "Write the start of the url, such as jdbc:mysql://, without placeholders.",
      ),
      ...atOption(use, JDBC.url),
    };
  }
  return storedColumns(use.table.columns).map(({ name, type }) => {
    const fault = columnFault(`${nameOf(use)}.${name}`, type, dialect, use.insert !== undefined);
    return fault && { ...fault, ...atColumn(use, name) };
  });
}

export const JDBC_TYPE_RULES: readonly Rule[] = [
  {
    id: "jdbc/types",
    level: "error",
    summary: "A JDBC or DWS table has only column types that the connector supports for its database.",
    reason: "Others fail the job at start, or at the first row. A supported type that the database lacks only warns.",
    fix: "Declare the column with a supported type, and convert its values in the query.",
    job: (job) => tablesOf(job, "JDBC", "DWS").map(typeFaults),
  },
];
