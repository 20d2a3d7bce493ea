package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.BadValue;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.OptionsResolver;

/** Hudi joins a key's columns into one text, as {@code a:1,b:2}, and escapes nothing. This finds what that confuses. */
final class KeyText implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<String> names;
  private final boolean keepsOnlyMillis;
  /** The columns that choose a bucket. Null unless Hudi finds them by splitting the key's text. */
  private final List<String> hashed;

  KeyText(Configuration options, Columns columns) {
    names = Arrays.stream(columns.key).mapToObj(columns.type.getFieldNames()::get).collect(Collectors.toList());
    keepsOnlyMillis = !OptionsResolver.isAppendMode(options)
        && !OptionsResolver.isConsistentLogicalTimestampEnabled(options)
        && (HUDI.upsertsKeysInMillis() || OptionsResolver.isBulkInsertOperation(options));
    hashed = HUDI.splitsKeysToHashThem() && OptionsResolver.isBucketIndexType(options)
        ? List.of(options.get(FlinkOptions.INDEX_KEY_FIELD).split(",")) : null;
  }

  /** @param values The key's, with null for any that is not known. Returns null if the key is told from all others. */
  BadValue faultOf(Object[] values) {
    int empty = 0;
    for (int at = 0; at < values.length; at++) {
      String problem = problemOf(values[at], at);
      if (problem != null) {
        return new BadValue("is in the table's key, and " + problem + ", so that two keys could become one",
            "Have the query replace or encode it.").in(names.get(at));
      }
      empty += values[at] instanceof StringData && values[at].toString().isEmpty() ? 1 : 0;
    }
    if (empty > 0 && empty == values.length) {
      return new BadValue("is empty, and Hudi cannot store a row with an empty key").in(names.get(0));
    }
    return hashed == null ? null : hashFault(values);
  }

  private String problemOf(Object value, int at) {
    if (value instanceof TimestampData && keepsOnlyMillis && ((TimestampData) value).getNanoOfMillisecond() != 0) {
      return "has microseconds, which Hudi leaves out of a key";
    }
    if (!(value instanceof StringData) || names.size() == 1) {
      return null;
    }
    String text = value.toString();
    if ("__empty__".equals(text) || "__null__".equals(text)) {
      return "holds Hudi's word for an empty or a NULL part of a key";
    }
    boolean separates = at + 1 < names.size() && text.indexOf(',') >= 0 && text.contains("," + names.get(at + 1) + ":");
    return separates ? "holds \"," + names.get(at + 1) + ":\", which Hudi puts before the next column" : null;
  }

  /** That parser never returns from a last part that it does not hash and that has two colons. */
  private BadValue hashFault(Object[] values) {
    if (Arrays.stream(values).noneMatch(value -> value instanceof StringData && value.toString().indexOf(':') >= 0)) {
      return null;
    }
    StringJoiner joined = new StringJoiner(",");
    for (int at = 0; at < values.length; at++) {
      joined.add((values.length > 1 ? names.get(at) + ":" : "") + (values[at] instanceof StringData ? values[at] : ""));
    }
    String text = joined.toString();
    String last = text.substring(text.lastIndexOf(',', text.lastIndexOf(':')) + 1);
    int colon = last.indexOf(':');
    if (text.indexOf(',') < 0 || colon == last.lastIndexOf(':') || hashed.contains(last.substring(0, colon))) {
      return null;
    }
    return new BadValue("is in the table's key, and has commas and colons that Hudi's bucket index cannot parse",
        "Have the query replace or encode them.").in(names.get(names.size() - 1));
  }
}
