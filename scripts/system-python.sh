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
minor() { "$1" -c 'import sys; print(sys.version_info[1])'; }
packages() { "$1" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'; }
if [ "$(minor "$python")" = "$(minor "$usual/bin/python")" ]; then
    # The same packages serve both, which saves installing them again.
    "$python" -m venv --clear --without-pip "$venv"
    echo "import site; site.addsitedir('$(packages "$usual/bin/python")')" \
        >"$(packages "$venv/bin/python")/usual.pth"
    sed "1s|.*|#!$(cd "$venv/bin" && pwd)/python|" "$usual/bin/ebmt-prolog" >"$venv/bin/ebmt-prolog"
    chmod +x "$venv/bin/ebmt-prolog"
else
    PYTHON=$python VENV=$venv sh scripts/setup.sh test
fi
PATH="$(cd "$venv/bin" && pwd):$PATH" sh demo/run.sh build/demo-system >/dev/null
"$venv/bin/python" -m pytest -q -n 2 --dist loadfile \
    tests/formats/test_catalogs.py tests/formats/test_reading.py tests/formats/test_tables.py \
    tests/formats/keyed/test_plurals.py tests/templates tests/text/test_*.py tests/text/structure
