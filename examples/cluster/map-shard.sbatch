#!/bin/sh
# One task of a Slurm job array: a shard of any file of requests. The array must count from 1.
#   sbatch --array=1-8 examples/cluster/map-shard.sbatch FOLDER     answers FOLDER/cells.jsonl
#SBATCH --job-name=edgerig-shard
#SBATCH --cpus-per-task=1
#SBATCH --mem=300M
#SBATCH --time=30
set -eu
folder=${1:?usage: sbatch --array=1-N map-shard.sbatch FOLDER}
export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"

# batch exits with 1 if any cell has no answer, as at an overload. That is a result, not a failed task.
edgerig batch "$folder/cells.jsonl" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" \
  >"$folder/answers-$SLURM_ARRAY_TASK_ID.jsonl" || test $? = 1
