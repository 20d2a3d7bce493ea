"""Prints the rows of each Hudi table that is named, as hudi-rs reads them, in the form of Session.java."""

import base64
import json
import math
import sys
from pathlib import Path

import pyarrow as pa
from hudi import HudiFileGroupReader, HudiTableBuilder


def plain(value):
    kind = value.type
    if not value.is_valid:
        return None
    if pa.types.is_map(kind):
        return {entry[0].as_py(): plain(entry[1]) for entry in value.values}
    if pa.types.is_list(kind):
        return [plain(element) for element in value.values]
    if pa.types.is_struct(kind):
        return {field.name: plain(value[field.name]) for field in kind}
    if pa.types.is_timestamp(kind):
        return value.cast(pa.timestamp("us")).as_py().isoformat(" ", "microseconds")
    own = value.as_py()
    if pa.types.is_time(kind):
        return own.isoformat("milliseconds")
    if pa.types.is_date(kind):
        return own.isoformat()
    if pa.types.is_decimal(kind):
        return format(own, "f")
    if isinstance(own, bytes):
        return base64.b64encode(own).decode()
    if isinstance(own, float) and not math.isfinite(own):
        return "NaN" if math.isnan(own) else "Infinity" if own > 0 else "-Infinity"
    return str(own) if isinstance(own, int) and abs(own) >= 2**53 else own


def batches(path):
    table = HudiTableBuilder.from_base_uri(path).build()
    if '"map"' not in table.get_schema_in_avro_str():
        return table.read()
    # hudi-rs cannot list the files of a table with a map, but reads them. These tables have just been compacted.
    files = sorted(Path(path).rglob("*.parquet"), key=lambda file: file.stem.split("_")[-1])
    newest = {(file.parent, file.name.split("_")[0]): file for file in files}
    reader = HudiFileGroupReader(path)
    return [reader.read_file_slice_from_paths(str(file.relative_to(path)), []) for file in newest.values()]


def rows(path):
    return [
        {name: plain(batch[name][at]) for name in batch.schema.names if not name.startswith("_hoodie_")}
        for batch in batches(path)
        for at in range(batch.num_rows)
    ]


print(json.dumps([rows(path) for path in sys.argv[1:]]))
