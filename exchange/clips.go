package exchange

import (
	"context"
	"os"
	"path/filepath"

	"terrace/internal/message"
	"terrace/minecraft"
	"terrace/tools"
	"terrace/world"
)

// ReadClip reads the build at path, converted to the blocks of target. A file with an unknown extension is read as
// a schematic.
func ReadClip(path string, target *world.World) (tools.Clip, message.Report, error) {
	format, _ := FindImport(path)
	if format.ReadClip == nil {
		format = Schematic
	}
	return format.ReadClip(path, target)
}

// ClipSet is the result of [ReadClips]. Report lists the skipped files, and sums the changes of the others.
type ClipSet struct {
	Clips  []tools.Clip
	Report message.Report
}

// ReadClips reads the build at path or, if path is a directory, all builds in it in file name order. It skips
// unreadable files in a directory, and returns an error if none remains.
func ReadClips(ctx context.Context, path string, target *world.World) (ClipSet, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		clip, report, err := ReadClip(path, target)
		return ClipSet{[]tools.Clip{clip}, report}, err
	}
	var set ClipSet
	for _, entry := range entries {
		format, _ := FindImport(entry.Name())
		if format.ReadClip == nil || minecraft.IsWorld(filepath.Join(path, entry.Name())) || ctx.Err() != nil {
			continue
		}
		clip, report, err := format.ReadClip(filepath.Join(path, entry.Name()), target)
		if err != nil {
			set.Report.Notes = append(set.Report.Notes, message.New("Skipped a file: %v", err))
			continue
		}
		set.Clips = append(set.Clips, clip)
		for i, note := range report.Notes {
			report.Notes[i] = message.New("%s: %w", entry.Name(), note)
		}
		set.Report = set.Report.Merge(report)
	}
	if len(set.Clips) == 0 && ctx.Err() == nil {
		return set, message.Errorf("%s holds no schematic that can be read; choose another folder", path)
	}
	return set, ctx.Err()
}
