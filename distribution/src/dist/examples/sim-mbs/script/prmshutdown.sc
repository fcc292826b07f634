#!/bin/sh
# Ends the stand-in that was started in this directory.
[ $# -ge 2 ] || { echo "Usage: prmshutdown.sc MBSROOT DIRECTORY" >&2; exit 2; }
. "$(dirname -- "$0")/common.sh"
said="did not run"
for signal in TERM KILL; do
    if runs; then said="has ended"; kill -$signal "$pid"; fi
    tenths=0
    while runs && [ $tenths -lt 200 ]; do sleep 0.1; tenths=$((tenths + 1)); done
done
if runs; then echo "process $pid has not ended"; exit 1; fi
rm -f .sim-mbs.pid
echo "the stand-in $said"
