#!/bin/sh
# Install what is missing: system packages, then the project in a virtual environment.
# Usage, from the root of the checkout: [PYTHON=...] [VENV=...] sh scripts/setup.sh [EXTRA]
set -eu

extra=${1:-}
venv=${VENV:-.venv}
missing=

fail() {
    echo "Error: $*" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null 2>&1
}

# need PACKAGE TEST...: ask for the Debian package unless the test succeeds.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 </dev/null || missing="$missing $package"
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif has sudo; then
        sudo "$@"
    else
        fail "run this as root, then try again: apt-get update && apt-get install$missing"
    fi
}

install_missing() {
    [ -n "$missing" ] || return 0
    has apt-get || fail "install these, or your system's equivalents, then try again:$missing
(swi-prolog-nox is SWI-Prolog 9 or later; Homebrew calls it swi-prolog, and Fedora pl.)"
    echo "Installing:$missing" >&2
    # One unreachable source fails the update, though the packages may lie in the others.
    as_root apt-get update -qq || echo "Warning: apt-get update failed." >&2
    # shellcheck disable=SC2086  # One word for each package.
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq -o DPkg::Lock::Timeout=300 --no-install-recommends $missing
    missing=
}

find_python() {
    for python in ${PYTHON:-python3 python3.14 python3.13 python3.12 python3.11}; do
        "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && return
    done
    fail "Python 3.11 or later is needed; install it, and name it with PYTHON=/path/to/python"
}

need_for_running() {
    need make has make
    # Debian's swi-prolog-core has the command but not these libraries.
    need swi-prolog-nox swipl -f none --on-error=status -t halt \
        -g 'use_module(library(time)), use_module(library(plunit))'
    [ -n "${PYTHON:-}" ] || need python3 has python3
}

need_for_testing() {
    need gettext has msgfmt
    need git has git
    # What follows serves optional features, whose tests are skipped where it cannot be had.
    has apt-get || return 0
    need aapt has aapt2
    need android-framework-res test -f /usr/share/android-framework-res/framework-res.apk
    need qt6-l10n-tools test -x /usr/lib/qt6/bin/lrelease
    need default-jdk-headless has javac
    need php-cli has php
    need nodejs has node
    need lttoolbox has lt-proc
    need apertium has apertium
    need apertium-eng-spa test -d /usr/share/apertium/apertium-eng-spa
    need wordnet-base test -f /usr/share/wordnet/data.noun
    # Ubuntu offers Chromium only as a snap, under other names.
    if grep -qs '^ID=debian' /etc/os-release; then
        need chromium has chromium
        need chromium-driver has chromedriver
    fi
}

make_venv() {
    find_python
    name=$("$python" -c 'import sys; print("python%d.%d" % sys.version_info[:2])')
    need "$name-venv" "$python" -c 'import ensurepip'
    install_missing
    "$python" -m venv "$venv"
}

need_for_running
[ "$extra" != dev ] || need_for_testing
install_missing
"$venv/bin/python" -c 'import pip' 2>/dev/null || make_venv

if ! "$venv/bin/python" scripts/satisfied.py "$extra" >/dev/null 2>&1; then
    echo "Installing ebmt-prolog${extra:+[$extra]} in $venv" >&2
    "$venv/bin/python" -m pip install -q --disable-pip-version-check -e ".${extra:+[$extra]}"
fi
