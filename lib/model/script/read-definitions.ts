/** Goes through a script's statements in order, and notes what each defines, changes or drops. */
import { annotationsOf } from "./annotations";
import { altered, createdTable, optionsOf } from "./created-table";
import { FLINK_CATALOGUE } from "../options/flink-keys";
import type { Options } from "../options/options";
import type { Script } from "./script";
import type { Name, Statement } from "../../syntax/tree";
import type { TableDefinition } from "../tables/table";
import { withPlaceholders } from "../arguments/unknown";
import type { Versions } from "../versions/versions";
import {
  type Address,
  addressOf,
  type Binding,
  bindingKey,
  DEFAULT_CATALOG,
  DEFAULT_DATABASE,
  type Definitions,
  lookUp,
  settingsAt,
  type Since,
} from "./definitions";

export interface DefinitionContext {
  readonly versions: Versions;
  /** The components' tables, which exist before the first statement. */
  readonly given?: readonly TableDefinition[];
  /** Makes the model of a table that the script creates, or alters. */
  readonly complete?: (table: TableDefinition) => TableDefinition;
}

type OpenBinding = Omit<Binding, "until"> & { until: number; plain?: TableDefinition };

class Reader implements Definitions {
  readonly bindings: Record<string, OpenBinding[]> = {};
  readonly catalogs = Object.create(null) as Record<string, Options>;
  readonly current = [{ from: -1, value: { catalog: DEFAULT_CATALOG, database: DEFAULT_DATABASE } }];
  readonly settings: Since<Options>[] = [{ from: -1, value: {} }];

  private readonly facts;
  private readonly inForce = new Map<string, string>();

  constructor(
    private readonly script: Script,
    private readonly context: DefinitionContext,
  ) {
    this.facts = annotationsOf(script).tableFacts;
    for (const table of context.given ?? []) {
      const address = { catalog: DEFAULT_CATALOG, database: DEFAULT_DATABASE, object: table.tableName };
      (this.bindings[bindingKey(address)] ??= []).push({ table, temporary: false, from: -1, until: Infinity });
    }
  }

  read(statement: Statement, next: Statement | undefined): void {
    const from = statement.start;
    switch (statement.kind) {
      case "create-table": {
        if (this.isKept(statement)) return;
        const address = addressOf(this, statement.name);
        const plain = createdTable(statement, {
          text: this.script.text,
          address,
          facts: this.facts.get(statement),
          like: statement.like && this.plainTable(this.find(statement.like.source, from)),
          catalog: statement.temporary ? undefined : this.catalogs[address.catalog],
          hiveDialect: settingsAt(this, from)["table.sql-dialect"]?.toLowerCase() === "hive",
        });
        return this.bind(statement.name, { plain, temporary: statement.temporary, from });
      }
      case "create-view": {
        const { name, columns, query, temporary } = statement;
        // It starts after its own query, which may read the table that it hides.
        const view = { name: name.parts.at(-1)!, columns, query };
        return this.isKept(statement) ? undefined : this.bind(name, { view, temporary, from: statement.end });
      }
      case "alter-table":
      case "alter-view":
        return this.alter(statement);
      case "drop":
        if (statement.object === "table" || statement.object === "view") {
          const dropped = this.live(statement.name, statement.temporary);
          if (dropped) dropped.until = from;
        }
        return;
      case "unanalysed":
        if (statement.defines?.object !== "table" && statement.defines?.object !== "view") return;
        return this.bind(statement.defines.name, { temporary: false, from });
      case "create-catalog":
        this.catalogs[statement.name.parts[0]!] = optionsOf(statement.options);
        return;
      case "use":
        return void this.current.push({ from, value: this.used(statement) });
      case "set":
      case "reset":
        this.changeSettings(statement);
        // Nothing runs between the statements of one run, so only its end is kept.
        if (next?.kind === "set" || next?.kind === "reset") return;
        return void this.settings.push({ from, value: Object.fromEntries(this.inForce) });
    }
  }

  private find(name: Name, at: number): OpenBinding | undefined {
    return lookUp(this, name, at);
  }

  private plainTable(binding: OpenBinding | undefined): TableDefinition | undefined {
    return binding?.plain ?? binding?.table;
  }

  private live(name: Name, temporary: boolean): OpenBinding | undefined {
    const all = this.bindings[bindingKey(addressOf(this, name))];
    return all?.find((binding) => binding.until === Infinity && binding.temporary === temporary);
  }

  private isKept({ name, temporary, ifNotExists }: Extract<Statement, { ifNotExists: boolean }>): boolean {
    return ifNotExists && this.live(name, temporary) !== undefined;
  }

  private bind(name: Name, binding: Omit<OpenBinding, "until">): void {
    const replaced = this.live(name, binding.temporary);
    if (replaced) replaced.until = binding.from;
    const table = binding.plain && (this.context.complete?.(binding.plain) ?? binding.plain);
    (this.bindings[bindingKey(addressOf(this, name))] ??= []).push({ ...binding, table, until: Infinity });
  }

  private alter(statement: Extract<Statement, { kind: "alter-table" | "alter-view" }>): void {
    const before = this.find(statement.name, statement.start);
    if (!before) return;
    // A new name stays in the old one's database.
    const object = (statement.renameTo ?? statement.name).parts.at(-1)!;
    const name = { ...statement.name, parts: [...statement.name.parts.slice(0, -1), object] };
    const table = this.plainTable(before);
    const query = statement.kind === "alter-view" ? statement.query : undefined;
    before.until = statement.end;
    this.bind(name, {
      plain: table && statement.kind === "alter-table" ? altered(table, statement, this.script.text) : undefined,
      view: before.view && (query ? { name: object, query } : { ...before.view, name: object }),
      temporary: before.temporary,
      from: statement.end,
    });
  }

  private used({ object, name: { parts } }: Extract<Statement, { kind: "use" }>): Omit<Address, "object"> {
    if (object === "database") {
      return { catalog: parts.at(-2) ?? this.current.at(-1)!.value.catalog, database: parts.at(-1)! };
    }
    const catalog = parts[0]!;
    const fallback = catalog === DEFAULT_CATALOG ? DEFAULT_DATABASE : "default";
    return { catalog, database: this.catalogs[catalog]?.["default-database"] ?? fallback };
  }

  private changeSettings(statement: Extract<Statement, { kind: "set" | "reset" }>): void {
    const key = statement.kind === "set" ? statement.option.key : statement.key;
    if (key === undefined) return this.inForce.clear();
    const [spelling] = Object.keys(FLINK_CATALOGUE.overlay(this.context.versions, { [key]: "" }));
    if (statement.kind === "set") this.inForce.set(spelling!, withPlaceholders(statement.option.value));
    else this.inForce.delete(spelling!);
  }
}

export function readDefinitions(script: Script, context: DefinitionContext): Definitions {
  const reader = new Reader(script, context);
  script.syntax.forEach((statement, index) => reader.read(statement, script.syntax[index + 1]));
  const { bindings, catalogs, current, settings } = reader;
  return { bindings, catalogs, current, settings };
}
