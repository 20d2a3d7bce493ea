package flinkhudi.connector;

import java.io.IOException;
import java.util.Collection;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.util.InstantiationUtil;

/** Answers from a copy of another function, and takes a new copy when that one is too old. */
public final class FreshLookup extends LookupFunction {
  private static final long serialVersionUID = 1L;

  private final LookupFunction unopened;
  private final long ttlMillis;
  private transient FunctionContext context;
  private transient LookupFunction current;
  private transient long expiry;

  FreshLookup(LookupFunction unopened, long ttlMillis) {
    this.unopened = unopened;
    this.ttlMillis = ttlMillis;
  }

  @Override
  public void open(FunctionContext given) {
    context = given;
  }

  @Override
  public Collection<RowData> lookup(RowData key) throws IOException {
    if (current != null && System.currentTimeMillis() < expiry) {
      return current.lookup(key);
    }
    try {
      close();
      current = InstantiationUtil.clone(unopened);
      current.open(context);
    } catch (Exception e) {
      throw new IOException("cannot load the table for lookups", e);
    }
    // The first lookup loads the table, which may take longer than the TTL.
    Collection<RowData> rows = current.lookup(key);
    expiry = System.currentTimeMillis() + ttlMillis;
    return rows;
  }

  @Override
  public void close() throws Exception {
    if (current != null) {
      current.close();
      current = null;
    }
  }
}
