#!/bin/sh
# Sets up the trial site in the working directory: keys once, and a made-up fleet for today.
# With POOL set, the homes form a pool of that name. Otherwise each has a key of its own.
set -eu

hushgrid() {
  java -jar "${HUSHGRID_JAR:-/app/hushgrid.jar}" "$@"
}

if [ -z "${POOL:-}" ] && [ -f authority/pool.request ]; then
  echo "This site's homes are a pool, which needs protocol 3. Give pool.yaml after compose.yaml." >&2
  exit 2
fi

hushgrid generate neighbourhood --agents 40 --day "$(date -u +%F)" --out fleet
for party in authority operator aggregator; do
  [ -f "$party/$party.key" ] || hushgrid keys new "$party" --secrets "$party" --public public
done
if [ -n "${POOL:-}" ]; then
  if [ ! -f authority/pool.request ]; then
    # The homes of an earlier start have keys of their own, and move in.
    if [ -f agents/roster ]; then
      hushgrid keys upgrade --key authority/authority.key --public public
      set -- --move
    fi
    hushgrid keys pool --agents agents --name "$POOL" --most-agents 1000 --most-kw 20000 "$@" \
      --out authority/pool.request
  fi
  hushgrid keys certify-pool --key authority/authority.key --public public authority/pool.request
else
  [ -f authority/homes.pub ] ||
    hushgrid keys agents --agents agents --fleet fleet/fleet.json --out authority/homes.pub
  hushgrid keys issue --key authority/authority.key --public public authority/homes.pub
  hushgrid keys accept --agents agents --public public
fi
hushgrid topics create --update --bootstrap-servers "$KAFKA_BOOTSTRAP_SERVERS" \
  --schema-registry "$KAFKA_SCHEMA_REGISTRY_URL"
