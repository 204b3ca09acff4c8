// Package exchange defines the file formats that Terrace imports and exports, other than Survivalcraft's own. Both
// the GUI and the CLI use it.
package exchange

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"terrace/exchange/heightmap"
	"terrace/exchange/midi"
	"terrace/exchange/picture"
	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/tools/music"
	"terrace/tools/spec"
	"terrace/tools/voxelize"
	"terrace/voxel"
	"terrace/world"
)

// Format describes a file format. The functions and Export are nil where the format does not support the
// operation.
type Format struct {
	// Extensions are lowercase and include the dot. The first is used for new files. A directory format has none.
	Extensions []string
	// ImportLabel is the menu label of the import command, or empty if the format cannot be imported.
	ImportLabel string
	ReadClip    func(path string, target *world.World) (tools.Clip, message.Report, error)
	ReadMap     func(path string) (*heightmap.File, error)
	// ReadArtwork reads a picture or a model. The notes say what it has guessed or left out.
	ReadArtwork func(path string) (voxelize.Source, []message.Text, error)
	ReadSong    func(path string) (*music.Song, error)
	Export      *Export
}

// Export describes how terrain is written in a format.
type Export struct {
	// Kind is also the value of the CLI's --format flag.
	Kind    minecraft.Format
	Label   string
	Purpose Purpose
	// Write exports to a path. If the path is empty, it only reports what the conversion would lose.
	Write func(ExportRequest, context.Context, string) (minecraft.Report, error)
	// Choice is the format-specific setting. Its Key is empty if the format has none.
	Choice spec.Choice
	// Suffix is appended to the world's name to form the suggested file name.
	Suffix string
	// FindDirectory, if not nil, returns the directory from which the target program loads the export.
	FindDirectory func() (string, bool)
	// Instructions tells the user how to load the result. The UI replaces NAME with [minecraft.StructureName].
	Instructions string
}

// Purpose is the category under which the GUI lists an export format.
type Purpose int

// Purpose values.
const (
	PlayInBedrock Purpose = iota
	PlayInJava
	PasteAsBuild
)

// Format-specific export settings.
var (
	beyondChoice = spec.Choice{
		ParamInfo: spec.ParamInfo{Key: "beyond", Label: "Around it", Help: "what surrounds a world"},
		Options:   []spec.Option{{Keyword: string(minecraft.BeyondSea), Label: "Sea"}, {Keyword: string(minecraft.BeyondVoid), Label: "Void"}},
	}
	spongeChoice = spec.Choice{
		ParamInfo: spec.ParamInfo{Key: "sponge", Label: "Version", Help: "the version of a schematic's format"},
		Options:   []spec.Option{{Keyword: "2", Label: "Sponge 2"}, {Keyword: "3", Label: "Sponge 3"}},
	}
	// VersionChoice is accepted for every format, but affects only the content of packets.
	VersionChoice = spec.Choice{ParamInfo: spec.ParamInfo{Key: "minecraft", Label: "Version", Help: "the Minecraft version"}, Options: listVersionOptions()}
)

func listVersionOptions() (options []spec.Option) {
	for _, version := range minecraft.Versions() {
		options = append(options, spec.Option{Keyword: version, Label: "Minecraft " + version})
	}
	return options
}

// Default formats for files whose extension is not recognized.
var (
	Schematic = Format{
		Extensions: append(minecraft.BuildExtensions(), ".mcpack", ".zip"), ImportLabel: "Paste a Minecraft build…", ReadClip: readSchematic,
		Export: &Export{
			Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatSchematic, Label: "For WorldEdit, in Java Edition", Purpose: PasteAsBuild, Choice: spongeChoice,
			Instructions: "Put this file in WorldEdit's schematics folder. In the game, type //schem load and its name, and then //paste.",
		},
	}
	Heightmap = Format{Extensions: heightmap.Extensions(), ImportLabel: "Import a heightmap…", ReadMap: heightmap.Read}
	Picture   = Format{Extensions: []string{".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp"}, ImportLabel: "Paste a picture…", ReadArtwork: picture.Read}
	Model     = Format{Extensions: []string{".vox", ".obj"}, ImportLabel: "Paste a 3D model…", ReadArtwork: readModel}
	Song      = Format{Extensions: []string{".mid", ".midi", ".kar", ".rmi"}, ImportLabel: "Paste a song…", ReadSong: midi.Read}
)

