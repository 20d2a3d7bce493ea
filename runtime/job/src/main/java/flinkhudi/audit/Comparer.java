package flinkhudi.audit;

import flinkhudi.audit.Digests.Kind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.api.common.accumulators.ListAccumulator;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;

/**
 * Judges one table's keys. Flink sorts its input by the hash of the key and then by the order of the records, so it
 * holds one key at a time. Each subtask's counts and samples end up in an accumulator that has the table's name.
 */
final class Comparer extends AbstractStreamOperator<RowData>
    implements OneInputStreamOperator<RowData, RowData>, BoundedOneInput {
  static final int SAMPLES = 10;
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_SAMPLE = 200;

  private final String table;
  private final Terms terms;
  private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
  private final ListAccumulator<String> findings = new ListAccumulator<>();

  private long hash;
  /** More than one only if two keys have the same hash. */
  private final List<KeyHistory> keys = new ArrayList<>();
  private final Set<Kind> repairs = EnumSet.noneOf(Kind.class);

  Comparer(String table, Terms terms) {
    this.table = table;
    this.terms = terms;
  }

  @Override
  public void processElement(StreamRecord<RowData> element) {
    RowData digest = element.getValue();
    if (digest.getLong(Digests.KEY_HASH) != hash) {
      judge();
      hash = digest.getLong(Digests.KEY_HASH);
    }
    Kind kind = Digests.kindOf(digest);
    if (kind == Kind.BACKFILLED || kind == Kind.ERASED) {
      repairs.add(kind);
    } else {
      historyOf(digest).add(kind, digest);
    }
  }

  private KeyHistory historyOf(RowData digest) {
    for (KeyHistory key : keys) {
      if (terms.digests.haveSameKey(key.digest, digest)) {
        return key;
      }
    }
    keys.add(KeyHistory.of(terms, digest));
    return keys.get(keys.size() - 1);
  }

  private void judge() {
    for (KeyHistory key : keys) {
      Verdict verdict = key.verdict(repairs);
      if (counts.merge(verdict, 1L, Long::sum) <= SAMPLES && verdict.isFault()) {
        findings.add(verdict + " key " + StringUtils.abbreviate(terms.digests.keyOf(key.digest), LONGEST_SAMPLE));
      }
    }
    keys.clear();
    repairs.clear();
  }

  @Override
  public void endInput() {
    judge();
    counts.forEach((verdict, count) -> findings.add(verdict + " count " + count));
    getRuntimeContext().addAccumulator(table, findings);
  }

  /** The table's part of the report. */
  static void report(List<String> findings, ObjectNode table) {
    long keys = 0;
    for (Verdict verdict : Verdict.values()) {
      long count = after(verdict + " count ", findings).mapToLong(Long::parseLong).sum();
      String name = verdict.name().toLowerCase(Locale.ROOT);
      if (verdict.isFault()) {
        ArrayNode samples = table.putObject(name).put("count", count).putArray("samples");
        after(verdict + " key ", findings).sorted().limit(SAMPLES).forEach(samples::add);
      } else if (verdict == Verdict.REPAIRED || verdict == Verdict.UNPROVEN) {
        table.put(name, count);
      }
      keys += verdict.isFault() || verdict == Verdict.EQUAL ? count : 0;
    }
    table.put("keys", keys);
  }

  private static Stream<String> after(String start, List<String> findings) {
    return findings.stream().filter(each -> each.startsWith(start)).map(each -> each.substring(start.length()));
  }
}
