# Sourced from the project's root: installs the tests' tools, and activates their Python environment.

# Installs Debian packages, or says what to install where that cannot be done.
install_packages() {
  local as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  if ! command -v apt-get >/dev/null; then
    echo "The tests need: $*. Install them with your package manager, then run this again." >&2
    return 1
  fi
  echo "Installing $*"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

has() {
  local program
  for program; do
    command -v "$program" >/dev/null && return
  done
  return 1
}

missing=()
has "${KASTELEYN_CHROMIUM:-chromium}" chromium-browser google-chrome || missing+=(chromium fonts-dejavu-core)
has pdftotext || missing+=(poppler-utils)
has pdflatex && kpsewhich tikz.sty >/dev/null || missing+=(texlive-latex-base texlive-pictures)
has npm || missing+=(npm)
has g++ || missing+=(g++ make)
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3 python3-venv)
[ ${#missing[@]} -eq 0 ] || install_packages "${missing[@]}"

# evcxr infers the types of variables from the standard library's source.
if [ ! -d "${RUST_SRC_PATH:-$(rustc --print sysroot)/lib/rustlib/src/rust/library}" ]; then
  debian_source=/usr/lib/rustlib/src/rust/library
  if [ -d $debian_source ] || { has apt-get && install_packages rust-web-src; }; then
    export RUST_SRC_PATH=$debian_source
  else
    rustup component add rust-src
  fi
fi

environment=target/test-environment
if ! cmp -s tests/requirements.txt $environment/installed.txt; then
  python3 -m venv $environment
  $environment/bin/python -m pip install --quiet --requirement tests/requirements.txt
  cp tests/requirements.txt $environment/installed.txt
fi
export PATH="$PWD/$environment/bin:$PATH"
