#!/bin/sh
# Starts a run, follows its events and prints its matches as CSV.
set -eu
URL=${MUSTER_URL:-http://127.0.0.1:8787}

api() {
  path=$1
  shift
  curl --silent --show-error --fail --no-buffer -H "x-api-key: $MUSTER_API_KEY" "$URL/v1beta/findall$path" "$@"
}

run=$(api /runs -d '{
  "objective": "Find landlocked countries",
  "entity_type": "countries",
  "match_conditions": [{ "name": "landlocked", "description": "Country must be landlocked." }],
  "generator": "core",
  "match_limit": 5,
  "sources": ["sample"]
}')
id=$(printf %s "$run" | grep -o 'findall_[0-9a-f]\{32\}')

# The stream closes when the run ends.
api "/runs/$id/events" | grep '^event:' >&2
api "/runs/$id/export?format=csv"
