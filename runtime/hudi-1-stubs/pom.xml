<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>flinkhudi</groupId>
    <artifactId>runtime</artifactId>
    <version>0-SNAPSHOT</version>
  </parent>
  <artifactId>hudi-1-stubs</artifactId>
  <description>
    The signatures of the few classes of Hudi 1.2 that common extends. Hudi 0.14 and 1.2 cannot share a class path, so
    these are compiled against in its place. No jar holds them, and no test runs with them.
  </description>
</project>
