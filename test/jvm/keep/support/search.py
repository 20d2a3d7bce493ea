"""Prints the files under a folder that hold a text, in their bytes or, for Parquet, in their decoded rows."""

import json
import sys
from pathlib import Path

import pyarrow.parquet as parquet

folder, text = Path(sys.argv[1]), sys.argv[2]


def holds(file):
    if text.encode() in file.read_bytes():
        return True
    return file.suffix == ".parquet" and text in str(parquet.ParquetFile(file).read().to_pylist())


print(json.dumps([str(file.relative_to(folder)) for file in folder.rglob("*") if file.is_file() and holds(file)]))
