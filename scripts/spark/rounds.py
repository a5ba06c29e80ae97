"""Answers many small queries cheaply: a line of JSON in, a line of JSON out. See scripts/differential/engines.mjs."""

import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from answers import failure, share_settings, start_spark
from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

THREADS = 2
# With tables of one partition and no broadcasts, most queries are one task without a shuffle, and no code is generated.
SETTINGS = {
    "spark.driver.memory": "3g",
    "spark.driver.extraJavaOptions": "-XX:+UseSerialGC -Xms3g -Xss16m",
    "spark.broadcast.compress": "false",
    "spark.broadcast.checksum": "false",
    "spark.buffer.pageSize": "64k",
    "spark.shuffle.compress": "false",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.autoBroadcastJoinThreshold": "-1",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.constraintPropagation.enabled": "false",
    "spark.sql.maxSinglePartitionBytes": "1p",
    "spark.sql.subexpressionElimination.enabled": "false",
    "spark.sql.ui.explainMode": "simple",
    "spark.ui.retainedJobs": "10",
    "spark.ui.retainedStages": "10",
}


class Rounds:
    def __init__(self, spark, folder):
        self.spark = spark
        self.session = spark._jsparkSession
        compiler = spark._jvm.org.codehaus.janino.SimpleCompiler()
        compiler.cook(Path(__file__).with_name("DirectRun.java").read_text("utf8"))
        self.direct = compiler.getClassLoader().loadClass("DirectRun").newInstance()
        self.folder = folder
        self.loaded = {}

    def load(self, name, text):
        """Spark infers and reads the file once, and the view holds the rows."""
        if self.loaded.get(name) == text:
            return
        path = self.folder / f"{name}.json"
        path.write_text(text, "utf8")
        frame = self.session.read().json(str(path))
        self.session.createDataFrame(frame.collectAsList(), frame.schema()).coalesce(1).createOrReplaceTempView(name)
        self.loaded[name] = text

    def answer(self, sql):
        try:
            schema, _, text = self.direct.answer(self.session, sql).partition("\n")
            return {"schema": schema, "text": text}
        except (PySparkException, Py4JJavaError) as error:
            return failure(self.spark, error)

    def join_session(self):
        self.spark._jvm.org.apache.spark.sql.classic.SparkSession.setActiveSession(self.session)
        share_settings(self.spark)

    def serve(self, requests, responses):
        for line in requests:
            request = json.loads(line)
            self.spark.conf.unset("spark.sql.optimizer.excludedRules")
            for key, value in request["config"].items():
                self.spark.conf.set(key, value)
            for name, text in request["tables"].items():
                self.load(name, text)
            with ThreadPoolExecutor(THREADS, initializer=self.join_session) as pool:
                print(json.dumps(list(pool.map(self.answer, request["queries"]))), file=responses, flush=True)


def main():
    with tempfile.TemporaryDirectory() as folder:
        spark = start_spark(Path(folder), SETTINGS)
        try:
            Rounds(spark, Path(folder)).serve(sys.stdin.buffer, sys.stdout)
        finally:
            spark.stop()


if __name__ == "__main__":
    main()
