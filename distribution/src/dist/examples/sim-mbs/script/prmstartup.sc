#!/bin/sh
# Starts a stand-in for an MBS prompter with its nodes.
[ $# -ge 3 ] || { echo "Usage: prmstartup.sc MBSROOT DIRECTORY DNS_NODE [GUI_NODE [TOKEN]]" >&2; exit 2; }
. "$(dirname -- "$0")/common.sh"
launch "${5:-}" --prompter --dim="$3" --gui-node="${4:-localhost}"
