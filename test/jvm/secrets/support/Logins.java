import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.io.GenericInputFormat;
import org.apache.flink.api.common.io.NonParallelInput;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.InputFormatProvider;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.util.SerializedValue;

/** A team's own connector, for a table of one INT. It logs in as it is planned, and for each row. */
public final class Logins implements DynamicTableSourceFactory, DynamicTableSinkFactory {
  /** Keeps the password in each of the ways that connectors do. */
  static final class Client implements Serializable {
    private final String url;
    private final String user;
    private final String header;
    private final String query;
    private final char[] chars;
    private final byte[] bytes;
    private final SerializedValue<String> nested;
    private transient String written;

    Client(Map<String, String> options) {
      String password = options.get("password");
      url = options.get("url");
      user = options.get("username");
      header = basic(password);
      query = "user=" + user + "&password=" + URLEncoder.encode(password, UTF_8);
      chars = password.toCharArray();
      bytes = password.getBytes(UTF_8);
      written = options.getOrDefault("token", "");
      try {
        nested = new SerializedValue<>(password);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      logIn("plan");
    }

    private String basic(String password) {
      return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    void logIn(String role) {
      try {
        for (String each : List.of(header, basic(URLDecoder.decode(query.split("password=")[1], UTF_8)),
            basic(new String(chars)), basic(new String(bytes, UTF_8)),
            basic(nested.deserializeValue(getClass().getClassLoader())))) {
          HttpURLConnection request = (HttpURLConnection) new URL(url + "/" + role + "?" + written).openConnection();
          request.setRequestProperty("Authorization", each);
          request.getInputStream().close();
        }
      } catch (IOException | ClassNotFoundException e) {
        throw new IllegalStateException("the login has failed");
      }
    }

    /** The token is written twice, once across the end of one of Java's blocks. */
    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.write(new byte[1015]);
      out.writeUTF(written);
      out.writeUTF(written);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      in.readFully(new byte[1015]);
      String first = in.readUTF();
      written = first.equals(in.readUTF()) ? first : "damaged";
    }
  }

  public static final class Lookup extends LookupFunction {
    private final Client client;

    Lookup(Client client) {
      this.client = client;
    }

    @Override
    public Collection<RowData> lookup(RowData key) {
      client.logIn("lookup");
      return List.of(key);
    }
  }

  static final class Scan extends GenericInputFormat<RowData> implements NonParallelInput {
    private final Client client;
    private boolean done;

    Scan(Client client) {
      this.client = client;
    }

    @Override
    public boolean reachedEnd() {
      return done;
    }

    @Override
    public RowData nextRecord(RowData reuse) {
      client.logIn("scan");
      done = true;
      return GenericRowData.of(0);
    }
  }

  static final class Sink implements MapFunction<RowData, Integer> {
    private final Client client;

    Sink(Client client) {
      this.client = client;
    }

    @Override
    public Integer map(RowData row) {
      client.logIn("sink/" + row.getInt(0));
      return row.getInt(0);
    }
  }

  static final class Table implements ScanTableSource, LookupTableSource, DynamicTableSink {
    private final Client client;

    Table(Client client) {
      this.client = client;
    }

    @Override
    public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
      return InputFormatProvider.of(new Scan(client));
    }

    @Override
    public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
      return LookupFunctionProvider.of(new Lookup(client));
    }

    @Override
    public SinkRuntimeProvider getSinkRuntimeProvider(DynamicTableSink.Context context) {
      return new DataStreamSinkProvider() {
        @Override
        public DataStreamSink<?> consumeDataStream(ProviderContext provider, DataStream<RowData> rows) {
          return rows.map(new Sink(client)).print();
        }
      };
    }

    @Override
    public ChangelogMode getChangelogMode() {
      return ChangelogMode.insertOnly();
    }

    @Override
    public ChangelogMode getChangelogMode(ChangelogMode requested) {
      return requested;
    }

    @Override
    public Table copy() {
      return this;
    }

    @Override
    public String asSummaryString() {
      return "logins";
    }
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return new Table(new Client(context.getCatalogTable().getOptions()));
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return new Table(new Client(context.getCatalogTable().getOptions()));
  }

  @Override
  public String factoryIdentifier() {
    return "logins";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }
}
