#!/bin/sh
# One shard of the paper's sweep for each task of a Slurm array:
#
#   sbatch --array=1-64 benchmarks/paper.sbatch build/bin/mamp-paper shards
#   build/bin/mamp-paper --merge shards/* --out results
#
# Submit the same line again to resume the shards that ran out of time.
#SBATCH --job-name=mamp-paper
#SBATCH --cpus-per-task=1
#SBATCH --mem=11G
#SBATCH --time=24:00:00
set -eu

if [ $# -lt 2 ] || [ "${SLURM_ARRAY_TASK_MIN:-}" != 1 ] ||
  [ "$SLURM_ARRAY_TASK_MAX" != "$SLURM_ARRAY_TASK_COUNT" ]; then
  echo "usage: sbatch --array=1-N paper.sbatch MAMP_PAPER SHARDS_FOLDER [options]" >&2
  exit 2
fi
program=$1
shards=$2
shift 2
exec "$program" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  --out "$shards/$SLURM_ARRAY_TASK_ID" "$@"
