package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"terrace/dev/miditest"
	"terrace/exchange"
	"terrace/minecraft"
	"terrace/tools/spec"
	"terrace/voxel"
)

// workload is a command line of terrace-cli. [benchmark.expandArgs] replaces these words in it:
//
//	WORLD, OUT          the generated world, and a path that is free
//	AREA, BESIDE        its saved area, and an unsaved area of the same size
//	PART                a square in its middle, with a quarter of the side length
//	START, MIDDLE, END  three columns on its diagonal
//	SOURCE              the output of the workload's source
type workload struct {
	label, commandLine string
	// source is the workload whose output this one reads, or nil.
	source *workload
}

// sphereCommandLine stands for the output of writeSphere, since no command writes a mesh.
const sphereCommandLine = "sphere OUT.obj"

// songCommandLine stands for a MIDI file of five minutes, since no command writes one.
const songCommandLine = "song OUT.mid"

// toolFlags has the flags of each command of the tool table that needs more than "--area AREA".
var toolFlags = map[string]string{
	"flatten":   "--area AREA --height 70",
	"raise":     "--area AREA --by 5",
	"mountains": "--area AREA --peak 160",
	"ramp":      "--from START --to END",
	"river":     "--through START --through MIDDLE --through END",
	"road":      "--through START --through MIDDLE --through END",
	"surface":   "--area AREA --block sand",
	"flood":     "--area AREA --level 70",
	"climate":   "--area AREA --preset tundra",
	"fill":      "--area AREA --block bricks --heights 60,70",
	"replace":   "--area AREA --from granite --to basalt",
}

// otherCommandLines has the commands that are in neither the tool table nor the format table.
var otherCommandLines = []string{
	"info WORLD", "blocks WORLD", "count WORLD", "changes WORLD", "find WORLD --block diamond_ore", "items WORLD", "settings WORLD", "furniture WORLD", "palette WORLD", "circuit WORLD --steps 1000",
	"creatures WORLD --add Wolf_Gray --at MIDDLE --count 5000 --dry-run",
	"render WORLD --out OUT", "section WORLD --from START --to END --out OUT", "export-heightmap WORLD --out OUT",
	"check WORLD", "repair WORLD", "backups WORLD",
	"copy WORLD --area PART --at START --dry-run", "room WORLD --area PART --heights 40,60 --block cobblestone=70,bricks=30 --dry-run", "shape WORLD sphere --area PART --heights 70,120 --block glass --dry-run",
	"generate WORLD --area BESIDE --dry-run", "reset WORLD --area AREA --dry-run", "trim WORLD --dry-run",
	"new OUT --seed 1 --area AREA",
}

// untimedCommands have no workload: they do not depend on a world's size, except for restore, which undoes a save,
// and share, which runs until it is stopped.
var untimedCommands = []string{"help", "completion", "sign", "restore", "share"}

func getCommandName(commandLine string) string {
	name, _, _ := strings.Cut(commandLine, " ")
	return name
}

// newToolWorkload returns a dry run of the tool command name.
func newToolWorkload(name string) workload {
	return workload{label: name, commandLine: name + " WORLD --dry-run " + cmp.Or(toolFlags[name], "--area AREA")}
}

// newExportWorkload returns an export in format of area, which is AREA or PART.
func newExportWorkload(format, area string) workload {
	return workload{label: "export " + format, commandLine: "export WORLD --format " + format + " --area " + area + " --out OUT"}
}

// listWorkloads returns a workload for each command, each action of the tool table and each format.
func listWorkloads() (workloads []workload) {
	for _, tool := range spec.All() {
		for _, action := range tool.Actions {
			if action.Command.Usage != "" {
				workloads = append(workloads, newToolWorkload(getCommandName(action.Command.Usage)))
			}
		}
	}
	belowSea := workload{label: "flatten below the sea", commandLine: "flatten WORLD --dry-run --area AREA --height 50"}
	workloads = append(workloads, belowSea, newExportWorkload("glb", "PART"))
	for _, commandLine := range otherCommandLines {
		workloads = append(workloads, workload{label: getCommandName(commandLine), commandLine: commandLine})
	}
	return append(workloads, listFormatWorkloads()...)
}

