#!/usr/bin/env bash
# Builds the fuzzer with clang, ASan and UBSan, and runs its targets.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/../.."

if [[ ! ${1-} =~ ^[1-9][0-9]*$ ]]; then
    cat >&2 <<'END'
Usage: tests/fuzz/run.sh SECONDS [TARGET]...

Fuzzes each target, or those named, until it has had SECONDS of CPU time: one on each core, or
FUZZ_JOBS at a time. Earlier runs count, and their inputs are used again. Both are kept in
build-fuzz/work, where finds and logs also go. It exits with 1 if it found anything.

Example: tests/fuzz/run.sh 600 log-gpl-03 container
END
    exit 2
fi
seconds=$1
shift

cmake -S . -B build-fuzz -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=Fuzz \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
    -DCMAKE_CXX_FLAGS_FUZZ="-O1 -fsanitize=fuzzer-no-link" \
    -DDISKWITNESS_SANITIZE=address,undefined -DDISKWITNESS_TESTS=ON -DDISKWITNESS_FUZZ=ON >&2
cmake --build build-fuzz --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target fuzz >&2

# A copy, so that another run can rebuild the program meanwhile.
work=build-fuzz/work
mkdir -p "$work"
fuzz=$(mktemp "$work/fuzz.XXXXXX")
trap 'rm -f "$fuzz" "$fuzz.found"' EXIT
install build-fuzz/bin/fuzz "$fuzz"

targets=("$@")
((${#targets[@]})) || mapfile -t targets < <("$fuzz" --list)
export UBSAN_OPTIONS=print_stacktrace=1
TIMEFORMAT='%U %S'

touch "$work/time.txt"

# libFuzzer's own limit is by the clock, which on a busy machine says little.
seconds_left() {
    awk -v target="$1" -v left="$seconds" '$1 == target { left -= $2 + $3 }
        END { print (left > 0 ? int(left) + 1 : 0) }' "$work/time.txt"
}

fuzz_one() {
    local target=$1 folder=$work/$1 status=0 left runs
    "$fuzz" --target="$target" --write-seeds="$folder/inputs"
    while left=$(seconds_left "$target") && ((left > 0 && status == 0)); do
        { time "$fuzz" --target="$target" -max_total_time="$((left + 10))" -timeout=60 \
            -rss_limit_mb=2048 -print_final_stats=1 -artifact_prefix="$folder/" "$folder/inputs" \
            >"$folder/log" 2>&1; } 2>"$folder/time" || status=$?
        runs=$(awk '/number_of_executed_units/ { print $2 }' "$folder/log")
        echo "$target $(tail -n 1 "$folder/time") ${runs:-0}" >>"$work/time.txt"
    done
    if ((status == 0)); then
        echo "$target: clean"
    else
        echo "$target: FOUND, see $folder/log"
        touch "$fuzz.found"
    fi
}

for target in "${targets[@]}"; do
    (($(jobs -pr | wc -l) < ${FUZZ_JOBS:-$(nproc)})) || wait -n
    fuzz_one "$target" &
done
wait

printf '\n%-28s %12s %12s\n' target 'CPU seconds' inputs
awk '{ cpu[$1] += $2 + $3; runs[$1] += $4 }
     END { for (t in cpu) printf "%-28s %12d %12d\n", t, cpu[t], runs[t] }' "$work/time.txt" | sort
[[ ! -e $fuzz.found ]]
