# shellcheck shell=bash
# What the other scripts share. They source it from the top of the checkout.

static_targets=(x86_64-unknown-linux-musl aarch64-unknown-linux-musl armv7-unknown-linux-musleabihf)
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
description=$(sed -n 's/^description = "\(.*\)"/\1/p' Cargo.toml)
export version description

tools=$PWD/target/tools
PATH=$tools/bin:$PATH

install_from_debian() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg -s "$package" 2>/dev/null | grep -q "ok installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

install_from_pypi() {
  python3 -c "import ensurepip" 2>/dev/null || install_from_debian python3-venv
  [[ -x $tools/bin/pip ]] || python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# The one of the static targets that this machine runs.
own_target() {
  local processor
  processor=$(uname -m)
  printf '%s\n' "${static_targets[@]}" | grep "^${processor%l}-"
}

# Prints the path of a target's static binary, and builds that if need be.
static_binary() {
  packaging/cross build "$1" --release --quiet >&2 && echo "$PWD/target/cross/$1/release/orthodu"
}

# An empty directory for the files of a package.
new_stage() {
  rm -rf target/stage
  mkdir -p target/stage
  echo "$PWD/target/stage"
}

# Prints the program that runs a target's binary here, or nothing if none is needed.
emulator_of() {
  local processor=${1%%-*}
  [[ $1 == "$(own_target)" ]] || command -v "qemu-${processor/armv7/arm}"
}
