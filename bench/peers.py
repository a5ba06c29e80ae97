"""Runs one query on a tool that lives in Python: peers.py TOOL QUERY OUTPUT NAME=PATH...

Rows go to the file OUTPUT as JSON Lines, or with `-` to standard output.
"""
import json
import sys

tool, query, output, *pairs = sys.argv[1:]
tables = dict(pair.split("=", 1) for pair in pairs)


def clickhouse():
    import chdb

    views = ", ".join(f"{name} AS (SELECT * FROM file('{path}', JSONEachRow))" for name, path in tables.items())
    settings = "SETTINGS output_format_json_quote_64bit_integers = 0, engine_file_truncate_on_insert = 1"
    if output == "-":
        sys.stdout.write(str(chdb.query(f"WITH {views} {query} {settings}", "JSONCompactEachRow")))
    else:
        chdb.query(f"INSERT INTO FUNCTION file('{output}', JSONEachRow) WITH {views} {query} {settings}")


def polars():
    import polars as pl

    frames = {name: pl.scan_ndjson(path) for name, path in tables.items()}
    frame = eval(query, {"pl": pl, "c": pl.col, **frames})
    if output != "-":
        return frame.sink_ndjson(output)
    for row in frame.collect().rows():
        print(json.dumps(row))


def spark():
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[*]").config("spark.ui.enabled", "false")
    session = builder.config("spark.driver.bindAddress", "127.0.0.1").config("spark.driver.host", "127.0.0.1").getOrCreate()
    for name, path in tables.items():
        session.read.json(path).createOrReplaceTempView(name)
    for row in session.sql(query).collect():
        print(json.dumps(list(row)))


{"clickhouse": clickhouse, "polars": polars, "spark": spark}[tool]()
