import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.apache.flink.table.functions.ScalarFunction;

/** A function that calls a port of this machine. With a constant argument, Flink evaluates it while planning. */
public final class Caller extends ScalarFunction {
  public Integer eval(Integer port) throws IOException {
    new Socket(InetAddress.getLoopbackAddress(), port).close();
    return port;
  }
}
