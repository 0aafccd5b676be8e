#!/usr/bin/env bash
# Installs the external validators that tests run as subprocesses, each in its own environment.
set -euo pipefail
cd "$(dirname "$0")/.."

for program in micromamba java; do
  command -v "$program" >/dev/null || { echo "make validators needs $program on PATH." >&2; exit 2; }
done
create_environment() {
  micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$PWD/.validators/$1" "${@:2}"
}

rm -rf .validators
# dcclib 0.4.0 requires Python < 3.15.
create_environment dcclib python=3.14 pip
.validators/dcclib/bin/python -m pip install --quiet --disable-pip-version-check \
  --root-user-action ignore --requirement scripts/dcclib-requirements.txt
# Its only dependency is Java, which the system provides.
create_environment verapdf --no-deps verapdf=1.31.79
