package minecraft

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"

	"terrace/internal/disk"
	"terrace/minecraft/internal/bedrock"
	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/schematic"
	"terrace/minecraft/internal/staging"
)

// singleFileFormat holds the stages of a single-file export, whose chunks are buffered in a spool file until all
// are converted.
type singleFileFormat struct {
	convert func(newSink func() exporter.Sink) (Report, error)
	newSink func() func(*level.Chunk) error
	write   func(dst io.Writer, report Report) error
}

func (t *exportTask) exportFile(ctx context.Context, path string, newFormat func(spoolFile *os.File) (singleFileFormat, error)) (Report, error) {
	if err := disk.CheckOutputFile(path, t.Overwrite); err != nil {
		return Report{}, err
	}
	name := filepath.Base(path)
	return t.stageFiles(filepath.Dir(path), func(directory *staging.Directory) (report Report, err error) {
		spoolFile, err := os.Create(directory.SpoolPath())
		if err != nil {
			return Report{}, directory.WrapWriteError(name, err)
		}
		defer func() { err = cmp.Or(err, directory.WrapWriteError(name, spoolFile.Close())) }()
		format, err := newFormat(spoolFile)
		if err != nil {
			return Report{}, err
		}
		report, err = format.convert(func() exporter.Sink {
			sink := format.newSink()
			return func(chunk *level.Chunk) error { return directory.WrapWriteError(name, sink(chunk)) }
		})
		if err != nil {
			return Report{}, err
		}
		stagedPath, err := directory.AddFile(name)
		if err != nil {
			return Report{}, err
		}
		file, err := os.Create(stagedPath)
		if err == nil {
			writer := bufio.NewWriterSize(file, 1<<16)
			err = errors.Join(cmp.Or(format.write(writer, report), writer.Flush()), file.Close())
		}
		return report, cmp.Or(ctx.Err(), directory.WrapWriteError(name, err))
	})
}

func (t *exportTask) exportBuild(ctx context.Context, format Format, path string) (Report, error) {
	name := deriveBuildTitle(path)
	return t.exportFile(ctx, path, func(spoolFile *os.File) (singleFileFormat, error) {
		spool := schematic.NewSpool(spoolFile, t.job.Registry, t.bounds(), max(t.YOffset, t.job.Registry.MinY))
		return singleFileFormat{
			convert: func(newSink func() exporter.Sink) (Report, error) { return t.convertChunks(ctx, newSink) },
			newSink: spool.NewSink,
			write: func(dst io.Writer, _ Report) error {
				switch format {
				case FormatLitematic:
					return spool.WriteLitematic(ctx, dst, name)
				case FormatStructure:
					return bedrock.WriteStructure(ctx, dst, spool)
				case FormatPack:
					var icon bytes.Buffer
					if err := png.Encode(&icon, t.job.Icon.RGBA); err != nil {
						return err
					}
					return bedrock.WritePack(ctx, dst, spool, name, icon.Bytes())
				}
				return spool.WriteSponge(ctx, dst, cmp.Or(t.SpongeVersion, 2))
			},
		}, nil
	})
}

func deriveBuildTitle(path string) string {
	return cmp.Or(level.SanitizeText(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))), "build")
}

// StructureName returns the identifier with which /structure loads the [FormatPack] that was written to path.
func StructureName(path string) string { return bedrock.StructureName(deriveBuildTitle(path)) }
