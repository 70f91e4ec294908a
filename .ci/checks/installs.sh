#!/usr/bin/env bash
# A wheel, and an install from git, each plan the example from outside the checkout.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/examples" "$work"
cd "$work"

# An empty cache, so that the wheel must compile its own kernels.
export NUMBA_CACHE_DIR="$work/kernels"
python -m venv --without-pip env
pip=(python -m pip --quiet --python env/bin/python)

plan_example() {
    env/bin/stowline plan examples/wong.json --rates examples/hong-kong-rotterdam.csv \
        --effort 200 --out plan.json --out plan.html --out plan.pdf
    env/bin/stowline verify examples/wong.json plan.json --rates examples/hong-kong-rotterdam.csv
    rm plan.*
}

# The wheel brings its own dependencies, which shows that pyproject.toml names them all.
python -m pip --quiet wheel --no-deps --wheel-dir wheels "$root"
"${pip[@]}" install --no-compile --constraint "$root/requirements/run.txt" wheels/*.whl
plan_example

"${pip[@]}" uninstall --yes stowline
"${pip[@]}" install --no-compile "git+file://$root@$(git -C "$root" rev-parse HEAD)"
plan_example
