// For TypeScript before 5.0, such as the 3.8 that Pulumi falls back on in a project that has none of its own.
// It cannot read the real declarations, so arguments are then checked only when the program runs.
export declare const CompactionCronJob: any;
export declare const ConnectorTable: any;
export declare const FlinkPlatform: any;
export declare const FlinkSqlJob: any;
export declare const HudiDatabase: any;
export declare const HudiSinkTable: any;
export declare const HudiSourceTable: any;
export declare const JdbcTable: any;
export declare const KafkaSinkTable: any;
export declare const KafkaSource: any;
export declare const ArgumentError: any;
export declare const ContractError: any;
export declare const RuleViolationError: any;
export declare const bucketsFor: any;
export declare const parseDuration: any;
export declare const parseSize: any;
