# Shared by the stand-in's scripts, whose second argument is the MBS working directory.
dabc=$(dirname -- "$(readlink -f -- "$0")")/../../../bin/dabc
[ -x "$dabc" ] || dabc=${DABCSYS:-}/bin/dabc
cd -- "$2" || exit 12
mark=DABC_SIM_MBS=$(pwd -P)
pid=$(cat .sim-mbs.pid 2>/dev/null)

# A process id may have passed to another program since.
runs() { [ -n "$pid" ] && grep -qsFzx -- "$mark" "/proc/$pid/environ"; }

# launch TOKEN OPTION...
launch() {
    if runs; then echo "the stand-in runs already, as process $pid"; exit 0; fi
    [ -x "$dabc" ] || { echo "there is no bin/dabc above this script; set DABCSYS"; exit 11; }
    export DABC_MBS_TOKEN="$1" "${mark?}"
    shift
    set -f
    # shellcheck disable=SC2046 # The file is a list of words.
    [ -f sim-mbs.options ] && set -- "$@" $(sed 's/^\xef\xbb\xbf//; s/#.*//; s/\r//' sim-mbs.options)
    : >sim-mbs.out || exit 12
    setsid "$dabc" sim mbs "$@" </dev/null >>sim-mbs.out 2>&1 &
    pid=$!
    echo "$pid" >.sim-mbs.pid
    until grep -q 'MBS is up' sim-mbs.out; do
        kill -0 "$pid" 2>/dev/null || { tail -n 5 sim-mbs.out; exit 1; }
        sleep 0.1
    done
    grep 'MBS node' sim-mbs.out
    echo "started as process $pid; its output is in $PWD/sim-mbs.out"
}
