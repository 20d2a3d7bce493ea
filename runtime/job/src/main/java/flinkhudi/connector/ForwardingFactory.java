package flinkhudi.connector;

import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.factories.Factory;

/** A factory that hands a table's options on to another connector, which judges them. So it declares none itself. */
public interface ForwardingFactory extends Factory {
  @Override
  default Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  default Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }
}
