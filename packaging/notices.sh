#!/bin/sh
# Prints the licences of everything that is linked into the two programs for
# GOOS. It fails if a module has none. Run it from the top of the source tree.
set -eu

heading() {
	rule=------------------------------------------------------------------------
	printf '\n%s\n%s\n%s\n\n' $rule "$1" $rule
}

# licences FOLDER... lists the licence files directly inside.
licences() {
	find "$@" -maxdepth 1 -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name PATENTS \)
}

# Each line is a module, its version, its folder, and a place within it that is
# compiled or embedded. The embedded ones bring in the licences of Fyne's fonts.
# shellcheck disable=SC2016 # the dollars are the template's
format='{{$p := .}}{{with $m := .Module}}{{if not .Main}}{{.Path}}|{{.Version}}|{{.Dir}}|{{$p.Dir}}
{{range $p.EmbedFiles}}{{$m.Path}}|{{$m.Version}}|{{$m.Dir}}|{{$p.Dir}}/{{.}}
{{end}}{{end}}{{end}}'
window=$(CGO_ENABLED=1 go list -deps -tags migrated_fynedo -f "$format" .)
cli=$(CGO_ENABLED=0 go list -deps -f "$format" ./cmd/terrace-cli)
# Icons and translations come by the hundred: one look at their folder will do.
used=$(printf '%s\n%s\n' "$window" "$cli" | sed -e '/^$/d' -e '/\.\(svg\|json\)$/s|/[^/]*$||' | LC_ALL=C sort -u)

echo "Terrace includes the following work by others, under the terms given here."

heading "Go $(go env GOVERSION): the runtime and the standard library"
goroot=$(go env GOROOT)
if [ -f "$goroot/LICENSE" ]; then
	cat "$goroot/LICENSE"
else # Debian's own Go keeps it elsewhere
	cat "/usr/share/doc/golang-${goroot##*/go-}-go/copyright"
fi

heading "minecraft-data: the tables of Minecraft's blocks and biomes"
cat minecraft/internal/gamedata/tables/LICENSE

heading "pmmp/BedrockBlockUpgradeSchema: the upgrades of old Bedrock blocks"
echo "Its authors have given it to the public domain (CC0 1.0)."

heading "Noto Sans CJK: the Chinese font"
cat assets/fonts/LICENSE

heading "Fonts that Fyne bundles"
cat packaging/fonts.txt

echo "$used" | cut -d '|' -f 1-3 | uniq | while IFS='|' read -r module version root; do
	files=$(
		echo "$used" | grep -F "$module|$version|" | cut -d '|' -f 4 | while read -r place; do
			[ -d "$place" ] || place=${place%/*}
			while [ "${#place}" -ge "${#root}" ]; do
				licences "$place"
				place=${place%/*}
			done
		done
		# GLFW's C source is included by the Go package above it.
		case $module in github.com/go-gl/glfw/*) licences "$root/glfw" ;; esac
	)
	[ -n "$files" ] || {
		echo "$module has no licence file." >&2
		exit 1
	}
	echo "$files" | LC_ALL=C sort -u | while read -r file; do
		heading "$module $version: ${file#"$root"/}"
		cat "$file"
	done
done

if [ "$(go env GOOS)" = windows ]; then
	heading "MinGW-w64: the C runtime in terrace.exe"
	cat /usr/share/doc/mingw-w64-common/copyright
fi
