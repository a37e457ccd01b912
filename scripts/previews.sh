#!/usr/bin/env bash
# Runs the papers' notebooks on simulated data, and keeps the figures that notebooks/README.md shows.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

# No picture of a real recording may be committed.
unset EMGLAB_DATA
"$root/emglab" notebooks run tuncer hassan loubar yoo sengur --out "$out"
mkdir -p "$root/notebooks/previews"
cp "$out"/*-files/*.svg "$root/notebooks/previews/"
