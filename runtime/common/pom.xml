<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>flinkhudi</groupId>
    <artifactId>runtime</artifactId>
    <version>0-SNAPSHOT</version>
  </parent>
  <artifactId>common</artifactId>
  <description>
    What both a job and maintenance need. It is packed into both jars, so a change here restarts every job.
  </description>

  <dependencies>
    <dependency>
      <groupId>flinkhudi</groupId>
      <artifactId>hudi-1-stubs</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.curator</groupId>
      <artifactId>curator-framework</artifactId>
      <version>5.2.0</version>
      <scope>provided</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.curator</groupId>
      <artifactId>curator-recipes</artifactId>
      <version>5.2.0</version>
      <scope>provided</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.avro</groupId>
      <artifactId>avro</artifactId>
      <version>1.11.4</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>default-test</id>
            <configuration>
              <excludedGroups>hudi-1</excludedGroups>
            </configuration>
          </execution>
          <!-- Hudi's bundle for Spark has all of its classes that do not depend on the engine. -->
          <execution>
            <id>hudi-1</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <groups>hudi-1</groups>
              <classpathDependencyExcludes>
                flinkhudi:hudi-1-stubs,org.apache.hudi:hudi-flink1.17-bundle
              </classpathDependencyExcludes>
              <additionalClasspathDependencies>
                <dependency>
                  <groupId>org.apache.hudi</groupId>
                  <artifactId>hudi-spark3.5-bundle_2.12</artifactId>
                  <version>1.2.0</version>
                  <exclusions>
                    <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
                  </exclusions>
                </dependency>
              </additionalClasspathDependencies>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
