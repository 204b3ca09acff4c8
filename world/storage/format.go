package storage

import (
	"terrace/chunksdat"
	"terrace/regions"
	"terrace/voxel"
)

// Format is a terrain storage format, named after its file or directory.
type Format string

// The formats, oldest first.
const (
	FormatChunks    Format = "Chunks.dat"
	FormatChunks32  Format = "Chunks32.dat"
	FormatChunks32h Format = "Chunks32h.dat"
	FormatRegions   Format = regions.DirectoryName
)

// lastVersions has the last game version that uses each format, newest first.
var lastVersions = []voxel.Version{voxel.Version24, voxel.Version22, voxel.Version21, voxel.Version128}

// FormatOf returns the format that version uses.
func FormatOf(version voxel.Version) Format {
	if layout, ok := chunksdat.LayoutFor(version); ok {
		return Format(layout.FileName())
	}
	return FormatRegions
}

// selectVersion returns the version whose format and blocks apply. Like the game it prefers declaredVersion,
// and falls back on the newest format in terrainNames.
func selectVersion(declaredVersion string, terrainNames map[Format]string) voxel.Version {
	version, isKnown := voxel.ParseVersion(declaredVersion)
	if isKnown && (len(terrainNames) == 0 || terrainNames[FormatOf(version)] != "") {
		return version
	}
	for _, version := range lastVersions {
		if terrainNames[FormatOf(version)] != "" {
			return version
		}
	}
	return voxel.Version24
}
