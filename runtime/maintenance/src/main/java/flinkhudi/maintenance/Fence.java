package flinkhudi.maintenance;

import flinkhudi.Refusal;

/** Asked before each write to a table. It throws once the run has been stopped or has lost its Lease. */
final class Fence {
  private final Lease lease;
  private volatile String closed;

  Fence(Lease lease) {
    this.lease = lease;
  }

  void close(String why) {
    closed = why;
  }

  boolean isClosed() {
    return closed != null;
  }

  /** Goes by the Lease's last renewal, and so makes no request. */
  void check() {
    if (closed != null) {
      throw new Refusal(closed);
    }
    if (!lease.isValid()) {
      throw new Refusal(lease.loss());
    }
  }

  /** Costs a request to the API server. It comes before each change to the timeline. */
  void confirm() {
    check();
    lease.confirm();
    check();
  }
}
