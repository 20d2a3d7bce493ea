package flinkhudi.write;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import flinkhudi.Internals;
import java.util.List;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.api.java.typeutils.GenericTypeInfo;
import org.apache.flink.api.java.typeutils.runtime.kryo.KryoSerializer;
import org.apache.hudi.common.model.EventTimeAvroPayload;
import org.apache.hudi.common.model.HoodieAvroRecord;
import org.apache.hudi.common.model.HoodieKey;
import org.apache.hudi.common.model.HoodieOperation;
import org.apache.hudi.common.model.HoodieRecord;
import org.apache.hudi.common.model.HoodieRecordLocation;
import org.apache.hudi.common.model.OverwriteWithLatestAvroPayload;
import org.apache.hudi.common.model.PartialUpdateAvroPayload;
import org.apache.hudi.common.util.Option;

/**
 * The type of the records that Hudi 0.14 sends between its tasks. Left to itself, Kryo writes the names of their
 * classes, and inspects the generic class Option again for each one. Registering classes for the whole job would change
 * how its state is written, so only these streams get them.
 */
@SuppressWarnings("rawtypes")
final class RecordType extends GenericTypeInfo<HoodieRecord> {
  private static final long serialVersionUID = 1L;

  private RecordType() {
    super(HoodieRecord.class);
  }

  /** Only for aligned checkpoints, since the others hold records as they were sent. */
  static void giveTo(List<Transformation<?>> steps) {
    for (Transformation<?> step : steps) {
      if (new GenericTypeInfo<>(HoodieRecord.class).equals(Internals.get(step, "outputType"))) {
        Internals.set(step, "outputType", new RecordType());
      }
    }
  }

  @Override
  public TypeSerializer<HoodieRecord> createSerializer(ExecutionConfig job) {
    ExecutionConfig own = new ExecutionConfig();
    own.registerTypeWithKryoSerializer(Option.class, Options.class);
    List.of(HoodieAvroRecord.class, HoodieKey.class, HoodieOperation.class, HoodieRecordLocation.class,
        EventTimeAvroPayload.class, OverwriteWithLatestAvroPayload.class, PartialUpdateAvroPayload.class)
        .forEach(own::registerKryoType);
    return new KryoSerializer<>(HoodieRecord.class, own);
  }

  /** Job graphs hold its name. */
  public static final class Options extends Serializer<Option<?>> {
    @Override
    public void write(Kryo kryo, Output out, Option<?> option) {
      kryo.writeClassAndObject(out, option.orElse(null));
    }

    @Override
    public Option<?> read(Kryo kryo, Input in, Class<Option<?>> type) {
      return Option.ofNullable(kryo.readClassAndObject(in));
    }

    @Override
    public Option<?> copy(Kryo kryo, Option<?> option) {
      return Option.ofNullable(kryo.copy(option.orElse(null)));
    }
  }
}
