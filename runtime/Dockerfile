# syntax=docker/dockerfile:1
#
# The official Flink image with the pipeline's jars baked in, so that pods start without a Maven repository.
#
#   docker build --build-arg FLINK=1.20 -t <image> runtime/
#
# With more of the lists in jars/, which the platform's bakedJars then names too, and with jars of your own:
#
#   --build-arg JARS="flink hive zookeeper jdbc" --build-arg COORDINATES="com.example:functions:1.0"
#
# The official Spark image, for a CompactionCronJob whose engine is "spark":
#
#   --build-arg ENGINE=spark
#
# For a mirror, add whichever of these it needs:
#
#   --build-arg MAVEN_URL=https://nexus.example.com/repository/maven
#   --secret id=maven-username,env=MAVEN_USERNAME --secret id=maven-password,env=MAVEN_PASSWORD
#   --secret id=maven-ca,src=ca.pem

# 2.1 or 1.20 (with Hudi 1.2), or 1.17 (with Hudi 0.14)
ARG FLINK=1.20
ARG ENGINE=flink

FROM flink:1.17.2-scala_2.12-java11 AS flink-1.17
FROM flink:1.20.1-scala_2.12-java11 AS flink-1.20
FROM flink:2.1.1-scala_2.12-java17 AS flink-2.1
FROM apache/spark:3.4.4-scala2.12-java11-ubuntu AS spark-1.17
FROM apache/spark:3.5.5-scala2.12-java11-ubuntu AS spark-1.20
FROM spark-1.20 AS spark-2.1

FROM ${ENGINE}-${FLINK}
ARG FLINK
ARG ENGINE
ARG JARS=${ENGINE}
ARG COORDINATES=""
ARG MAVEN_URL
# Pods name their own user.
USER root

# The runtime jar is only borrowed: each workload mounts its own, which matches the library that deployed it.
RUN --mount=type=bind,target=/build \
    --mount=type=secret,id=maven-username \
    --mount=type=secret,id=maven-password \
    --mount=type=secret,id=maven-ca \
    set -eu; \
    if [ -f /run/secrets/maven-username ]; then export MAVEN_USERNAME="$(cat /run/secrets/maven-username)"; fi; \
    if [ -f /run/secrets/maven-password ]; then export MAVEN_PASSWORD="$(cat /run/secrets/maven-password)"; fi; \
    if [ -f /run/secrets/maven-ca ]; then export MAVEN_CA_FILE=/run/secrets/maven-ca; fi; \
    folder=/opt/flink/lib/flink-hudi; \
    if [ "${ENGINE}" = spark ]; then folder=/opt/flink-hudi/jars; fi; \
    hudi="$(sed -n 's/.*:hudi-flink.*-bundle:\([0-9]*\.[0-9]*\).*/\1/p' "/build/jars/flink-${FLINK}.txt")"; \
    jars=""; \
    for set in ${JARS}; do \
      list="/build/jars/${set}-${FLINK}.txt"; \
      [ -f "${list}" ] || list="/build/jars/${set}-${hudi}.txt"; \
      [ -f "${list}" ] || list="/build/jars/${set}.txt"; \
      jars="${jars} $(cat "${list}")"; \
    done; \
    jars="$(printf '%s\n' ${COORDINATES} ${jars} | sort -u)"; \
    java -Xmx64m -cp /build/flink-hudi-runtime.jar flinkhudi.FetchJars "${folder}" ${jars}; \
    chmod 755 "${folder}"
