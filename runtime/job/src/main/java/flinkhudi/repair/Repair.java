package flinkhudi.repair;

import flinkhudi.Json;
import flinkhudi.hudi.TableNotes;
import flinkhudi.write.HudiSinks;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hudi.configuration.FlinkOptions;
import org.apache.hudi.configuration.HadoopConfigurations;

/**
 * A backfill or an erasure of one table. A batch job puts its rows into files ({@link Staging}), and the table's own
 * job writes those ({@link Feed}). The two talk through notes in the table's folder, which outlast either's state:
 *
 * <pre>
 * open            the table's job is ready for it
 * rows/PART       the rows, deleted when it is done
 * keys/PART       a hash of each row's key, which an audit reads
 * staged          all parts are there; it holds the rows' type
 * applied/PART    the table has that part's rows
 * done            it has all of them
 * </pre>
 */
public final class Repair {
  static final String OPEN = "open";
  static final String ROWS = "rows";
  static final String KEYS = "keys";
  static final String STAGED = "staged";
  static final String APPLIED = "applied";
  static final String DONE = "done";
  private static final String FOLDER = "repairs";
  private static final String ERASURE = "erasure-";

  public final String id;
  public final boolean erases;
  final TableNotes notes;
  private final String folder;

  /** @param name The id, after "backfill-" or "erasure-". */
  Repair(TableNotes notes, String name) {
    this.notes = notes;
    folder = FOLDER + "/" + name + "/";
    erases = name.startsWith(ERASURE);
    id = idIn(name);
  }

  private static String idIn(String name) {
    return name.substring(name.indexOf('-') + 1);
  }

  private static List<String> namesFor(Configuration table) {
    return Json.textsOrNone(Json.parse(table.toMap().getOrDefault(HudiSinks.SETTINGS, "{}")), FOLDER);
  }

  public static List<String> idsFor(Configuration table) {
    return namesFor(table).stream().map(Repair::idIn).collect(Collectors.toList());
  }

  static TableNotes notesOf(Configuration table) throws IOException {
    return new TableNotes(table.get(FlinkOptions.PATH), HadoopConfigurations.getHadoopConf(table));
  }

  /** Those that the table's job has in its arguments. */
  public static List<Repair> listedFor(Configuration table) throws IOException {
    return named(table, namesFor(table));
  }

  /** Those that may have changed the table, whichever job had them. */
  public static List<Repair> begunIn(Configuration table) throws IOException {
    List<Repair> begun = new ArrayList<>();
    for (Repair repair : named(table, notesOf(table).list(FOLDER))) {
      if (repair.has(STAGED)) {
        begun.add(repair);
      }
    }
    return begun;
  }

  private static List<Repair> named(Configuration table, List<String> names) throws IOException {
    TableNotes notes = names.isEmpty() ? null : notesOf(table);
    return names.stream().map(name -> new Repair(notes, name)).collect(Collectors.toList());
  }

  /** 0 while its rows are read, 1 while they are written, and then 2. */
  public long stage() throws IOException {
    return isDone() ? 2 : has(STAGED) ? 1 : 0;
  }

  public boolean isDone() throws IOException {
    return has(DONE);
  }

  /** The files that hold the hashes of its keys, as longs. */
  public List<Path> keyFiles() throws IOException {
    return list(KEYS).stream().map(part -> path(KEYS + "/" + part)).collect(Collectors.toList());
  }

  boolean has(String note) throws IOException {
    return read(note).isPresent();
  }

  Optional<String> read(String note) throws IOException {
    return notes.read(folder + note);
  }

  void write(String note, String text) throws IOException {
    notes.write(folder + note, text);
  }

  void note(String note) throws IOException {
    write(note, Instant.now().toString());
  }

  List<String> list(String parts) throws IOException {
    return notes.list(folder + parts);
  }

  Path path(String name) {
    return notes.path(folder + name);
  }

  void delete(String name) throws IOException {
    notes.storage.delete(path(name), true);
  }
}
