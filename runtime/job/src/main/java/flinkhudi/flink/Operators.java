package flinkhudi.flink;

import flinkhudi.Internals;
import java.time.Duration;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.flink.api.common.state.StateTtlConfig;
import org.apache.flink.api.common.time.Time;
import org.apache.flink.streaming.api.operators.ChainingStrategy;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;

/** What an operator of ours needs, and Flink 1 and 2 give in different ways. */
public final class Operators {
  private Operators() {
  }

  /** Flink 1 keeps this setting in the operator. Flink 2 keeps it in the factory, and has it on by default. */
  public static void alwaysChain(StreamOperator<?> operator) {
    SimpleOperatorFactory.of(operator).setChainingStrategy(ChainingStrategy.ALWAYS);
  }

  /** Flink 1.17 takes only its own class for a time, which Flink 2 no longer has. */
  public static StateTtlConfig ttlOf(Duration time) throws Exception {
    var ofDuration = MethodUtils.getAccessibleMethod(StateTtlConfig.class, "newBuilder", Duration.class);
    return (ofDuration == null ? Flink1.ttlOf(time) : (StateTtlConfig.Builder) Internals.invoke(ofDuration, null, time))
        .build();
  }

  private static final class Flink1 {
    static StateTtlConfig.Builder ttlOf(Duration time) {
      return StateTtlConfig.newBuilder(Time.milliseconds(time.toMillis()));
    }
  }
}
