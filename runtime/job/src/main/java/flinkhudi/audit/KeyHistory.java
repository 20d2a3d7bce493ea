package flinkhudi.audit;

import static flinkhudi.write.Columns.isOlder;

import flinkhudi.Blanks;
import flinkhudi.LogPosition;
import flinkhudi.audit.Digests.Kind;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;

/** All that is known of one key: its records, in their order, and what the table has. */
abstract class KeyHistory {
  final Terms terms;
  /** The first that was met. */
  final RowData digest;

  KeyHistory(Terms terms, RowData digest) {
    this.terms = terms;
    this.digest = digest;
  }

  static KeyHistory of(Terms terms, RowData digest) {
    return terms.appends ? new Appended(terms, digest) : new Upserted(terms, digest);
  }

  abstract void add(Kind kind, RowData next);

  /** @param repairs Those that had the key. */
  abstract Verdict verdict(Set<Kind> repairs);

  /** Each record has a row of its own. */
  private static final class Appended extends KeyHistory {
    /** By the hash of their values, how many rows the records give and how many the table has. */
    private final Map<Long, long[]> counts = new HashMap<>();

    Appended(Terms terms, RowData digest) {
      super(terms, digest);
    }

    @Override
    void add(Kind kind, RowData next) {
      if (kind == Kind.ROW || kind == Kind.STORED) {
        counts.computeIfAbsent(Digests.valuesOf(next), any -> new long[2])[kind == Kind.ROW ? 0 : 1]++;
      }
    }

    @Override
    Verdict verdict(Set<Kind> repairs) {
      long lacking = counts.values().stream().mapToLong(count -> Math.max(0, count[0] - count[1])).sum();
      long surplus = counts.values().stream().mapToLong(count -> Math.max(0, count[1] - count[0])).sum();
      if (lacking > 0) {
        return surplus < lacking ? Verdict.MISSING : Verdict.STALE;
      }
      // With no key, a record that was not read may well have been the same.
      boolean repeats = (terms.isWhole || terms.digests.hasKey())
          && counts.values().stream().anyMatch(count -> count[0] > 0 && count[1] > count[0]);
      return repeats ? Verdict.DUPLICATED : surplus > 0 ? Verdict.UNPROVEN : Verdict.EQUAL;
    }
  }

  /** The record with the largest version stands, and the last of those that tie. */
  private static final class Upserted extends KeyHistory {
    /** The kind of the record that stands. Null if there has been none. */
    private Kind last;
    private Object version;
    /** Kafka's partitions have no order between them, so each has its own last record of that version. */
    private final Map<Integer, Long> values = new HashMap<>(2);
    private RowData stored;
    private boolean isTwice;

    Upserted(Terms terms, RowData digest) {
      super(terms, digest);
    }

    @Override
    void add(Kind kind, RowData next) {
      if (kind == Kind.STORED) {
        isTwice = stored != null;
        stored = next;
        return;
      }
      Object arrived = terms.digests.versionOf(next);
      if (terms.byLog && version != null && arrived != null) {
        arrived = StringData.fromString(LogPosition.after(version.toString(), arrived.toString()));
      }
      if (kind == Kind.ROW || kind == Kind.EXPIRED) {
        put(kind, arrived, next);
      } else if (!isOlder(arrived, version) || Blanks.isBlank(arrived)) {
        last = kind;
        version = isOlder(arrived, version) ? version : arrived;
      }
    }

    private void put(Kind kind, Object arrived, RowData next) {
      boolean isLate = isOlder(arrived, version);
      if (isLate && last == Kind.RETRACTION && !values.isEmpty()) {
        // An update to a smaller version leaves the row as it was.
        last = Kind.ROW;
      } else if (!isLate || last == Kind.RETRACTION || last == Kind.DELETE && !terms.remembersDeletes) {
        if (last != Kind.ROW || !Objects.equals(arrived, version)) {
          values.clear();
        }
        last = kind;
        version = arrived;
        values.put(Digests.laneOf(next), Digests.valuesOf(next));
      }
    }

    @Override
    Verdict verdict(Set<Kind> repairs) {
      if (isTwice || last == Kind.EXPIRED) {
        return isTwice ? Verdict.DUPLICATED : Verdict.NONE;
      }
      Verdict found = last == null ? Verdict.UNPROVEN : stored == null
          ? last == Kind.ROW ? Verdict.MISSING : Verdict.EQUAL : compared();
      // A backfill takes no row away, and puts none back to an older version.
      boolean isExplained = repairs.contains(Kind.ERASED)
          || repairs.contains(Kind.BACKFILLED) && stored != null && !isOlder(storedVersion(), version);
      return found != Verdict.EQUAL && isExplained ? Verdict.REPAIRED : found;
    }

    private Object storedVersion() {
      return terms.digests.versionOf(stored);
    }

    private Verdict compared() {
      // A position in a log is counted from the key's first record, so only its order is known.
      boolean isSameVersion = terms.byLog || Objects.deepEquals(storedVersion(), version);
      if (last == Kind.ROW && isSameVersion && values.containsValue(Digests.valuesOf(stored))) {
        return Verdict.EQUAL;
      } else if (!terms.isWhole && (terms.keepsFirst || isOlder(version, storedVersion()))) {
        return Verdict.UNPROVEN;
      }
      return last == Kind.ROW ? Verdict.STALE : Verdict.UNDELETED;
    }
  }
}
