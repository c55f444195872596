#!/bin/sh
# Runs before the tests. Installs the system packages that they need and this machine lacks, if it has apt.
set -eu

missing=''
needs() {
  package=$1
  shift
  "$@" >/dev/null 2>&1 || missing="$missing $package"
}

needs chromium command -v chromium
needs curl command -v curl
needs g++ command -v c++
needs git command -v git
needs libssl3 node -e "require('koffi').load('libssl.so.3')"
needs procps command -v ps
needs python3 command -v python3
needs libsqlite3-0 node -e "require('koffi').load(process.platform === 'darwin' ? 'libsqlite3.dylib' : 'libsqlite3.so.0')"

[ -n "$missing" ] || exit 0
echo "The tests need these packages:$missing" >&2
command -v apt-get >/dev/null || exit 1
[ "$(id -u)" = 0 ] && as_root='' || as_root=sudo
$as_root apt-get update -qq
$as_root apt-get install -y -qq $missing
