#!/bin/sh
# Builds the packages into dist/, on Debian or Ubuntu: a .deb and a .tar.gz for
# this machine's processor, and a zip for 64-bit Windows.
set -eu
cd "$(dirname "$0")/.."
umask 022

command -v dpkg-query >/dev/null || {
	echo "The packages are built on Debian or Ubuntu. To build only the programs, see docs/install.md." >&2
	exit 1
}
make --no-print-directory window-packages
sh scripts/need.sh dpkg-dev gcc-mingw-w64-x86-64-win32 icoutils librsvg2-bin zip

id=app.terrace.editor
version=$(sed -n 's/^const Version = "\(.*\)"$/\1/p' internal/program/version.go)
[ -n "$version" ] || {
	echo "internal/program/version.go does not give a version." >&2
	exit 1
}
date=$(date -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}" +%F)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
mkdir "$work/out"

# fill TEMPLATE prints it with the release's details in place.
fill() {
	sed -e "s/@VERSION@/$version/g" -e "s/@NUMBERS@/$(echo "${version%%-*}" | tr . ,),0/g" -e "s/@DATE@/$date/g" "$1"
}

# programs OS FOLDER LINKER-FLAGS builds both programs; the flags are the window's.
programs() {
	GOOS=$1 CGO_ENABLED=1 go build -trimpath -ldflags "-s -w $3" -o "$2/" .
	GOOS=$1 CGO_ENABLED=0 go build -trimpath -ldflags "-s -w" -o "$2/" ./cmd/terrace-cli
}

# papers OS FOLDER adds the manual and the licences.
papers() {
	mkdir -p "$2"
	cp -R README.md CHANGELOG.md LICENSE docs "$2"
	GOOS=$1 sh packaging/notices.sh >"$2/THIRD-PARTY-NOTICES.txt"
}

# put FILE writes standard input to a file in a folder that may be new.
put() {
	mkdir -p "$(dirname "$1")"
	cat >"$1"
}

# linux_tree PREFIX lays out what both Linux packages install.
linux_tree() {
	share=$1/share
	programs linux "$1/bin" ""
	papers linux "$share/doc/terrace"
	put "$share/applications/$id.desktop" <"packaging/linux/$id.desktop"
	put "$share/mime/packages/$id.xml" <"packaging/linux/$id.mime.xml"
	fill "packaging/linux/$id.metainfo.xml" | put "$share/metainfo/$id.metainfo.xml"
	put "$share/icons/hicolor/scalable/apps/$id.svg" <assets/icon.svg
	put "$share/icons/hicolor/256x256/apps/$id.png" <assets/icon.png
	mkdir -p "$share/bash-completion/completions" "$share/zsh/site-functions" "$share/fish/vendor_completions.d"
	"$1/bin/terrace-cli" completion bash >"$share/bash-completion/completions/terrace-cli"
	"$1/bin/terrace-cli" completion zsh >"$share/zsh/site-functions/_terrace-cli"
	"$1/bin/terrace-cli" completion fish >"$share/fish/vendor_completions.d/terrace-cli.fish"
}

# deb PREFIX packs a tree from linux_tree.
deb() {
	root=$work/deb
	mkdir -p "$root/DEBIAN" "$work/debian"
	cp -R "$1" "$root/usr"
	mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions"
	(cd "$root/usr/share/doc/terrace" && cat LICENSE THIRD-PARTY-NOTICES.txt >copyright)
	(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 >DEBIAN/md5sums)

	: >"$work/debian/control" # dpkg-shlibdeps insists on one
	libraries=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/terrace")
	architecture=$(dpkg --print-architecture)
	fill packaging/linux/control | sed -e "s/@LIBRARIES@/${libraries#shlibs:Depends=}/" \
		-e "s/@ARCHITECTURE@/$architecture/" -e "s/@SIZE@/$(du -sk "$root/usr" | cut -f 1)/" >"$root/DEBIAN/control"
	dpkg-deb --root-owner-group -Zxz --build "$root" "$work/out/terrace_${version}_$architecture.deb" >/dev/null
}

linux() {
	name=terrace-$version-linux-$(go env GOARCH)
	linux_tree "$work/$name"
	deb "$work/$name"
	install packaging/linux/install.sh "$work/$name"
	tar -C "$work" --owner=0 --group=0 --numeric-owner --sort=name -czf "$work/out/$name.tar.gz" "$name"
}

# windows runs in a subshell, to keep the cross-compiler to itself.
windows() (
	export GOARCH=amd64 CC=x86_64-w64-mingw32-gcc
	name=terrace-$version-windows-amd64
	for size in 16 24 32 48 64 256; do
		rsvg-convert -w $size -h $size -o "$work/icon-$size.png" assets/icon.svg
	done
	icotool --create -o "$work/terrace.ico" "$work"/icon-??.png --raw="$work/icon-256.png"
	fill packaging/windows/terrace.rc >"$work/terrace.rc"
	(cd "$work" && x86_64-w64-mingw32-windres terrace.rc resources.o)
	# Given to the linker, the resources need no .syso file among the sources.
	programs windows "$work/$name" "-H=windowsgui -linkmode=external -extldflags '$work/resources.o'"
	papers windows "$work/$name"
	cd "$work" && zip -qrX "out/$name.zip" "$name"
)

echo "Building for Linux. The first time takes a few minutes."
linux
echo "Building for Windows. So does this."
windows

(cd "$work/out" && sha256sum terrace* >SHA256SUMS)
mkdir -p dist
for file in "$work"/out/*; do
	mv "$file" dist/
	echo "dist/${file##*/}"
done
