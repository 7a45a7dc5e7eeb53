#!/bin/bash
# Runs one batch as a Slurm job array, then merges it.
#
#   diskwitness.sbatch SHARDS FOLDER DIR [OPTION]...
#
# Run it as a command, not through sbatch: it submits itself twice, and prints the two job ids.
# The options go to "diskwitness batch". The signing options and --config also go to "merge".
# sbatch takes its own from the environment: SBATCH_PARTITION, SBATCH_TIMELIMIT and so on.
# FOLDER, DIR, the key and the program (DISKWITNESS, or on the PATH) must be the same on every node.
# After a failure, run the same command again: finished reports are checked and kept.
#
#SBATCH --job-name=diskwitness
#SBATCH --cpus-per-task=2
#SBATCH --requeue
set -euo pipefail

case ${1-} in
    --as-shard)
        exec "$2" batch --shard "$SLURM_ARRAY_TASK_ID/$3" "${@:4}"
        ;;
    --as-merge)
        exec "$2" merge "${@:3}"
        ;;
esac

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
    sed -n '2,/^#SBATCH/s/^# \?\([^S]\|$\)/\1/p' "$0" >&2
    exit 2
fi
shards=$1 folder=$2 output=$3
shift 3
options=("$@")
if ! program=$(command -v "${DISKWITNESS:-diskwitness}"); then
    echo "$0: diskwitness is not on the PATH. Set DISKWITNESS to the program." >&2
    exit 2
fi

merge_options=()
while (($#)); do
    case $1 in
        --key | --cert | --config | --passphrase-file) merge_options+=("$1" "${2-}") ;;
        --key=* | --cert=* | --config=* | --passphrase-file=* | --unsigned) merge_options+=("$1") ;;
    esac
    shift
done

array=$(sbatch --parsable --array "1-$shards" "$0" --as-shard "$program" "$shards" \
    "$folder" -o "$output" "${options[@]}")
array=${array%;*}
# Not afterok: a shard exits 1 when it has refused an input. The merge itself finds what is missing.
merge=$(sbatch --parsable --dependency "afterany:$array" "$0" --as-merge "$program" \
    "$output" "${merge_options[@]}")
echo "shards $array"
echo "merge ${merge%;*}"
