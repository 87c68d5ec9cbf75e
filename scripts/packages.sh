# Installs what the scripts beside this file need. They source it.

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs these Debian packages.
install_packages() {
    if ! command -v apt-get >/dev/null; then
        echo "This needs what Debian calls: $*. Install that with your package manager, and run this again." >&2
        exit 1
    fi
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# Installs the commands that are missing. Each is named as COMMAND, or as COMMAND=PACKAGE if those differ.
need_commands() {
    local tool missing=()
    for tool in "$@"; do
        command -v "${tool%=*}" >/dev/null || missing+=("${tool#*=}")
    done
    [ ${#missing[@]} = 0 ] || install_packages "${missing[@]}"
}

# Makes a Python environment in the folder $1, with the dependency group $2 of pyproject.toml.
need_python_group() {
    python3 -c "import ensurepip" 2>/dev/null || install_packages python3-venv
    [ -x "$1/bin/pip" ] || python3 -m venv "$1"
    "$1/bin/pip" install --quiet "pip>=25.1"
    "$1/bin/pip" install --quiet --no-compile --group "$2"
}
