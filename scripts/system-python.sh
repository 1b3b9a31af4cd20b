#!/bin/sh
# Run the demo and the parsers' tests under the system's own Python, if that is a supported version
# and not the one in the usual environment. Even patch releases differ, as in their `re`.
# Usage, from the root of the checkout: [SYSTEM_PYTHON=...] [VENV=...] sh scripts/system-python.sh
set -eu

python=${SYSTEM_PYTHON:-/usr/bin/python3}
usual=${VENV:-.venv}
venv=$usual-system

if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    echo "Not run again under $python: it is missing, or older than 3.11."
    exit 0
fi
version=$("$python" --version)
if [ "$version" = "$("$usual/bin/python" --version)" ]; then
    echo "Not run again under $python: the tests have just run under $version."
    exit 0
fi

echo "Under $python ($version):"
PYTHON=$python VENV=$venv sh scripts/setup.sh test
PATH="$(cd "$venv/bin" && pwd):$PATH" sh demo/run.sh build/demo-system
"$venv/bin/pytest" -q -n 2 --dist loadfile \
    tests/formats tests/templates tests/text/test_*.py tests/store/test_released.py
