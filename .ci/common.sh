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

# build FOLDER [CMAKE_FLAG...]: a folder that exists keeps its generator. CMake's notices name the
# parts that it leaves out.
build() {
    local folder=$1
    shift
    CMAKE_GENERATOR=Ninja cmake -B "$folder" --log-level=NOTICE "$@"
    cmake --build "$folder" --parallel "$(nproc)"
}

# run_tests FOLDER [PATTERN REASON]: ctest, without the suites that match the pattern. Names those,
# and then each test that skipped itself, since ctest shows nothing of a suite that passes.
run_tests() {
    local status=0 excluded=()
    if (($# > 1)); then
        excluded=(--exclude-regex "$2")
        echo "Not run, because $3:"
        ctest --test-dir "$1" --show-only --tests-regex "$2" | sed -n 's/^ *Test *#[0-9]*: /  /p'
    fi
    ctest --test-dir "$1" --parallel "$(nproc)" --output-on-failure "${excluded[@]}" || status=$?
    echo "Tests that skipped themselves:"
    awk '/^[0-9]+\/[0-9]+ Test: / { suite = $3 }
        /^(SKIPPED|XFAIL|\[  SKIPPED \] [^0-9])/ && !seen[suite $0]++ { print "  " suite ": " $0; n++ }
        END { if (!n) print "  none" }' "$1/Testing/Temporary/LastTest.log"
    return "$status"
}

# What takes long to make and depends on no checkout is kept here.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/bandlimit

# debian_source_apt ARGUMENT...: apt-get, with source lists of its own so that the machine's stay
# as they are. Needs dpkg-dev.
debian_source_apt() {
    local list state=$cache/apt
    local apt=(apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$state/parts"
        -o Dir::State::Lists="$state/lists" -o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)")
    mkdir -p "$state"/{lists/partial,parts}
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ -f $list ]] || continue
        sed -E -e 's/^Types:.*/Types: deb-src/' -e '/^deb-src /d' -e 's/^deb /deb-src /' "$list" \
            >"$state/parts/$(basename "$list")"
    done
    "${apt[@]}" update 2>"$state/update.log" || true # a third party's archive may have no sources
    "${apt[@]}" "$@"
}

# fetch_source PACKAGE: unpacks the upstream tarball of a Debian source package, without Debian's
# patches, in $cache/sources/PACKAGE.
fetch_source() (
    local folder=$cache/sources/$1
    [[ -d $folder ]] && exit
    echo "Fetching the source of $1" >&2
    mkdir -p "$cache/sources"
    work=$(mktemp -d "$folder.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    cd "$work"
    debian_source_apt source --download-only --only-source "$1" >&2
    mkdir tree
    tar -xf ./*.orig.tar.?z -C tree --strip-components=1
    mv -T tree "$folder"
)

# fetch_pinned_sources: Debian 12's sources are the releases that BANDLIMIT_FETCH_DEPENDENCIES pins.
# Sets the array pinned_sources to the CMake flags that name them as local folders.
fetch_pinned_sources() {
    local name package headers=$cache/sources/spirv-headers
    pinned_sources=("-DFETCHCONTENT_SOURCE_DIR_SPIRV-HEADERS=$headers")
    for package in spirv-tools glslang shaderc spirv-cross jansson libuv1; do
        fetch_source "$package"
        name=${package%1}
        pinned_sources+=("-DFETCHCONTENT_SOURCE_DIR_${name^^}=$cache/sources/$package")
    done
    [[ -d $headers ]] && return
    # The installed headers are all that the others need of this one.
    mkdir -p "$headers/include"
    cp -r /usr/include/spirv "$headers/include"
    cp /usr/share/doc/spirv-headers/copyright "$headers/LICENSE"
}

# The suites that need no workbench, for the checks that build with other toolchains.
export compiler_suites="analysis;blslc;hosts;ir;lib;plan;release;sampling"

fail() {
    echo "$*" >&2
    exit 1
}