// listFormatWorkloads returns an export in each format, and the import of each file that Terrace can read.
func listFormatWorkloads() (workloads []workload) {
	for _, format := range exchange.Exports() {
		kind := string(format.Export.Kind)
		export := newExportWorkload(kind, "AREA")
		switch {
		case format.Export.Purpose == exchange.PasteAsBuild:
			part := newExportWorkload(kind, "PART")
			if format.Export.Kind == minecraft.FormatPack || format.Export.Kind == minecraft.FormatStructure {
				export = part // the whole area is too large for these
			}
			part.commandLine += format.Extensions[0]
			workloads = append(workloads, export, workload{"paste " + kind, "paste WORLD SOURCE --at START --dry-run", &part})
		case format.Export.Kind == minecraft.FormatPacket:
			workloads = append(workloads, export)
		default:
			source := export
			source.commandLine += strings.Join(format.Extensions, "")
			workloads = append(workloads, export, workload{"import " + kind, "import SOURCE --seed 1 --out OUT", &source})
		}
	}
	rock := workload{label: "rock", commandLine: "export WORLD --format schem --area 0,0,4,4 --heights 2,5 --out OUT.schem"}
	heights := workload{label: "heights", commandLine: "export-heightmap WORLD --area PART --out OUT.png"}
	photo := workload{label: "photo", commandLine: "render WORLD --area PART --out OUT.png"}
	return append(workloads,
		workload{"picture", "picture WORLD SOURCE --at START --dry-run", &photo},
		workload{"model", "model WORLD SOURCE --at START --dry-run", &workload{label: "sphere", commandLine: sphereCommandLine}},
		workload{"music", "music WORLD SOURCE --at START --dry-run", &workload{label: "song", commandLine: songCommandLine}},
		workload{"scatter", "scatter WORLD SOURCE --area AREA --dry-run", &rock},
		workload{"import-heightmap", "import-heightmap WORLD SOURCE --area AREA --dry-run", &heights})
}

// expandArgs returns the arguments of w for the world name. It first runs the source of w, unless its output exists.
func (b *benchmark) expandArgs(w workload, name, outputPath string) []string {
	area := b.recipes[name].area
	const maxStructureSide = 256 // the limit of a Bedrock structure
	center, partSide := area.Center(), min(area.Width/4, maxStructureSide)
	formatColumn := func(pos voxel.ColumnPos) string { return fmt.Sprintf("%d,%d", pos.X, pos.Z) }
	replacer := strings.NewReplacer(
		"WORLD", b.ensureWorld(name), "OUT", outputPath, "SOURCE", b.ensureSource(w.source, name),
		"AREA", area.String(), "BESIDE", voxel.Area{Min: area.Min.Add(area.Width, 0), Width: area.Width, Depth: area.Depth}.String(),
		"PART", voxel.Area{Min: center.Add(-partSide/2, -partSide/2), Width: partSide, Depth: partSide}.String(),
		"START", formatColumn(area.Min.Add(area.Width/8, area.Depth/8)), "MIDDLE", formatColumn(center), "END", formatColumn(area.Max().Add(-area.Width/8, -area.Depth/8)))
	args := strings.Fields(w.commandLine)
	for i, arg := range args {
		args[i] = replacer.Replace(arg)
	}
	return args
}

// ensureSource returns the output path of source for the world name, and runs source unless that path exists. source
// may be nil, and its last argument is its output.
func (b *benchmark) ensureSource(source *workload, name string) string {
	if source == nil {
		return ""
	}
	args := b.expandArgs(*source, name, b.getPath(name+" "+source.label))
	path := args[len(args)-1]
	switch source.commandLine {
	case sphereCommandLine:
		b.results.recordError(writeSphere(path))
	case songCommandLine:
		b.results.recordError(os.WriteFile(path, miditest.EncodeScales(1500), 0o666))
	default:
		if _, err := os.Stat(path); err != nil {
			b.newCommandTimer(append([]string{cliPath}, args...)...)()
		}
	}
	return path
}
