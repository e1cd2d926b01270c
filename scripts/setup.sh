# Sourced by the other scripts, which set $root first.
#
#   environment NAME EXTRA [PIP ARGUMENT...]
#
# makes the virtual environment $root/NAME if it is missing or stale, installs this checkout into
# it with the given extra, and sets $python. It writes to standard error only.

environment() {
    folder="$root/$1" extra=$2
    shift 2
    python="$folder/bin/python"
    stamp="$folder/installed-$extra"
    wanted="$root $(cat "$root/pyproject.toml" "$root/scripts/bench/peers.txt" | cksum)"
    if [ -x "$python" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ]; then
        return
    fi
    echo "setting up $folder; this happens once" >&2
    if ! "$python" -m pip --version >/dev/null 2>&1; then
        base=$(find_python) || exit 2
        "$base" -m venv --clear "$folder" >&2
    fi
    "$python" -m pip install --quiet --disable-pip-version-check --only-binary :all: \
        --editable "$root[$extra]" "$@" >&2
    echo "$wanted" >"$stamp"
}

find_python() {
    for name in "${PYTHON:-python3}" python3.14 python3.13 python3.12 python3.11 python; do
        if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return
        fi
    done
    echo "graphwalk needs Python 3.11 or later; install it, or name it in \$PYTHON" >&2
    return 1
}
