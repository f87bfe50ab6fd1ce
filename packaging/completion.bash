# Completes prun's command line in bash. The options and the passes come from prun +help.
# shellcheck shell=bash

# Prints each option's name, and then what its value is called if it takes one.
_prun_options() {
    "$1" +help 2>/dev/null | sed -n -E 's/^  \+([a-z-]+)( [A-Z0-9][A-Z0-9,.]*( |$))?.*/\1\2/p'
}

_prun_words() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$2")
}

# With more arguments, only folders and the files whose names end in one of them.
_prun_files() {
    local start=$1 ending
    shift
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <({
        compgen -d -- "$start"
        for ending in "${@:-}"; do compgen -f -X "!*$ending" -- "$start"; done
    } | sort -u)
}

_prun_value() {
    case $2 in
    engine) _prun_words "auto native interp template ski" "$4" ;;
    sparks) _prun_words "auto manual off" "$4" ;;
    dump) _prun_words "core strictness supercombinators gcode c" "$4" ;;
    disable) _prun_words "all $("$1" +help | sed -n '/^  PASS is one of/,/^$/p' | cut -c 23-)" "$4" ;;
    *) [[ $3 != FILE ]] || _prun_files "$4" ;;
    esac
}

_prun() {
    local command=${1/#\~\//$HOME/} current=${COMP_WORDS[COMP_CWORD]} name value pending='' i
    local -A values
    while read -r name value; do
        values[$name]=$value
    done < <(_prun_options "$command")

    COMPREPLY=()
    for ((i = 1; i < COMP_CWORD; i++)); do
        name=${COMP_WORDS[i]}
        if [[ -n $pending ]]; then
            [[ $name == = ]] || pending= # bash splits --name=value into three words
        elif [[ $name == [+-]* ]]; then
            name=${name#+}
            name=${name#--}
            [[ -z $name || -z ${values[$name]:-} ]] || pending=$name
        else
            _prun_files "$current" # the script's own arguments
            return
        fi
    done

    if [[ -n $pending ]]; then
        _prun_value "$command" "$pending" "${values[$pending]}" "${current#=}"
    elif [[ $current == +* ]]; then
        _prun_words "$(printf '+%s ' "${!values[@]}")" "$current"
    elif [[ $current == -* ]]; then
        _prun_words "$(printf -- '--%s ' "${!values[@]}")" "$current"
    else
        _prun_files "$current" .m .pon .ppl
    fi
}

complete -F _prun prun
