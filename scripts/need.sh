#!/bin/sh
# Installs those of the named Debian packages that are missing, and says which.
# On other systems it only names them.
set -eu

if ! command -v dpkg-query >/dev/null 2>&1; then
	echo "Not Debian or Ubuntu: if the next step fails, install your system's equivalents of: $*"
	exit 0
fi

missing=
for package in "$@"; do
	dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

echo "Installing missing system packages:$missing"
as_root=
if [ "$(id -u)" -ne 0 ]; then
	if ! command -v sudo >/dev/null 2>&1; then
		echo "That needs root. Run as root: apt-get install$missing" >&2
		exit 1
	fi
	as_root=sudo
fi
$as_root apt-get update -qq
# shellcheck disable=SC2086 # one argument for each package
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
