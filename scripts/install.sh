#!/bin/sh
# Installs REQUIREMENT into .venv, which is created with PYTHON unless it is usable.
# Usage: sh scripts/install.sh PYTHON REQUIREMENT
python=$1 requirement=$2
is_supported() { $1 -c 'import sys; sys.exit(sys.version_info < (3, 15))' 2>/dev/null; }

# A usable .venv is updated in place, so that a failed download leaves it working.
if ! is_supported .venv/bin/python || [ "$(cat .venv/installed 2>/dev/null)" != "$(pwd -P)" ]; then
  if ! is_supported "$python"; then
    echo "towcert needs Python 3.15 or later, and $python is missing or older." >&2
    echo "Install it, or give its path: make PYTHON=/path/to/python3.15 ..." >&2
    exit 2
  fi
  $python -m venv --clear .venv || exit 2
fi

echo "Installing libraries into .venv. This takes up to a minute, once."
# pip's --quiet would hide the name of a library that has no wheel.
.venv/bin/python -m pip install --disable-pip-version-check -c constraints.txt -e "$requirement" \
  >.venv/install.log 2>&1 && exit 0
tail -n 20 .venv/install.log >&2
cat >&2 <<MESSAGE

pip could not install the library that it names above. Its whole output is in .venv/install.log.
Either the package index is unreachable, or that library has no wheel for $(.venv/bin/python -V) on $(uname -sm).
Check the network and pip's proxy settings, and run make again.
The versions in constraints.txt are tested with the 64-bit Python 3.15 on Linux x86_64.
MESSAGE
exit 2
