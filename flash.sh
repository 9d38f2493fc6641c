#!/usr/bin/env bash
# Builds Sunblind and puts it on an ESP32 that runs Espruino: ./flash.sh PORT [CONFIG]
set -euo pipefail

if [ $# -lt 1 ] || [ $# -gt 2 ]; then
  echo "usage: $0 PORT [CONFIG], as in $0 /dev/ttyUSB0 house.conf" >&2
  exit 2
fi

root=$(cd "$(dirname "$0")" && pwd)
# An installed package comes built, and has no sources.
if [ -d "$root/build" ]; then
  (cd "$root" && npm run --silent ready)
fi
exec node "$root/dist/cli/sunblind.js" flash --port "$@"
