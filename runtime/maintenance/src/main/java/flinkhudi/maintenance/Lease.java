package flinkhudi.maintenance;

import flinkhudi.Errors;
import flinkhudi.Json;
import flinkhudi.Refusal;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ObjectNode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sole right to maintain one table. Hudi has no such lock: a second run would roll back the first one's compaction.
 *
 * <p>No clock is compared with another's. A contender takes a Lease that it has watched stay unchanged for its whole
 * duration, and a holder stops trusting its own well before that much time has passed since it last asked to renew.
 */
final class Lease {
  private static final Logger LOG = LoggerFactory.getLogger(Lease.class);
  private static final int DURATION_SECONDS = 30;
  private static final long VALID_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final long RENEW_MILLIS = 2_000;
  private static final long POLL_MILLIS = 500;
  /** Bounds the wait for a Lease that something else has written. */
  private static final int MAX_DURATION_SECONDS = 120;
  private static final int ATTEMPTS = 4;
  private static final DateTimeFormatter MICRO_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'").withZone(ZoneOffset.UTC);

  private final LeaseApi api;
  private final String name;
  /** More than the pod's name, since a restarted container keeps that. */
  private final String holder;
  private ObjectNode stored;
  private volatile long renewed;
  private volatile String loss;

  private Lease(LeaseApi api, String name) {
    this.api = api;
    this.name = name;
    holder = api.podName() + "_" + UUID.randomUUID();
  }

  /** Returns null if a live run holds the Lease. {@code check} is called while waiting, and throws to give up. */
  static Lease acquire(LeaseApi api, String name, Runnable check) throws IOException, InterruptedException {
    Lease lease = new Lease(api, name);
    for (int attempt = 1; ; attempt++) {
      try {
        if (!lease.take(check)) {
          return null;
        }
        new Thread(lease::keepRenewing, "renew-" + name).start();
        return lease;
      } catch (IOException e) {
        if (attempt == ATTEMPTS) {
          throw new IOException("cannot take the Lease " + name, e);
        }
        Thread.sleep(POLL_MILLIS * attempt);
      }
    }
  }

  private boolean take(Runnable check) throws IOException, InterruptedException {
    ObjectNode first = null;
    long firstSeen = 0;
    while (true) {
      check.run();
      ObjectNode current = api.get(name);
      if (current != null && first == null) {
        first = current;
        firstSeen = System.nanoTime();
      }
      // It is ours already when the answer to an earlier attempt was lost.
      boolean free = current == null || holderOf(current).isEmpty() || holder.equals(holderOf(current));
      if (!free && !current.path("spec").equals(first.path("spec"))) {
        return false;
      }
      if ((free || System.nanoTime() - firstSeen > durationNanos(current)) && write(current)) {
        return true;
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  private long durationNanos(ObjectNode lease) {
    int seconds = lease.at("/spec/leaseDurationSeconds").asInt(DURATION_SECONDS);
    if (seconds > MAX_DURATION_SECONDS) {
      throw new Refusal("the Lease " + name + " is held by " + holderOf(lease) + " for " + seconds
          + " s, which is not a maintenance run's doing. Delete the Lease once that holder has stopped.");
    }
    return TimeUnit.SECONDS.toNanos(seconds);
  }

  private static String holderOf(ObjectNode lease) {
    return lease.at("/spec/holderIdentity").asText("");
  }

  /** Writes our claim over {@code current}, or creates it. False if another write came first. */
  private boolean write(ObjectNode current) throws IOException {
    ObjectNode claim = Json.MAPPER.createObjectNode().put("apiVersion", "coordination.k8s.io/v1").put("kind", "Lease");
    ObjectNode metadata = claim.putObject("metadata").put("name", name);
    if (current != null) {
      // With the uid, an update fails on a deleted Lease instead of creating it again.
      metadata.put("uid", current.at("/metadata/uid").asText());
      metadata.put("resourceVersion", current.at("/metadata/resourceVersion").asText());
    }
    metadata.putObject("labels").put("app.kubernetes.io/managed-by", "pulumi-flink-hudi");
    // The garbage collector then removes what a killed run leaves.
    metadata.putArray("ownerReferences").addObject()
        .put("apiVersion", "v1").put("kind", "Pod").put("name", api.podName()).put("uid", api.podUid());
    claim.putObject("spec")
        .put("holderIdentity", holder)
        .put("leaseDurationSeconds", DURATION_SECONDS)
        .put("renewTime", MICRO_TIME.format(Instant.now()));

    long asked = System.nanoTime();
    ObjectNode written = current == null ? api.create(claim) : api.update(name, claim);
    if (written != null) {
      stored = written;
      renewed = asked;
    }
    return written != null;
  }

  private void keepRenewing() {
    try {
      while (isValid()) {
        Thread.sleep(RENEW_MILLIS);
        renew();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized boolean renew() {
    if (!isValid()) {
      return false;
    }
    try {
      if (write(stored)) {
        return true;
      }
      ObjectNode current = api.get(name);
      if (current == null) {
        loss = "the Lease " + name + " was deleted";
      } else if (holder.equals(holderOf(current))) {
        return write(current);
      } else {
        loss = "the Lease " + name + " was taken by " + holderOf(current);
      }
    } catch (IOException | Refusal e) {
      LOG.warn("Could not renew the Lease {}: {}", name, Errors.describe(e));
    }
    return false;
  }

  /** Whether the Lease is still ours, going by the last renewal. Once false, it stays false. */
  boolean isValid() {
    if (loss == null && System.nanoTime() - renewed > VALID_NANOS) {
      loss = "the Lease " + name + " could not be renewed in time";
    }
    return loss == null;
  }

  /** Why the Lease is not valid. */
  String loss() {
    return loss;
  }

  /** Asks the API server, and throws unless the Lease is ours. This also sees a Lease deleted a moment ago. */
  void confirm() {
    try {
      while (!renew()) {
        if (!isValid()) {
          throw new Refusal(loss);
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Refusal("interrupted while renewing the Lease " + name);
    }
  }

  /** Call only when nothing more can land in the table. A Lease that cannot be deleted expires. */
  synchronized void release() {
    loss = "the Lease " + name + " was released";
    try {
      api.delete(name, stored);
    } catch (IOException | Refusal e) {
      LOG.warn("Could not delete the Lease {}: {}", name, Errors.describe(e));
    }
  }
}
