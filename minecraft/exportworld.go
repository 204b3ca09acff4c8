package minecraft

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image/jpeg"
	"io"
	"os"
	"strings"
	"time"

	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/bedrock"
	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/staging"
)

func (t *exportTask) writeWorld(ctx context.Context, directory *staging.Directory, targetDir string) (Report, error) {
	if _, err := anvil.FindStaleFiles(targetDir, t.Overwrite); err != nil {
		return Report{}, err // fail before converting; the check is repeated afterward
	}
	surroundings, err := t.buildSurroundings()
	if err != nil {
		return Report{}, err
	}
	regionWriter, entityWriter := anvil.NewRegionWriter(directory, anvil.RegionDirectory, time.Now()), anvil.NewRegionWriter(directory, anvil.EntityDirectory, time.Now())
	report, err := t.convertWorld(ctx, func() exporter.Sink {
		encoder := anvil.NewEncoder(t.job.Registry)
		return func(chunk *level.Chunk) error {
			surroundings.FillExcludedColumns(chunk)
			payload, err := encoder.Encode(chunk)
			if err == nil {
				err = regionWriter.WriteChunk(chunk.Pos, payload)
			}
			if err != nil || len(chunk.Actors) == 0 {
				return err
			}
			if payload, err = encoder.EncodeActors(chunk); err != nil {
				return err
			}
			return entityWriter.WriteChunk(chunk.Pos, payload)
		}
	})
	if err = errors.Join(err, regionWriter.Close(), entityWriter.Close()); err != nil {
		return Report{}, err
	}
	levelData, err := t.buildLevel(report, surroundings).Encode(t.job.Registry.Release)
	if err != nil {
		return Report{}, err
	}
	staleFiles, err := anvil.FindStaleFiles(targetDir, t.Overwrite)
	if err != nil {
		return Report{}, err
	}
	directory.ScheduleRemoval(staleFiles...)
	return report, directory.WriteFile(anvil.LevelFile, levelData)
}

func (t *exportTask) buildLevel(report Report, surroundings *anvil.Surroundings) anvil.Level {
	name := cmp.Or(strings.TrimSpace(level.SanitizeText(t.Level.Name)), "Survivalcraft")
	return anvil.Level{Name: name, GameMode: t.Level.GameMode, Spawn: report.Spawn, Surroundings: surroundings, LastPlayed: time.Now()}
}

func (t *exportTask) exportBedrockWorld(ctx context.Context, path string) (Report, error) {
	surroundings, err := t.buildSurroundings()
	if err != nil {
		return Report{}, err
	}
	return t.exportFile(ctx, path, func(spoolFile *os.File) (singleFileFormat, error) {
		writer, err := bedrock.NewWorldWriter(spoolFile)
		return singleFileFormat{
			convert: func(newSink func() exporter.Sink) (Report, error) { return t.convertWorld(ctx, newSink) },
			newSink: func() func(*level.Chunk) error {
				sink := writer.NewSink()
				return func(chunk *level.Chunk) error {
					surroundings.FillExcludedColumns(chunk)
					return sink(chunk)
				}
			},
			write: func(dst io.Writer, report Report) error {
				var icon bytes.Buffer
				if err := jpeg.Encode(&icon, t.job.Icon.RGBA, nil); err != nil {
					return err
				}
				return writer.WriteArchive(ctx, dst, t.buildLevel(report, surroundings), icon.Bytes())
			},
		}, err
	})
}

func (t *exportTask) buildSurroundings() (*anvil.Surroundings, error) {
	const defaultSeaLevel = 64
	if t.Level.Beyond != BeyondSea {
		return anvil.NewVoidSurroundings(), nil
	}
	return anvil.NewSeaSurroundings(t.job.Registry, t.YOffset, cmp.Or(t.Level.SeaLevel, defaultSeaLevel)+t.YOffset)
}

// convertWorld is convertChunks with a search for Report.Spawn.
func (t *exportTask) convertWorld(ctx context.Context, newSink func() exporter.Sink) (Report, error) {
	bounds := t.bounds()
	preferredSpawn := bounds.Min.Add(bounds.Width/2, bounds.Depth/2)
	if spawn := t.Level.Spawn; spawn != nil {
		preferredSpawn.X, preferredSpawn.Z = min(max(spawn.X, bounds.Min.X), bounds.Max().X), min(max(spawn.Z, bounds.Min.Z), bounds.Max().Z)
	}
	spawnFinder := anvil.NewSpawnFinder(t.job.Registry, preferredSpawn)
	report, err := t.convertChunks(ctx, func() exporter.Sink {
		sink := newSink()
		return func(chunk *level.Chunk) error {
			spawnFinder.AddChunk(chunk)
			return sink(chunk)
		}
	})
	if err != nil {
		return Report{}, err
	}
	var isSafe bool
	report.Spawn, isSafe = spawnFinder.Spawn()
	report.hasUnsafeSpawn = !isSafe
	return report, nil
}
