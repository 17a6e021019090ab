#!/bin/sh
# The image has this as /usr/local/bin/fleetpartition, for manifests that name that path. A link would need a RUN.
exec /app/fleetpartition "$@"
