#!/usr/bin/env bash
# Usage: compare-cli.sh OLD_CLI NEW_CLI
# Runs one chain of commands with each program on four sample worlds, and compares
# the messages, the terrain files after each command, and the exported files.
set -euo pipefail
samples=$(realpath "${TERRACE_SAMPLES:?set it to the directory of samples}")
work_directory=$(mktemp -d)
trap 'rm -rf "$work_directory"' EXIT

# run_command logs a command's output and the checksums of the terrain in the current directory.
# Other formats hold timestamps or have no fixed chunk order, so the chain compares them by importing them.
run_command() {
	echo "== $*"
	"$cli" "$@" 2>&1 || echo "exit status $?"
	find . -type f \( -name '*.dat' -o -name '*.png' -o -name '*.bin' -o -name '*.schem' -o -name '*.mcstructure' -o -name '*.glb' \) \
		! -name level.dat -exec cksum {} + | sort -k3 | cksum
}

# run_chain edits a copy of the sample world $1 around the column $2,$3.
run_chain() {
	local x=$2 z=$3
	local area="--area=$((x - 24)),$((z - 24)),$((x + 23)),$((z + 23))" wide="--area=$((x - 48)),$((z - 48)),$((x + 47)),$((z + 47))"
	local start="$((x - 20)),$((z - 20))" end="$((x + 20)),$((z + 12))"
	rm -rf "$work_directory/run" "$TERRACE_HOME"
	mkdir "$work_directory/run"
	cd "$work_directory/run"
	run_command fill "$samples/$1" --block planks --heights 100,101 --area "$x,$z,$((x + 2)),$((z + 2))" --out W
	run_command flatten W --height 70 "$area" --blend 6
	run_command raise W --by -9 "$area"
	run_command roughen W "$wide"
	run_command smooth W "$area"
	run_command mountains W --peak 100 "$wide"
	run_command erode W "$area"
	run_command rain W "$area"
	run_command terraces W "$area"
	run_command ramp W --from "$start" --to "$end"
	run_command river W --through "$start" --through "$end"
	run_command road W --through "$((x - 20)),$((z + 20))" --through "$((x + 20)),$((z + 22))"
	run_command surface W --block grass "$area"
	run_command plant W "$wide"
	run_command climate W --preset tundra "$area"
	run_command flood W --level 72 "$area"
	run_command drain W --level 66 "$area"
	run_command clear-trees W "$area"
	run_command replace W --from granite --to basalt "$area"
	run_command shape W sphere --block glass --heights 80,110 "$area" --hollow
	run_command paste W "$samples/schematics/green-cottage-v2.schem" --at "$x,90,$z" --rotate 90
	run_command copy W "$area" --at "$((x + 60)),40,$z" --heights 60,100 --mirror x
	run_command scatter W "$samples/schematics/green-cottage-v2.schem" "$wide"
	run_command export-heightmap W "$area" --out heights.png
	run_command import-heightmap W "$samples/heightmaps/etopo1.tif" "$area" --fit 60,90
	run_command restore-nature W "$wide"
	run_command render W "$wide" --out map.png
	for format in schem mcstructure glb litematic mcworld mcpack; do
		run_command export W "$area" --out "export.$format"
	done
	run_command export W "$area" --format packet --out packets
	run_command export W "$area" --format world --out java
	run_command import java --out from-java --seed 1
	run_command import export.mcworld --out from-bedrock --seed 1
	run_command paste W export.litematic --at "$x,30,$z"
	run_command paste W export.mcpack --at "$x,20,$z"
	run_command trim W
	run_command check W
}

export TERRACE_HOME=$work_directory/home
programs=("$(realpath "$1")" "$(realpath "$2")")
for index in 0 1; do
	cli=${programs[index]}
	{
		run_chain worlds/fujifuji 2304 6292
		run_chain worlds/punemiau.scworld 2437 5865
		run_chain played/game24 -73 -53
		run_chain played/game23.scworld 0 0
	} >"$work_directory/$index.log"
done
diff "$work_directory/0.log" "$work_directory/1.log"
echo "$(grep -c '^==' "$work_directory/1.log") commands gave the same results; $(grep -c '^exit status' "$work_directory/1.log") of them failed in both."
grep -B2 '^exit status' "$work_directory/1.log" || true
