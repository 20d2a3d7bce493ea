#!/bin/bash
# Stands in for the Flink image's entry point, in the pass-through mode that native Kubernetes uses.

refuse() {
  echo "The local cluster's /docker-entrypoint.sh cannot honour $1." >&2
  exit 1
}

[ -z "$ENABLE_BUILT_IN_PLUGINS" ] || refuse ENABLE_BUILT_IN_PLUGINS
[ -z "$FLINK_PROPERTIES" ] || refuse FLINK_PROPERTIES
case "$1" in
  "" | help | jobmanager | standalone-job | taskmanager | history-server) refuse "the command \"$1\"" ;;
esac

exec "$@"
