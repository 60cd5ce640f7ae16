# shellcheck shell=bash
# What the scripts in this folder share. Sourcing it moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

step() {
    printf '\n== %s (at %d s)\n' "$*" "$SECONDS"
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# packages_under HEADING...: the names under those headings of packages.txt.
packages_under() {
    awk -v wanted=" $* " '/^#/ { on = NF == 2 && index(wanted, " " $2 " "); next } on && NF' \
        .ci/packages.txt
}

# install_packages HEADING...: installs those that are missing.
install_packages() {
    local name missing=()
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt-get here, so these are taken to be installed:" >&2
        packages_under "$@" | xargs >&2
        return
    fi
    for name in $(packages_under "$@"); do
        dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null | grep -x installed >/dev/null ||
            missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    step "Installing ${missing[*]}"
    as_root apt-get update -qq || echo "Some package lists did not update; trying anyway." >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq \
        --no-install-recommends "${missing[@]}"
}

# build FOLDER [CMAKE_FLAG...]: a folder that exists keeps its generator.
build() {
    local folder=$1
    shift
    CMAKE_GENERATOR=Ninja cmake -B "$folder" --log-level=WARNING "$@"
    cmake --build "$folder" --parallel "$(nproc)"
}
