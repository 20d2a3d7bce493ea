package flinkhudi.secret;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;

/** Puts the values of mounted Secrets into the statements that refer to them, and keeps them out of all else. */
public final class Secrets {
  private final JsonNode references;
  private final List<String> hidden = new ArrayList<>();
  /** By value. */
  private final Map<String, List<String>> sources = new LinkedHashMap<>();
  private final String sql;

  public Secrets(JsonNode job) {
    sql = String.join("\n", Json.texts(job, "statements")) + "\n" + String.join("\n", Json.texts(job, "inserts"));
    references = job.path("secrets");
  }

  /** Takes a value as it is, a final line break included. */
  public static String read(String file) {
    try {
      return Files.readString(Path.of(file));
    } catch (IOException e) {
      throw new Refusal("cannot read the Secret's key at " + file + " as UTF-8 text: " + Errors.describe(e));
    }
  }

  /** Each reference stands inside a string literal. One pass, so that no value is searched for references. */
  public String fill(int index, String statement) {
    Map<String, String> files = StreamSupport.stream(references.spliterator(), false)
        .filter(secret -> secret.path("statement").asInt(-1) == index)
        .collect(Collectors.toMap(it -> Json.text(it, "reference"), it -> Json.text(it, "file"), (a, b) -> a));
    if (files.isEmpty()) {
      return statement;
    }
    Pattern any = Pattern.compile(files.keySet().stream().map(Pattern::quote).collect(Collectors.joining("|")));
    return any.matcher(statement).replaceAll(match -> Matcher.quoteReplacement(literal(files.get(match.group()))));
  }

  private String literal(String file) {
    String value = read(file);
    String literal = value.replace("'", "''");
    if (!value.isBlank()) {
      sources.computeIfAbsent(value, any -> new ArrayList<>()).add(file);
    }
    // A user name is often a word that messages need.
    if (!file.endsWith("/username") && !value.isBlank()) {
      hidden.addAll(List.of(literal, value, value.strip().replaceAll("\\s+", " ")));
    }
    return literal;
  }

  public void seal(JobGraph graph, ClassLoader loader) throws IOException {
    if (!sources.isEmpty()) {
      SealedGraph.seal(graph, new Sealer(sources, sql), loader);
    }
  }

  /** The error itself, unless one of its messages shows a value. */
  public RuntimeException masked(RuntimeException error) {
    boolean shows = Errors.chain(error).stream().map(link -> String.valueOf(link.getMessage()))
        .anyMatch(message -> hidden.stream().anyMatch(message::contains));
    return shows ? new Refusal(hidden.stream().reduce(Errors.describe(error), (text, it) -> text.replace(it, "***")))
        : error;
  }
}
