#!/bin/sh
# The original's launcher, as a front for dabc cluster: run.sh FILE [start|run|test|stop|kill] [-v] [-dim|-sctrl]
dabc=$(dirname -- "$(readlink -f -- "$0")")/dabc
usage="Usage: run.sh FILE [start|run|test|stop|kill] [-v] [-dim|-sctrl] [--OPTION of dabc cluster]..."
case ${1:-} in
    '') echo "$usage" >&2; exit 2 ;;
    -h | --help) echo "$usage"; exit 0 ;;
esac
file=$1
shift

action=start
dim=
# Each word is taken from the front, and its translation put at the back.
for word; do
    shift
    case $word in
        start | test | stop | kill) action=$word ;;
        run) action=start; set -- "$@" --run ;;
        -v) set -- "$@" --verbose ;;
        -dim) dim=--dim= ;;
        -sctrl) dim= ;;
        --* | *=*) set -- "$@" "$word" ;;
        *) echo "run.sh: $word is no action, so the setup is only tested" >&2; action=test ;;
    esac
done
exec "$dabc" cluster "$action" "$file" "$@" $dim
