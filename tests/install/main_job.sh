#!/usr/bin/env bash
# Does the main job with the diskwitness on the PATH, in an empty folder, and fails if any part does.
#
#   main_job.sh SECTOR_FOLDER
set -euo pipefail
sectors=$(readlink -f "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
export XDG_CONFIG_HOME=$work/config

diskwitness --version
mkdir archive
diskwitness import "$sectors" -o archive/exhibit.zip --case EXAMPLE-1 --examiner "Test Examiner"
diskwitness analyze archive/exhibit.zip -o report
diskwitness verify report --reproduce archive/exhibit.zip
diskwitness verify report/report.pdf
# The PDF names each font that it embeds. Without ours, another would silently take its place.
grep -aq 'NotoSerif' report/report.pdf
diskwitness batch archive -o batch
diskwitness verify batch
diskwitness selftest -o validation
diskwitness verify validation
