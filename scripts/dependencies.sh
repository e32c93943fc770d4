# Sourced in Keel's folder. Installs the npm packages if they are missing or out of date, and sets $bun.

# The binary is taken from its platform package, because npm may be set not to run the bun package's install script.
find_bun() {
  for bun in "$PWD"/node_modules/@oven/bun-*/bin/bun "$PWD"/../@oven/bun-*/bin/bun "$PWD"/node_modules/bun/bin/bun.exe \
    "$PWD"/../bun/bin/bun.exe; do
    case $bun in
      *-musl*) [ -e /etc/alpine-release ] || continue ;;
    esac
    [ -x "$bun" ] && return
  done
  return 1
}

# Only a checkout has a lock file; an installed package came with its dependencies.
if ! find_bun || [ package-lock.json -nt node_modules/.package-lock.json ]; then
  echo "keel: installing npm packages" >&2
  npm install --no-save --include=dev --no-audit --no-fund --loglevel=error >&2
  touch node_modules/.package-lock.json
  find_bun || { echo "keel: npm has no Bun for this platform" >&2; exit 1; }
fi
