# Sets DABCSYS and PATH for this installation. Source it from bash or zsh: . dabclogin.sh
# Other shells do not tell a sourced file where it is, so set DABCSYS there first.
dabc_login=${BASH_SOURCE:-${ZSH_VERSION:+$0}}
[ -z "$dabc_login" ] || DABCSYS=$(dirname -- "$(dirname -- "$(readlink -f -- "$dabc_login")")")
unset dabc_login

if [ -x "${DABCSYS:-}/bin/dabc" ]; then
    export DABCSYS
    case :$PATH: in
        *:"$DABCSYS/bin":*) ;;
        *) export PATH="$DABCSYS/bin:$PATH" ;;
    esac
else
    echo "dabclogin.sh: set DABCSYS to the folder that holds bin/dabc" >&2
    false
fi
