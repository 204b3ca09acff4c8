#!/bin/sh
# Installs Terrace from this folder, or removes it again.
set -eu

usage="Usage: install.sh [--uninstall] [PREFIX]
PREFIX is ~/.local unless you are root, and then /usr/local."

uninstall=false
if [ "${1:-}" = --uninstall ]; then
	uninstall=true
	shift
fi
case $#:${1:-} in
1:-h | 1:--help)
	echo "$usage"
	exit 0
	;;
1: | 1:-*) prefix= ;;
1:/*) prefix=$1 ;;
1:*) prefix=$PWD/$1 ;;
0:) if [ "$(id -u)" -eq 0 ]; then prefix=/usr/local; else prefix=$HOME/.local; fi ;;
*) prefix= ;;
esac
if [ -z "$prefix" ]; then
	echo "$usage" >&2
	exit 2
fi
case $prefix in *[\"\`\$\\%]*)
	echo "A menu entry cannot point into $prefix. Choose a folder without \" \` \$ \\ or % in its name." >&2
	exit 2
	;;
esac

cd "$(dirname "$0")"
if [ "$(cd "$prefix" 2>/dev/null && pwd -P)" = "$(pwd -P)" ]; then
	echo "$prefix is the unpacked package itself. Choose another folder." >&2
	exit 2
fi
entry=share/applications/app.terrace.editor.desktop

if $uninstall; then
	if [ ! -e "$prefix/bin/terrace" ]; then
		echo "Terrace is not installed in $prefix." >&2
		exit 1
	fi
	find bin share -type f | while read -r file; do rm -f "$prefix/$file"; done
	rm -rf "$prefix/share/doc/terrace"
	echo "Removed Terrace from $prefix. Your worlds, backups and settings are untouched."
else
	find bin share -type f | while read -r file; do
		case $file in bin/*) mode=755 ;; *) mode=644 ;; esac
		install -D -m $mode "$file" "$prefix/$file"
	done
	# The desktop's PATH may lack the prefix.
	{
		grep -v '^Exec=' $entry
		printf 'Exec="%s/bin/terrace" %%f\n' "$prefix"
	} >"$prefix/$entry"
	echo "Installed Terrace in $prefix."
	case :$PATH: in
	*:"$prefix/bin":*) ;;
	*) echo "To start it from a terminal, add $prefix/bin to your PATH." ;;
	esac
	ldd bin/terrace 2>&1 | sed -n 's/^[[:space:]]*\(.*not found.*\)/The window needs a library: \1/p' >&2
fi

# A system without these tools has no cache to bring up to date.
update-mime-database "$prefix/share/mime" >/dev/null 2>&1 || true
update-desktop-database "$prefix/share/applications" >/dev/null 2>&1 || true
touch -c "$prefix/share/icons/hicolor"
