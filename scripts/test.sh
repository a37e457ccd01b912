#!/usr/bin/env bash
# Builds and runs the tests. Arguments go to dotnet test, such as --filter Wavelet.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck source=scripts/common.sh
source "$root/scripts/common.sh"

need_browser
need jupyter-nbconvert jupyter-nbconvert jupyter-client
build tests/EmgLab.Tests
# Notebooks load this build, which building the tests has already made.
build src/EmgLab.Cli

# Tests run in another folder, where a relative path would lead nowhere.
for variable in EMGLAB_DATA EMGLAB_REFERENCE; do
  if [[ -n ${!variable:-} ]]; then export "$variable=$(readlink -f "${!variable}")"; fi
done

results=$root/.build/test-results
rm -rf "$results"
status=0
# Tests run side by side, so each gets one of Torch's threads.
OMP_NUM_THREADS=1 dotnet test "$root/.build/bin/EmgLab.Tests/release/EmgLab.Tests.dll" \
  --results-directory "$results" --logger "trx;LogFileName=tests.trx" "$@" || status=$?
count() { grep -c "<UnitTestResult .* outcome=\"$1\"" "$results/tests.trx" || true; }
passed=$(count Passed) failed=$(count Failed)
# A crashed test host reports no failed test.
if ((status != 0 && ${failed:-0} == 0)); then failed=1; fi
echo "${passed:-0} passed, ${failed:-0} failed"
exit $status
