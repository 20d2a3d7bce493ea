package flinkhudi;

import org.apache.hadoop.conf.Configuration;
import org.apache.hudi.client.transaction.lock.ZookeeperBasedLockProvider;
import org.apache.hudi.common.config.LockConfiguration;

/**
 * Hudi's own lock, under another name. Hudi 0.14 has that one as its default, and so takes it only in the mode for
 * several writers, in which a clean may roll back the commit of a writer that is being restored.
 */
public final class ZooKeeperLock extends ZookeeperBasedLockProvider {
  private static final long serialVersionUID = 1L;

  /** Hudi calls it by reflection. */
  public ZooKeeperLock(LockConfiguration settings, Configuration hadoop) {
    super(settings, hadoop);
  }
}
