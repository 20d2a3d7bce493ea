package com.example;

import org.apache.flink.table.functions.ScalarFunction;

/** The team's own function, which the JDBC recipe names. */
public class Mask extends ScalarFunction {
  public String eval(String name) {
    return name == null ? null : name.charAt(0) + "***";
  }
}
