# shellcheck shell=bash
# What every step starts with: strict mode, the repository's root, a scratch folder, and a service on request.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en MSBUILDDISABLENODEREUSE=1
# An unexpected exception in the library fails a step, and is not retried.
export FLEETPARTITION_STRICT=1
export PATH="$PWD/artifacts/publish:$PWD/.ci/node_modules/.bin:$PATH"

scratch=$(mktemp -d)
# shellcheck disable=SC2034 # The steps use it.
release_tree=${RELEASE_TREE:-$scratch/release}
service_pid=""

# Ends a step that cannot run on this machine, with the reason.
cannot_run() {
  echo "$1"
  exit "${SKIPPED:-0}"
}

stop_service() {
  [ -n "$service_pid" ] || return 0
  local pid=$service_pid
  service_pid=""
  kill "$pid"
  wait "$pid"
}
trap 'stop_service || true; rm -rf "$scratch"' EXIT

# Starts the fleetpartition on the PATH with the given gRPC and HTTP ports, and waits until it is ready.
start_service() {
  fleetpartition serve --grpc-port "$1" --http-port "$2" --database "$scratch/jobs.db" >"$scratch/service.log" 2>&1 &
  service_pid=$!
  for _ in $(seq 120); do
    if grep -q "Listening for HTTP" "$scratch/service.log" && fleetpartition health --grpc-port "$1" >/dev/null 2>&1; then return 0; fi
    kill -0 "$service_pid" 2>/dev/null || break
    sleep 0.5
  done
  cat "$scratch/service.log"
  return 1
}

# Installs a missing program from Debian. The package has the program's name, unless a second argument names it.
install_missing() {
  if PATH="$PATH:/usr/sbin" command -v "$1" >/dev/null; then return 0; fi
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  [ "$(id -u)" -eq 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${2:-$1}" >/dev/null
}

# Puts a program on the PATH, from the conda-forge packages that follow its name. Without micromamba it must be there already.
use_from_conda_forge() {
  local program=$1 folder="$PWD/artifacts/tools/$1"
  shift
  if [ ! -x "$folder/bin/$program" ] && command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$@"
  fi
  PATH="$folder/bin:$PATH"
  command -v "$program" >/dev/null || cannot_run "This needs $program, or micromamba to install it."
}

# Copies the files that git tracks or would track, as they are now, without anything built.
copy_sources() {
  local target=$1
  shift
  mkdir -p "$target"
  git ls-files -z --cached --others --exclude-standard -- "$@" | tar --null --files-from=- --ignore-failed-read -cf - | tar -xf - -C "$target"
}
