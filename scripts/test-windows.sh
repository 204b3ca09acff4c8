#!/bin/sh
# Runs the storage and save tests as Windows binaries under Wine, because
# Windows refuses to resize or replace a file that is mapped or open.
# Arguments go to "go test", for example: -run TestSaveIsAtomicIfProcessIsKilled -v
set -eu
cd "$(dirname "$0")/.."

scripts/need.sh wine64 binutils-mingw-w64-x86-64
# Debian keeps wine64 off the PATH.
wine=$(command -v wine64 || command -v /usr/lib/wine/wine64 || command -v wine) || {
	echo "These tests need 64-bit Wine. Install it and run this again." >&2
	exit 1
}

# A Windows of its own, so that the user's is left alone.
export WINEPREFIX="${XDG_CACHE_HOME:-$HOME/.cache}/terrace/wine"
export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
mkdir -p "$WINEPREFIX"
# Start Wine's services now. Started by a test, they would hold its output open.
server=$(command -v "${wine%/*}/wineserver" || command -v wineserver)
"$server" --persistent || true # it may still be running from last time
trap '"$server" --kill' EXIT
"$wine" wineboot >"$WINEPREFIX/boot.log" 2>&1 || {
	echo "Wine did not start; see $WINEPREFIX/boot.log." >&2
	exit 1
}

# Go takes its random numbers from a library that Wine 8 lacks. One that
# forwards the call to its older twin will do.
library="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
if [ ! -f "$library" ]; then
	printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$WINEPREFIX/forward.def"
	x86_64-w64-mingw32-ld --shared --entry 0 -o "$library" "$WINEPREFIX/forward.def"
fi

# Wine 8 also lacks the call by which os.RemoveAll deletes files that are in
# use. Make Go take its older, stricter way, as it does on FAT32. Every test
# binary links one of these two packages.
for package in voxel disk; do
	cat >"$WINEPREFIX/$package.go" <<-END
		package $package
		import _ "unsafe"
		//go:linkname deleteTheOldWay internal/syscall/windows.TestDeleteatFallback
		var deleteTheOldWay bool
		func init() { deleteTheOldWay = true }
	END
done
printf '{"Replace": {"voxel/wine.go": "%s", "internal/disk/wine.go": "%s"}}' \
	"$WINEPREFIX/voxel.go" "$WINEPREFIX/disk.go" >"$WINEPREFIX/overlay.json"

if [ -n "${TERRACE_SAMPLES:-}" ]; then
	TERRACE_SAMPLES="Z:$(cd "$TERRACE_SAMPLES" && pwd)"
fi
GOOS=windows GOARCH=amd64 CGO_ENABLED=0 go test -exec "$wine" -timeout 2h -vet off \
	-overlay "$WINEPREFIX/overlay.json" -ldflags -checklinkname=0 "$@" ./chunksdat/... ./regions/... ./internal/disk/... ./world/...