var formats = []Format{
	{Export: &Export{
		Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatWorld, Label: "A world to play", Purpose: PlayInJava, Choice: beyondChoice, Suffix: "Minecraft", FindDirectory: minecraft.SavesFolder,
		Instructions: "Put this folder in Minecraft's saves folder, unless it is there already. On Windows that is AppData\\Roaming\\.minecraft\\saves. It needs Java Edition 1.21.8 or later.",
	}},
	Schematic,
	{Export: &Export{Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatPacket, Label: "Chunk packets, for server programmers", Purpose: PlayInJava, Choice: VersionChoice, Suffix: "packets"}},
	{Extensions: []string{".mcworld"}, Export: &Export{
		Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatBedrockWorld, Label: "A world to play", Purpose: PlayInBedrock, Choice: beyondChoice,
		Instructions: "Send this file to the phone or tablet, and tap it there. Minecraft opens and adds the world. On Windows, double-click it. A console cannot open files: put the world on a Realm from a phone, and download it from there. It needs Minecraft 1.21.110 or later.",
	}},
	{Extensions: []string{".mcpack"}, Export: &Export{
		Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatPack, Label: "For a phone or tablet", Purpose: PasteAsBuild,
		Instructions: "Send this file to the phone or tablet, and tap it there. In your Minecraft world's settings, turn on cheats, and turn on this pack under Behavior packs. Then stand where the build goes, and type: /structure load NAME ~ ~ ~",
	}},
	{Extensions: []string{".litematic"}, Export: &Export{
		Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatLitematic, Label: "For Litematica, in Java Edition", Purpose: PasteAsBuild,
		Instructions: "Put this file in Minecraft's schematics folder, and load it from Litematica's menu.",
	}},
	{Extensions: []string{".mcstructure"}, Export: &Export{
		Write: ExportRequest.writeMinecraft, Kind: minecraft.FormatStructure, Label: "A structure, for Minecraft on Windows", Purpose: PasteAsBuild,
		Instructions: "In Minecraft, place a structure block, set it to Load, and press Import.",
	}},
	Heightmap,
	Picture,
	Model,
	Song,
}

// Exports returns the formats that can be written. The first is the default.
func Exports() []Format {
	return slices.DeleteFunc(slices.Clone(formats), func(f Format) bool { return f.Export == nil })
}

// Imports returns the formats that can be read.
func Imports() []Format {
	return slices.DeleteFunc(slices.Clone(formats), func(f Format) bool { return f.ImportLabel == "" })
}

// FindImport returns the import format that has the extension of path, ignoring case. Archives of heightmaps, builds
// and worlds share extensions, so it may list the entries of a zip file.
func FindImport(path string) (Format, bool) {
	// The worlds of both games have .dat files.
	if heightmap.IsArchive(path, append(minecraft.BuildExtensions(), ".dat", ".mca")) {
		return Heightmap, true
	}
	for _, format := range Imports() {
		isOtherArchive := format.ReadMap != nil && heightmap.HasArchiveExtension(path)
		if !isOtherArchive && slices.Contains(format.Extensions, strings.ToLower(filepath.Ext(path))) {
			return format, true
		}
	}
	return Format{}, false
}

func readSchematic(path string, target *world.World) (tools.Clip, message.Report, error) {
	return ReadSchematic(path, target.Catalogue(), target.Palette())
}

// ReadSchematic returns a clip of the Minecraft build at path, converted to catalog and palette.
func ReadSchematic(path string, catalog *voxel.Catalogue, palette voxel.Palette) (tools.Clip, message.Report, error) {
	structure, report, err := minecraft.ReadSchematic(path, catalog, palette)
	return tools.NewClip(structure).WithMask(report.Cells()), report.Table(), err
}
