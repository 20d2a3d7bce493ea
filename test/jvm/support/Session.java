import flinkhudi.Errors;
import flinkhudi.Internals;
import flinkhudi.JobContext;
import flinkhudi.Json;
import flinkhudi.SqlRunner;
import flinkhudi.audit.Audit;
import flinkhudi.connector.Connectors;
import flinkhudi.hudi.HudiRelease;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.client.program.StreamContextEnvironment;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.JobListener;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.metrics.dump.QueryScopeInfo;
import org.apache.flink.runtime.metrics.dump.QueryScopeInfo.OperatorQueryScopeInfo;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.util.CloseableIterator;

/** One JVM for a whole test file. Each line of its input is a request, and gets a line that starts with ANSWER. */
public final class Session implements JobListener {
  private static final Pattern OFFSET = Pattern.compile("currentOffset.*\\.topic\\.(.+)\\.partition");
  private static volatile JobClient submitted;
  private static JobClient job;
  private static CompletableFuture<JobExecutionResult> end;

  @Override
  public void onJobSubmitted(JobClient client, Throwable error) {
    submitted = client;
  }

  @Override
  public void onJobExecuted(JobExecutionResult result, Throwable error) {
  }

  public static void main(String[] args) throws Exception {
    Thread.currentThread().setContextClassLoader(Session.class.getClassLoader());
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      Map<String, Object> answer = new LinkedHashMap<>();
      try {
        answer.put("value", serve(Json.MAPPER.readTree(line)));
      } catch (Exception e) {
        answer.put("error", Errors.describe(e));
        e.printStackTrace();
      }
      System.out.println("\nANSWER " + Json.MAPPER.writeValueAsString(answer));
    }
    System.exit(0);
  }

  private static Object serve(JsonNode request) throws Exception {
    switch (request.path("do").asText()) {
      case "start":
        enter(request.path("settings"));
        if (!Json.read(request.path("file").asText()).path("tables").isEmpty()
            && HudiRelease.HUDI.alwaysNumbersOperators()) {
          // Hudi numbers its operators' ids for the whole JVM, and a real job has a JVM of its own.
          Object pipelines = Class.forName("org.apache.hudi.sink.utils.Pipelines").getConstructor().newInstance();
          ((Map<?, ?>) Internals.get(pipelines, "OPERATOR_COUNTERS")).clear();
        }
        SqlRunner.main(new String[] {request.path("file").asText()});
        job = submitted;
        end = job.getJobExecutionResult();
        return null;
      case "audit":
        enter(request.path("settings"));
        return Audit.run(Json.read(request.path("file").asText()), request.path("all").asBoolean());
      case "await":
        return end.get() != null;
      case "failure":
        return end.get(2, TimeUnit.MINUTES) != null;
      case "savepoint":
        return job.triggerSavepoint(request.path("folder").asText(), SavepointFormatType.CANONICAL).get();
      case "cancel":
        job.cancel();
        return end.handle((result, error) -> true).get();
      case "read":
        return read();
      case "count":
        return count(request.path("name").asText());
      case "offsets":
        return offsets();
      case "checkpoint":
        return checkpoint();
      case "unregister":
        return unregister(request.path("folder").asText());
      case "stop":
        return stop(request.path("folder").asText(), 10);
      default:
        enter(request.path("settings"));
        return query(request);
    }
  }

  /** The context that Flink's client gives a main. */
  private static void enter(JsonNode settings) {
    Configuration cluster = new Configuration();
    settings.fieldNames().forEachRemaining(key -> cluster.setString(key, settings.get(key).asText()));
    StreamContextEnvironment.setAsContext(
        new DefaultExecutorServiceLoader(), cluster, Session.class.getClassLoader(), false, true);
  }

  /** By topic, the last offset that a source has passed on. Throws what the job failed with. */
  private static Map<String, Object> offsets() throws Exception {
    if (end.isDone()) {
      end.get();
    }
    Map<String, Object> offsets = new LinkedHashMap<>();
    try {
      ((Map<?, ?>) Internals.get(metrics(), "gauges")).forEach((gauge, name) -> {
        Matcher topic = OFFSET.matcher(name.toString() + ((Tuple2<QueryScopeInfo, ?>) name).f0.scope);
        if (topic.find()) {
          offsets.merge(topic.group(1), ((Gauge<?>) gauge).getValue(), (a, b) -> Math.min((Long) a, (Long) b));
        }
      });
    } catch (ConcurrentModificationException | NullPointerException e) {
      // The job is starting, or has just ended.
      offsets.clear();
    }
    return offsets;
  }

  /** How many records the job's sources have taken since they started. Throws what the job failed with. */
  private static long read() throws Exception {
    if (end.isDone()) {
      end.get();
    }
    return Map.copyOf((Map<?, ?>) Internals.get(metrics(), "counters")).entrySet().stream().filter(counter -> {
      Tuple2<?, ?> name = (Tuple2<?, ?>) counter.getValue();
      return "numRecordsIn".equals(name.f1) && name.f0 instanceof OperatorQueryScopeInfo
          && ((OperatorQueryScopeInfo) name.f0).operatorName.startsWith("Source");
    }).mapToLong(counter -> ((Counter) counter.getKey()).getCount()).sum();
  }

  private static long count(String name) {
    return Map.copyOf((Map<?, ?>) Internals.get(metrics(), "counters")).entrySet().stream()
        .filter(counter -> ((String) ((Tuple2<?, ?>) counter.getValue()).f1).endsWith(name))
        .mapToLong(counter -> ((Counter) counter.getKey()).getCount()).sum();
  }

  private static Object metrics() {
    return Internals.get(Internals.get(Internals.get(job, "miniCluster"), "metricRegistry"), "queryService");
  }

  /** False while the job's tasks are starting. Throws what the job failed with. */
  private static boolean checkpoint() throws Exception {
    try {
      // A cluster that has ended with its job never answers.
      CompletableFuture.anyOf(end,
          ((MiniCluster) Internals.get(job, "miniCluster")).triggerCheckpoint(job.getJobID())).get(1, TimeUnit.MINUTES);
      return true;
    } catch (ExecutionException | IllegalStateException e) {
      Thread.sleep(200);
      if (end.isDone()) {
        end.get();
      }
      return false;
    }
  }

  private static String stop(String folder, int tries) throws Exception {
    CompletableFuture<String> savepoint = job.stopWithSavepoint(false, folder, SavepointFormatType.CANONICAL);
    try {
      CompletableFuture.anyOf(end, savepoint).get(2, TimeUnit.MINUTES);
    } catch (ExecutionException e) {
      Thread.sleep(1000);
      // Flink declines a savepoint while a task is ending, and the job runs on.
      if (!end.isDone() && tries > 1) {
        System.err.println("Stopping again, after: " + Errors.describe(e));
        return stop(folder, tries - 1);
      }
    }
    // The job's own failure says more.
    end.get(2, TimeUnit.MINUTES);
    return savepoint.get();
  }

  /** Makes a savepoint one that Flink alone would have written, with no register of its operators. */
  private static boolean unregister(String folder) throws Exception {
    Path file = Path.of(URI.create(folder)).resolve("_metadata");
    CheckpointMetadata saved = Checkpoints.loadCheckpointMetadata(
        new DataInputStream(new ByteArrayInputStream(Files.readAllBytes(file))), Session.class.getClassLoader(), folder);
    try (OutputStream out = Files.newOutputStream(file)) {
      Checkpoints.storeCheckpointMetadata(
          new CheckpointMetadata(saved.getCheckpointId(), saved.getOperatorStates(), List.of()), out);
    }
    return true;
  }

  private static List<Object> query(JsonNode request) throws Exception {
    TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.newInstance().build());
    if (!request.path("stock").asBoolean()) {
      tables.loadModule("flink-hudi", new Connectors(tables, new JobContext(request)));
    }
    Json.texts(request, "statements").forEach(tables::executeSql);
    List<Object> rows = new ArrayList<>();
    try (CloseableIterator<Row> found = tables.executeSql(request.path("query").asText()).collect()) {
      // A stream has no end, so it is read for as many rows as are expected.
      while (rows.size() < request.path("limit").asInt(Integer.MAX_VALUE) && found.hasNext()) {
        Row row = found.next();
        rows.add(Map.of("kind", row.getKind().shortString(), "row", plain(row)));
      }
    }
    return rows;
  }

  /** Whatever JSON or JavaScript could change becomes text. */
  private static Object plain(Object value) {
    if (value instanceof Row) {
      Map<String, Object> fields = new LinkedHashMap<>();
      ((Row) value).getFieldNames(true).forEach(name -> fields.put(name, plain(((Row) value).getField(name))));
      return fields;
    } else if (value instanceof Map) {
      Map<Object, Object> entries = new LinkedHashMap<>();
      ((Map<?, ?>) value).forEach((key, each) -> entries.put(String.valueOf(key), plain(each)));
      return entries;
    } else if (value instanceof Object[]) {
      return Arrays.stream((Object[]) value).map(Session::plain).collect(Collectors.toList());
    } else if (value instanceof Instant) {
      return plain(LocalDateTime.ofInstant((Instant) value, ZoneOffset.UTC));
    } else if (value instanceof LocalDateTime) {
      return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS").format((LocalDateTime) value);
    } else if (value instanceof LocalTime) {
      return DateTimeFormatter.ofPattern("HH:mm:ss.SSS").format((LocalTime) value);
    } else if (value instanceof BigDecimal) {
      return ((BigDecimal) value).toPlainString();
    } else if (value instanceof Float) {
      return ((Float) value).doubleValue();
    }
    boolean isLarge = value instanceof Long && Math.abs((double) (Long) value) >= 0x1p53;
    return isLarge || value instanceof LocalDate ? value.toString() : value;
  }
}
