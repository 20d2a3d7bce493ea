package org.apache.hudi.storage;

import java.net.URI;

/** A signature to compile against. */
public abstract class StoragePath {
  public abstract URI toUri();
}
