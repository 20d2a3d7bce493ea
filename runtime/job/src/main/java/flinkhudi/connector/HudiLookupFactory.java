package flinkhudi.connector;

import flinkhudi.Refusal;
import flinkhudi.nested.NestedColumns;
import flinkhudi.table.StoredLayout;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.util.TimeUtils;

/** Hudi's lookup source, started anew at each TTL. Its own reload keeps the first timeline, and so sees no new row. */
public final class HudiLookupFactory implements ForwardingFactory, DynamicTableSourceFactory {
  @Override
  public String factoryIdentifier() {
    return "flink-hudi-lookup";
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    DynamicTableSourceFactory factory =
        FactoryUtil.discoverFactory(context.getClassLoader(), DynamicTableSourceFactory.class, "hudi");
    DynamicTableSource hudi = StoredLayout.reading(context.getCatalogTable(), stored -> NestedColumns.reading(stored,
        FactoryUtil.createDynamicTableSource(factory, context.getObjectIdentifier(), stored,
            context.getEnrichmentOptions(), context.getConfiguration(), context.getClassLoader(),
            context.isTemporary())));
    String ttl = context.getCatalogTable().getOptions().get("lookup.join.cache.ttl");
    return new Source((LookupTableSource) hudi, TimeUtils.parseDuration(ttl).toMillis());
  }

  private static final class Source implements LookupTableSource {
    private final LookupTableSource hudi;
    private final long ttlMillis;

    Source(LookupTableSource hudi, long ttlMillis) {
      this.hudi = hudi;
      this.ttlMillis = ttlMillis;
    }

    @Override
    public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
      LookupRuntimeProvider provider = hudi.getLookupRuntimeProvider(context);
      if (!(provider instanceof LookupFunctionProvider)) {
        throw new Refusal("A Hudi table is looked up in memory, and not asynchronously. Remove lookup.async.");
      }
      return LookupFunctionProvider.of(
          new FreshLookup(((LookupFunctionProvider) provider).createLookupFunction(), ttlMillis));
    }

    @Override
    public DynamicTableSource copy() {
      return new Source((LookupTableSource) hudi.copy(), ttlMillis);
    }

    @Override
    public String asSummaryString() {
      return hudi.asSummaryString();
    }
  }
}
