import flinkhudi.RateLimit;

/** Calls the limiter in ways that SQL cannot arrange, and prints a line for each. */
public class LimiterProbe {
  public static void main(String[] args) throws Exception {
    RateLimit idle = new RateLimit();
    idle.eval(1000.0);
    Thread.sleep(1500);
    long started = System.nanoTime();
    for (int row = 0; row < 1000; row++) {
      idle.eval(1000.0);
    }
    System.out.println((System.nanoTime() - started) / 1_000_000);

    RateLimit slow = new RateLimit();
    slow.eval(0.01);
    Thread.currentThread().interrupt();
    printOutcome(slow, 0.01);

    printOutcome(new RateLimit(), 0);
  }

  private static void printOutcome(RateLimit limit, double rate) {
    try {
      System.out.println(limit.eval(rate));
    } catch (Exception e) {
      System.out.println(e);
    }
  }
}
