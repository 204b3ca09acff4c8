package library

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"iter"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world/project"
)

// The members of a build file, which is a zip archive. All but the first two are grids: one fixed-size record for each
// column, with z varying fastest, and little-endian numbers.
const (
	manifestMember = "manifest.json"
	// projectMember is an excerpt of the source world's project: entries, furniture designs, palette and mod blocks.
	projectMember = "Project.xml"
	// cellsMember has a uint32 for each layer, from the lowest: a voxel.Cell with canonical IDs.
	cellsMember = "cells"
	// columnsMember has one byte, which is 1 for a selected column and 0 for another.
	columnsMember = "columns"
	// These have a cellset.HeightMask. Bit 0 is the lowest layer in the first two, and y = 0 in the others.
	maskMember         = "mask"
	footingMember      = "footing"
	builtMember        = "built"
	partialTreesMember = "partial-trees"
	// surfacesMember has the y of the ground and of the water as two int16, or noSurface twice. Its grid has a margin
	// of one column.
	surfacesMember = "surfaces"
)

// Sizes in bytes of the values in a grid.
const (
	cellSize       = 4
	heightMaskSize = voxel.MaxHeight / 8
	surfaceSize    = 4
)

const noSurface = -1

// iterateGrid yields the columns of area in the order of a grid's records.
func iterateGrid(area voxel.Area) iter.Seq[voxel.ColumnPos] {
	return func(yield func(voxel.ColumnPos) bool) {
		for i := range area.Width * area.Depth {
			if !yield(area.Min.Add(i/area.Depth, i%area.Depth)) {
				return
			}
		}
	}
}

// buildEncoder writes the members of a build file. After the first error, which it keeps in err, it writes nothing.
type buildEncoder struct {
	ctx     context.Context
	archive *zip.Writer
	err     error
}

// encodeBuild returns the build file of record. It refuses what a buildDecoder would refuse for its size.
func encodeBuild(ctx context.Context, name string, record tools.ClipRecord) ([]byte, error) {
	structure, corner := record.Structure, record.SourceCorner
	m := manifest{
		Version: formatVersion, Name: name, Width: structure.Width, Height: structure.Height, Depth: structure.Depth,
		SourceCorner: [3]int{corner.X, corner.Y, corner.Z}, HasMask: record.CellMask != nil, HasFooting: record.Footing != nil, HasSurvey: record.Survey != nil,
	}
	if err := m.validate(); err != nil {
		return nil, err
	}
	var output bytes.Buffer
	e := &buildEncoder{ctx: ctx, archive: zip.NewWriter(&output)}
	e.writeManifest(m)
	e.writeMember(projectMember, func(w io.Writer) error {
		_, err := w.Write(record.Project.Bytes())
		return err
	})
	area := voxel.Area{Width: m.Width, Depth: m.Depth}
	e.writeGrid(cellsMember, area, func(data []byte, pos voxel.ColumnPos) []byte {
		for _, cell := range structure.Column(pos.X, pos.Z) {
			data = binary.LittleEndian.AppendUint32(data, uint32(cell))
		}
		return data
	})
	e.writeGrid(columnsMember, area, func(data []byte, pos voxel.ColumnPos) []byte {
		if record.IsColumnAbsent[pos.X*m.Depth+pos.Z] {
			return append(data, 0)
		}
		return append(data, 1)
	})
	if m.HasMask {
		e.writeCellSet(maskMember, area, record.CellMask)
	}
	if m.HasFooting {
		e.writeCellSet(footingMember, area, record.Footing)
	}
	if m.HasSurvey {
		e.writeSurvey(record)
	}
	if err := errors.Join(e.err, e.archive.Close()); err != nil {
		return nil, err
	}
	if output.Len() > maxFileSize || len(record.Project.Bytes()) > project.MaxSize {
		return nil, errFileTooLarge
	}
	return output.Bytes(), nil
}

var errFileTooLarge = message.Errorf("it is larger than %d MiB, the limit in the library", maxFileSize>>20)

func (e *buildEncoder) writeMember(name string, writeContents func(io.Writer) error) {
	if e.err != nil {
		return
	}
	var w io.Writer
	if w, e.err = e.archive.Create(name); e.err == nil {
		e.err = writeContents(w)
	}
}

func (e *buildEncoder) writeManifest(m manifest) {
	e.writeMember(manifestMember, func(w io.Writer) error { return json.NewEncoder(w).Encode(m) })
}

// writeGrid writes the record that appendRecord appends for each column of area.
func (e *buildEncoder) writeGrid(name string, area voxel.Area, appendRecord func(data []byte, pos voxel.ColumnPos) []byte) {
	e.writeMember(name, func(w io.Writer) error {
		buffer := bufio.NewWriter(w)
		for pos := range iterateGrid(area) {
			if err := e.ctx.Err(); err != nil {
				return err
			}
			_, _ = buffer.Write(appendRecord(buffer.AvailableBuffer(), pos)) // Flush returns the error
		}
		return buffer.Flush()
	})
}

func (e *buildEncoder) writeCellSet(name string, area voxel.Area, set *cellset.Set) {
	e.writeGrid(name, area, func(data []byte, pos voxel.ColumnPos) []byte {
		for _, word := range set.Column(pos) {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
		return data
	})
}

func (e *buildEncoder) writeSurvey(record tools.ClipRecord) {
	area := voxel.Area{Min: record.SourceCorner.Column(), Width: record.Structure.Width, Depth: record.Structure.Depth}
	e.writeCellSet(builtMember, area, record.Survey.Built)
	e.writeCellSet(partialTreesMember, area, record.Survey.PartialTrees)
	e.writeGrid(surfacesMember, area.Expand(1), func(data []byte, pos voxel.ColumnPos) []byte {
		surface, hasSurface := record.Survey.Surfaces[pos]
		if !hasSurface {
			surface.GroundY, surface.WaterY = noSurface, noSurface
		}
		data = binary.LittleEndian.AppendUint16(data, uint16(surface.GroundY))
		return binary.LittleEndian.AppendUint16(data, uint16(surface.WaterY))
	})
}

// encodeRenamedBuild returns the file of source with another name. It copies the other members without inflating them.
func encodeRenamedBuild(source *buildDecoder, name string) ([]byte, error) {
	var output bytes.Buffer
	e, m := &buildEncoder{archive: zip.NewWriter(&output)}, source.manifest
	m.Name = name
	e.writeManifest(m)
	for _, member := range source.archive.File {
		if member.Name != manifestMember && e.err == nil {
			e.err = e.archive.Copy(member)
		}
		if output.Len() > maxFileSize { // members can overlap in a damaged archive
			return nil, errFileTooLarge
		}
	}
	err := errors.Join(e.err, e.archive.Close())
	return output.Bytes(), err
}
