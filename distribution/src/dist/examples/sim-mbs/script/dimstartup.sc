#!/bin/sh
# Starts a stand-in for a single MBS node.
[ $# -ge 3 ] || { echo "Usage: dimstartup.sc MBSROOT DIRECTORY DNS_NODE [TOKEN]" >&2; exit 2; }
. "$(dirname -- "$0")/common.sh"
launch "${4:-}" --dim="$3"
