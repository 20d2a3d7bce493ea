package flinkhudi.write;

import static flinkhudi.hudi.HudiRelease.HUDI;

import flinkhudi.Internals;
import flinkhudi.hudi.HudiCalls;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.core.memory.MemorySegment;
import org.apache.flink.core.memory.MemorySegmentFactory;
import org.apache.flink.table.runtime.util.MemorySegmentPool;
import org.apache.hudi.sink.StreamWriteFunction;

/**
 * The pages in which Hudi 1.2 buffers rows, made so that they never run out in the middle of one. Hudi would leave half
 * of the row there, and read the later rows of that file group from the wrong place. This lends what the row lacks, and
 * then has the largest file groups written until the buffer is within its size again.
 */
final class WriteBuffer implements MemorySegmentPool, Closeable {
  private static final String POOL = "memorySegmentPool";
  private static final String BUCKET = "org.apache.hudi.sink.buffer.RowDataBucket";
  /** What Hudi asks for before it buffers another file group. */
  private static final int FIRST_PAGES = 3;

  private final Object function;
  private final MemorySegmentPool pool;
  private final Set<MemorySegment> lent = Collections.newSetFromMap(new IdentityHashMap<>());

  private WriteBuffer(Object function) {
    this.function = function;
    pool = (MemorySegmentPool) Internals.get(function, POOL);
  }

  /** Null where Hudi has no such buffer, or discards one that has half a row. */
  static WriteBuffer of(Object function) throws ClassNotFoundException {
    if (!HUDI.buffersRowsInPages() || !(function instanceof StreamWriteFunction)
        || MethodUtils.getAccessibleMethod(Class.forName(BUCKET), "isDiverged") != null) {
      return null;
    }
    WriteBuffer buffer = new WriteBuffer(function);
    Internals.set(function, POOL, buffer);
    return buffer;
  }

  /** Flushes the largest file groups until the lent pages are covered. Call it only between two rows. */
  void repay() throws ReflectiveOperationException {
    while (!lent.isEmpty() && lent.size() > pool.freePages()) {
      Object largest = Collections.max(((Map<?, ?>) Internals.get(function, "buckets")).values(),
          Comparator.comparingLong(WriteBuffer::sizeOf));
      MethodUtils.invokeMethod(function, true, "flushBucket", largest);
      MethodUtils.invokeMethod(Internals.get(function, "tracer"), "countDown", sizeOf(largest));
      MethodUtils.invokeMethod(function, true, "disposeBucket", largest);
    }
  }

  private static long sizeOf(Object bucket) {
    return (Long) HudiCalls.call(bucket, "getBufferSize");
  }

  @Override
  public MemorySegment nextSegment() {
    MemorySegment page = pool.nextSegment();
    if (page == null) {
      page = MemorySegmentFactory.allocateUnpooledSegment(pageSize());
      lent.add(page);
    }
    return page;
  }

  @Override
  public void returnAll(List<MemorySegment> pages) {
    pool.returnAll(pages.stream().filter(page -> !lent.remove(page)).collect(Collectors.toList()));
  }

  @Override
  public int freePages() {
    return Math.max(FIRST_PAGES, pool.freePages());
  }

  @Override
  public int pageSize() {
    return pool.pageSize();
  }

  @Override
  public void close() throws IOException {
    if (pool instanceof Closeable) {
      ((Closeable) pool).close();
    }
  }
}
