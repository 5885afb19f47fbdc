#!/bin/sh
# A stability map as a Slurm job array. edgerig must be on the PATH, and it and FOLDER visible from every node.
#   examples/cluster/map-slurm.sh examples/gas/spindle-map.toml out 8
set -eu
usage="usage: $0 MAP.toml FOLDER [SHARDS]"
inputs=${1:?$usage} folder=${2:?$usage} shards=${3:-8}
mkdir -p "$folder"
edgerig rotor map --inputs "$inputs" --dry-run --requests "$folder/cells.jsonl" >/dev/null
sbatch --wait --array="1-$shards" --output="$folder/shard-%a.log" "$(dirname "$0")/map-shard.sbatch" "$folder"

set --
for shard in $(seq "$shards"); do set -- "$@" --answers "$folder/answers-$shard.jsonl"; done
edgerig rotor map --inputs "$inputs" "$@" --plot "$folder/map.svg"
