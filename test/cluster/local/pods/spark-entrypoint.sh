#!/bin/bash
# Stands in for the Spark image's entry point, as far as it starts an executor from the variables that the driver sets.

if [ "$1" != executor ]; then
  echo "The local cluster's /opt/entrypoint.sh cannot honour the command \"$1\"." >&2
  exit 1
fi

options=()
for ((index = 0; ; index++)); do
  name="SPARK_JAVA_OPT_$index"
  [ -v "$name" ] || break
  options+=("${!name}")
done

exec java "${options[@]}" "-Xmx$SPARK_EXECUTOR_MEMORY" \
  -cp "$SPARK_CONF_DIR:$SPARK_CLASSPATH:$SPARK_HOME/jars/*:$HADOOP_CONF_DIR" \
  org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBackend \
  --driver-url "$SPARK_DRIVER_URL" --app-id "$SPARK_APPLICATION_ID" --resourceProfileId "$SPARK_RESOURCE_PROFILE_ID" \
  --executor-id "$SPARK_EXECUTOR_ID" --cores "$SPARK_EXECUTOR_CORES" \
  --hostname "$SPARK_EXECUTOR_POD_IP" --podName "$SPARK_EXECUTOR_POD_NAME"
