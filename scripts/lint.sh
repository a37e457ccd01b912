#!/usr/bin/env bash
# Formatters, analyzers, the public API files, and the compilers with warnings as errors, on source and tests.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/common.sh
source "$root/scripts/common.sh"
cd "$root"

# Style rules and analyzers run in this build.
dotnet build EmgLab.sln -c Release -v quiet
dotnet build-server shutdown >/dev/null
dotnet tool restore >/dev/null
dotnet csharpier check src tests scripts
dotnet fantomas --check src notebooks/setup.fsx
need shellcheck shellcheck
shellcheck --external-sources emglab .ci/run scripts/*.sh
