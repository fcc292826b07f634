#!/bin/sh
# What the original GUI calls to launch a setup: dabcstartup.sh DABCSYS DIRECTORY FILE DNS_NODE [GUI_NODE]
[ $# -ge 4 ] || { echo "Usage: dabcstartup.sh DABCSYS DIRECTORY FILE DNS_NODE [GUI_NODE]" >&2; exit 2; }
bin=$(dirname -- "$(readlink -f -- "$0")")
export DABCSYS="$1" DIM_DNS_NODE="$4"
cd -- "$2" && exec "$bin/run.sh" "$3" start -dim
