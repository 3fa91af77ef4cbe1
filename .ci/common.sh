# What the checks share.

fail() {
  echo "error: $*" >&2
  exit 1
}

# Installs Debian's packages, for one caller at a time.
debian() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  flock "${TMPDIR:-/tmp}/chai-ci-apt.lock" $as_root env DEBIAN_FRONTEND=noninteractive sh -c \
    'apt-get update -qq && apt-get install -y -qq --no-install-recommends "$@"' sh "$@"
}

# Installs the package of each COMMAND:PACKAGE whose command is missing.
need() {
  local pair missing=()
  for pair in "$@"; do
    command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || debian "${missing[@]}"
}

# Moves to a fresh copy of the checkout, which one check has at a time. It has a target folder of
# its own, which starts with our libraries.
enter_a_copy() {
  local copy=${TMPDIR:-/tmp}/chai-ci-copy
  exec {lock}>"$copy.lock" && flock "$lock"
  rm -rf "$copy" && mkdir -p "$copy"
  git ls-files -z --cached --others --exclude-standard | xargs -0 cp -p --parents -t "$copy"
  export CARGO_TARGET_DIR=$TARGET/copy
  if [ -d "$CARGO_TARGET_DIR" ]; then
    # What was built there may have had edits.
    find "$copy" -name '*.rs' -exec touch {} +
  else
    mkdir -p "$CARGO_TARGET_DIR/debug"
    cp -a "$TARGET"/debug/{.fingerprint,build,deps} "$CARGO_TARGET_DIR/debug"
  fi
  cd "$copy"
}

# Leaves the archive for Windows in `$TARGET/ci/dist`, unless another caller has. It is built in the
# dev profile, since release takes too long.
windows_archive() (
  exec {lock}>"$TARGET/ci/archive.lock" && flock "$lock"
  compgen -G "$TARGET/ci/dist/*.sha256" >/dev/null && return
  .ci/targets windows
  "$XTASK" dist --target x86_64-pc-windows-gnu --profile dev --out "$TARGET/ci/dist"
)
