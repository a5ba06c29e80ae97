import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.*;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.memory.MemoryManager;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.metrics.MetricsSystem;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.classic.Dataset;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.*;
import org.apache.spark.storage.BlockManager;
import scala.Option;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Runs Spark's physical plan for a query on the calling thread, since scheduling a job costs far more than a small
 * query does. rounds.py compiles this with Janino, which comes with Spark and knows neither generics nor lambdas.
 */
public class DirectRun {
  /** Far from the ids of the scheduler's tasks. */
  private final AtomicLong taskIds = new AtomicLong(1L << 40);

  /** The schema, then each row, with a line feed after each. */
  public String answer(SparkSession session, String sql) throws Throwable {
    Dataset frame = (Dataset) session.sql(sql);
    SparkPlan plan = frame.queryExecution().executedPlan();
    RDD rdd = plan.execute();
    if (!shuffles(rdd)) plan = new LocalTableScanExec(plan.output(), rowsOf(rdd, session), Option.empty(), false);
    StringBuilder text = new StringBuilder(frame.schema().catalogString()).append('\n');
    for (Iterator rows = HiveResult.hiveResultString(plan).iterator(); rows.hasNext(); ) text.append(rows.next()).append('\n');
    return text.toString();
  }

  private static boolean shuffles(RDD rdd) {
    for (Iterator all = rdd.dependencies().iterator(); all.hasNext(); ) {
      Dependency dependency = (Dependency) all.next();
      if (dependency instanceof ShuffleDependency || shuffles(dependency.rdd())) return true;
    }
    return false;
  }

  /** Janino lists the methods of a class that is called, and some of SparkEnv's name classes that pyspark lacks. */
  private static Object ofEnvironment(String name, Class type) throws Throwable {
    MethodHandles.Lookup lookup = MethodHandles.publicLookup();
    Object environment = lookup.findStatic(SparkEnv.class, "get", MethodType.methodType(SparkEnv.class))
        .invokeWithArguments(new Object[0]);
    return lookup.findVirtual(SparkEnv.class, name, MethodType.methodType(type))
        .invokeWithArguments(new Object[] {environment});
  }

  private scala.collection.immutable.Seq rowsOf(RDD rdd, SparkSession session) throws Throwable {
    ArrayList rows = new ArrayList();
    Properties settings = session.sparkContext().getLocalProperties();
    BlockManager blocks = (BlockManager) ofEnvironment("blockManager", BlockManager.class);
    Partition[] partitions = rdd.partitions();
    for (int index = 0; index < partitions.length; index++) {
      long id = taskIds.incrementAndGet();
      TaskMemoryManager memory = new TaskMemoryManager((MemoryManager) ofEnvironment("memoryManager", MemoryManager.class), id);
      TaskContextImpl task = new TaskContextImpl(0, 0, index, id, 0, partitions.length, memory, settings,
          (MetricsSystem) ofEnvironment("metricsSystem", MetricsSystem.class),
          TaskMetrics.empty(), new scala.math.BigDecimal(java.math.BigDecimal.ONE),
          scala.collection.immutable.Map$.MODULE$.empty());
      TaskContext$.MODULE$.setTaskContext(task);
      blocks.registerTask(id);
      try {
        for (Iterator each = rdd.iterator(partitions[index], task); each.hasNext(); ) rows.add(((InternalRow) each.next()).copy());
      } finally {
        task.markTaskCompleted(Option.empty());
        blocks.releaseAllLocksForTask(id);
        memory.cleanUpAllAllocatedMemory();
        TaskContext$.MODULE$.unset();
      }
    }
    return CollectionConverters.asScala((java.util.List) rows).toList();
  }
}
