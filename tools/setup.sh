# Sourced by the other scripts: moves to the top of the checkout, and installs what they ask for.

cd "$(dirname "${BASH_SOURCE[0]}")/.."
target=${CARGO_TARGET_DIR:-$PWD/target}
python=$target/python/bin/python

# Installs those of these Debian packages that are missing. Fails where apt cannot be used.
debian_packages() {
  command -v apt-get >/dev/null || return 1
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Installs these PyPI packages for $python, which lives in the build folder.
python_packages() {
  if ! "$python" -m pip --version >/dev/null 2>&1; then
    python3 -c 'import ensurepip' 2>/dev/null || debian_packages python3 python3-venv
    python3 -m venv --clear "$target/python"
  fi
  "$python" -m pip install --quiet --disable-pip-version-check "$@"
}
