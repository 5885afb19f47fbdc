#!/bin/sh
# A stability map, split into shards under GNU parallel. edgerig must be on the PATH.
#   examples/cluster/map-parallel.sh examples/gas/spindle-map.toml out 2
set -eu
usage="usage: $0 MAP.toml FOLDER [SHARDS]"
inputs=${1:?$usage} folder=${2:?$usage} shards=${3:-$(nproc)}
mkdir -p "$folder"
edgerig rotor map --inputs "$inputs" --dry-run --requests "$folder/cells.jsonl" >/dev/null

# Each shard keeps to one core. batch exits with 1 if any cell has no answer, as at an overload,
# which is no reason to stop: the last step refuses a map with a cell left out.
export folder shards
seq "$shards" | DOTNET_PROCESSOR_COUNT=1 parallel --line-buffer --tag \
  'edgerig batch "$folder/cells.jsonl" --shard {}/"$shards" >"$folder/answers-{}.jsonl" || test $? = 1'

set --
for shard in $(seq "$shards"); do set -- "$@" --answers "$folder/answers-$shard.jsonl"; done
edgerig rotor map --inputs "$inputs" "$@" --plot "$folder/map.svg"
