# revdb completion for bash. Load it by: source <(revdb completion bash)
_revdb() {
    local candidate
    COMPREPLY=()
    while IFS= read -r candidate; do
        if [[ $candidate == :files ]]; then
            compopt -o filenames 2>/dev/null
            while IFS= read -r candidate; do
                COMPREPLY+=("$candidate")
            done < <(compgen -f -- "$2")
        else
            COMPREPLY+=("${candidate%%$'\t'*}")
        fi
    done < <("$1" __complete -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$2" 2>/dev/null)
}
complete -o bashdefault -F _revdb revdb
