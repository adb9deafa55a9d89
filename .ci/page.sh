# For scripts that follow a page of the manual. Source it with the page's path, once 'root' is set.
page=$root/$1

# Runs the page's Nth block of commands, in this shell.
follow() {
  eval "$(awk -v wanted="$1" '/^```/ { inside = /^```sh$/ && ++block == wanted; next } inside' "$page")"
}

expect() {
  [ "$2" = "$3" ] || { echo "$1: expected $3, got $2" >&2; exit 1; }
}

# Unpacks the release archive here, and puts its command on the path.
use_archive() {
  mkdir release
  tar -xzf "$root"/cli/target/dist/hushgrid-*.tar.gz -C release --strip-components 1
  export PATH=$PWD/release/bin:$PATH HUSHGRID_JAR=$PWD/release/hushgrid.jar
  # Everything here is short-lived, so the optimising compiler would only take time.
  export JAVA_OPTS=-XX:TieredStopAtLevel=1
}

# Moves to a new folder with the archive, for a page that starts 'up'. All of it goes when the script ends.
enter_site() {
  for port in 8080 8081; do
    ! (: </dev/tcp/127.0.0.1/$port) 2>/dev/null || { echo "Port $port is in use." >&2; exit 1; }
  done

  site=$(mktemp -d)
  finish() {
    status=$?
    [ $status = 0 ] || tail -n 20 "$site"/hushgrid-data/logs/*.log >&2 || true
    # shellcheck disable=SC2046
    kill $(jobs -p) 2>/dev/null || true
    wait
    rm -rf "$site"
    exit $status
  }
  trap finish EXIT
  cd "$site"
  use_archive

  # The page waits for the services without a limit.
  sleep() {
    [ $SECONDS -lt 600 ] || { echo "The services gave no plan." >&2; exit 1; }
    command sleep "$@"
  }
}
