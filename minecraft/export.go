package minecraft

import (
	"context"
	"errors"
	"fmt"

	"terrace/minecraft/internal/exporter"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/packet"
	"terrace/minecraft/internal/staging"
)

// Format identifies an output format of [Export].
type Format string

// The output formats.
const (
	// FormatWorld is a Java Edition world directory.
	FormatWorld Format = "world"
	// FormatSchematic is a Sponge schematic file for WorldEdit.
	FormatSchematic Format = "schem"
	// FormatPacket is a directory with one file c.CX.CZ.bin per chunk, containing the ID and body of its Chunk
	// Data packet, without length prefix or compression.
	FormatPacket Format = "packet"
	// FormatLitematic is a Litematica file.
	FormatLitematic Format = "litematic"
	// FormatBedrockWorld is a .mcworld archive, which Bedrock Edition imports when it is opened.
	FormatBedrockWorld Format = "mcworld"
	// FormatStructure is a Bedrock Edition structure file.
	FormatStructure Format = "mcstructure"
	// FormatPack is a behavior pack that contains one [FormatStructure]; see [StructureName].
	FormatPack Format = "mcpack"
)

func (f Format) isWorld() bool { return f == FormatWorld || f == FormatBedrockWorld }
func (f Format) isBedrock() bool {
	return f == FormatBedrockWorld || f == FormatStructure || f == FormatPack
}
func (f Format) isBuild() bool {
	return f == FormatSchematic || f == FormatLitematic || f == FormatStructure || f == FormatPack
}

// Export writes the chunks of src that opts selects to path, creating parent directories as needed.
//
// On failure or cancellation, path is unchanged. Without [Options.Overwrite], a conflicting file gives an error
// that wraps [io/fs.ErrExist]. With it, a world export replaces all of Minecraft's files in the directory and
// keeps all other files. Missing and corrupt chunks are skipped and counted in the report. An export without any
// chunk is an error.
func Export(ctx context.Context, src Source, format Format, path string, opts Options) (Report, error) {
	t, err := newExportTask(src, format, opts)
	if err != nil {
		return Report{}, err
	}
	switch {
	case format == FormatWorld:
		return t.stageFiles(path, func(directory *staging.Directory) (Report, error) { return t.writeWorld(ctx, directory, path) })
	case format == FormatBedrockWorld:
		return t.exportBedrockWorld(ctx, path)
	case format.isBuild():
		return t.exportBuild(ctx, format, path)
	}
	return t.stageFiles(path, func(directory *staging.Directory) (Report, error) { return t.writePackets(ctx, directory) })
}

// Preview validates opts and returns the report that [Export] would return, without writing any file.
func Preview(ctx context.Context, src Source, format Format, opts Options) (Report, error) {
	t, err := newExportTask(src, format, opts)
	if err != nil {
		return Report{}, err
	}
	newDiscardSink := func() exporter.Sink { return func(*level.Chunk) error { return nil } }
	if format.isWorld() {
		return t.convertWorld(ctx, newDiscardSink)
	}
	return t.convertChunks(ctx, newDiscardSink)
}

// stageFiles calls write with a staging directory for targetDir, and commits the files only if write succeeds.
func (t *exportTask) stageFiles(targetDir string, write func(*staging.Directory) (Report, error)) (Report, error) {
	directory, err := staging.New(targetDir, t.Overwrite)
	if err != nil {
		return Report{}, err
	}
	report, err := write(directory)
	if err == nil {
		err = directory.Commit()
	}
	if err = errors.Join(err, directory.Close()); err != nil {
		return Report{}, err
	}
	return report, nil
}

func (t *exportTask) writePackets(ctx context.Context, directory *staging.Directory) (Report, error) {
	t.job.ComputeLight = true
	return t.convertChunks(ctx, func() exporter.Sink {
		encoder := packet.NewEncoder(t.job.Registry)
		return func(chunk *level.Chunk) error {
			err := directory.WriteFile(fmt.Sprintf("c.%d.%d.bin", chunk.Pos.X, chunk.Pos.Z), encoder.Encode(chunk))
			if err != nil || !t.LightPackets {
				return err
			}
			return directory.WriteFile(fmt.Sprintf("l.%d.%d.bin", chunk.Pos.X, chunk.Pos.Z), encoder.EncodeLight(chunk))
		}
	})
}
