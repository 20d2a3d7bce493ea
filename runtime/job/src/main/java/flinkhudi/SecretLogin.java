package flinkhudi;

import flinkhudi.secret.Secrets;
import java.util.Map;
import javax.security.auth.Subject;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.login.LoginException;
import javax.security.auth.spi.LoginModule;

/**
 * Hands one of Kafka's login modules the files of a mounted Secret, so that no password is in the client's settings.
 *
 * <pre>flinkhudi.SecretLogin required module="...ScramLoginModule" folder="/opt/flink-hudi/secrets/kafka";</pre>
 */
public final class SecretLogin implements LoginModule {
  private LoginModule module;

  @Override
  public void initialize(Subject subject, CallbackHandler handler, Map<String, ?> shared, Map<String, ?> options) {
    String name = (String) options.get("module");
    try {
      module = Class.forName(name).asSubclass(LoginModule.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the Kafka connector has no login module " + name, e);
    }
    String folder = (String) options.get("folder");
    module.initialize(subject, handler, shared,
        Map.of("username", Secrets.read(folder + "/username"), "password", Secrets.read(folder + "/password")));
  }

  @Override
  public boolean login() throws LoginException {
    return module.login();
  }

  @Override
  public boolean commit() throws LoginException {
    return module.commit();
  }

  @Override
  public boolean abort() throws LoginException {
    return module != null && module.abort();
  }

  @Override
  public boolean logout() throws LoginException {
    return module.logout();
  }
}
