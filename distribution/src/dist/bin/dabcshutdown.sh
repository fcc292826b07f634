#!/bin/sh
# What the original GUI calls to end a setup: dabcshutdown.sh DABCSYS DIRECTORY FILE DNS_NODE GUI_NODE [stop|kill]
[ $# -ge 4 ] || { echo "Usage: dabcshutdown.sh DABCSYS DIRECTORY FILE DNS_NODE GUI_NODE [stop|kill]" >&2; exit 2; }
bin=$(dirname -- "$(readlink -f -- "$0")")
export DABCSYS="$1" DIM_DNS_NODE="$4"
cd -- "$2" && exec "$bin/run.sh" "$3" "${6:-stop}" -dim
