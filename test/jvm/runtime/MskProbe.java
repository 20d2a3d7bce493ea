import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import javax.security.sasl.Sasl;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;

/** {@code MskProbe <mechanism> <JAAS line> <handler>} prints what Kafka's client would send a broker to log in. */
public final class MskProbe {
  public static void main(String[] args) throws Exception {
    JaasContext login = JaasContext.loadClientContext(Map.of("sasl.jaas.config", new Password(args[1])));
    Class.forName(login.configurationEntries().get(0).getLoginModuleName());
    AuthenticateCallbackHandler handler =
        (AuthenticateCallbackHandler) Class.forName(args[2]).getConstructor().newInstance();
    handler.configure(Map.of(), args[0], login.configurationEntries());
    byte[] sent = Sasl.createSaslClient(List.of(args[0]).toArray(new String[0]), null, "kafka",
        "b-1.lake.abc123.c2.kafka.eu-west-1.amazonaws.com", Map.of(), handler).evaluateChallenge(new byte[0]);
    System.out.println(new String(sent, StandardCharsets.UTF_8));
    System.exit(0);
  }
}
