package org.apache.hudi.storage;

/** A signature to compile against. */
public abstract class HoodieStorage {
}
