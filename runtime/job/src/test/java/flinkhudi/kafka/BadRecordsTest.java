package flinkhudi.kafka;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import flinkhudi.BadValue;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.metrics.SimpleCounter;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

/** When a source skips a record, and when it stops. */
class BadRecordsTest {
  private static final BadValue FAULT = new BadValue("is odd");

  private final SimpleCounter skipped = new SimpleCounter();

  private BadRecords source(String fields) {
    return new BadRecords(Json.parse(("{'table': 't', " + fields + "}").replace('\'', '"')), Map.of(), skipped);
  }

  private static ConsumerRecord<byte[], byte[]> record(int partition, long offset) {
    return new ConsumerRecord<>("orders", partition, offset, null, null);
  }

  @Test
  void stopsAndSaysHowToPassTheRecord() {
    assertEquals("The source t stopped at a bad record: topic orders, partition 1, offset 5. The record is odd. Nothing"
        + " is lost. To pass over this one record, give the source skipRecords: [{ topic: \"orders\", partition: 1,"
        + " offset: 5 }].", assertThrows(Refusal.class,
            () -> source("'badRecords': 'fail'").requireSkippable(record(1, 5), FAULT)).getMessage());
  }

  @Test
  void neverSkipsASoundRecordThatTheDeclarationCannotRead() {
    BadRecords source = source("'badRecords': 'skip'");
    source.requireSkippable(record(0, 0), FAULT);
    assertThrows(Refusal.class, () -> source.requireSkippable(record(0, 0), new BadValue("is odd").unskippable()));
  }

  @Test
  void passesOverTheNamedRangeAlone() {
    BadRecords source = source("'skipRecords': [{'topic': 'orders', 'partition': 1, 'offset': 5, 'lastOffset': 6}]");
    assertArrayEquals(new int[] {5, 6}, IntStream.range(0, 9).filter(at -> source.passesOver(record(1, at))).toArray());
    assertFalse(source.passesOver(record(0, 5)));
    assertEquals(2, skipped.getCount());
  }

  @Test
  void stopsAfter3BadRecordsAtFirstAndAfter100Later() {
    BadRecords source = source("'badRecords': 'skip'");
    for (int limit : new int[] {3, 100}) {
      IntStream.range(1, limit).forEach(offset -> source.skip(record(0, offset), FAULT));
      source.confirm();
      source.skip(record(0, limit), FAULT);
      assertEquals("The source t is skipping everything: its last " + limit + " records were all bad. The first was"
          + " topic orders, partition 0, offset 1. The record is odd. Correct the source, or name the records in its"
          + " skipRecords, with offset and lastOffset.", assertThrows(Refusal.class, source::confirm).getMessage());
      source.noteGood();
    }
  }
}
