package library

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"slices"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/extract"
	"terrace/voxel"
	"terrace/voxel/cellset"
	"terrace/world/project"
)

// maxDeflateRatio is the greatest factor by which Deflate can expand its input.
const maxDeflateRatio = 1032

// buildDecoder reads a build file whose manifest is valid.
type buildDecoder struct {
	archive  *zip.Reader
	fileSize int64
	manifest manifest
}

// newBuildDecoder reads the manifest of the build file of fileSize bytes in file.
func newBuildDecoder(file io.ReaderAt, fileSize int64) (*buildDecoder, error) {
	if fileSize > maxFileSize {
		return nil, errFileTooLarge
	}
	archive, err := zip.NewReader(file, fileSize)
	if err != nil {
		return nil, message.Errorf("it is damaged: %w", err)
	}
	d := &buildDecoder{archive: archive, fileSize: fileSize}
	data, err := d.readMember(manifestMember, maxJSONSize)
	if err != nil {
		return nil, err
	}
	if err := parseVersionedJSON(data, &d.manifest); err != nil {
		return nil, err
	}
	if d.manifest.Name, err = NormalizeName(d.manifest.Name); err != nil {
		return nil, newDamageError("name")
	}
	return d, d.manifest.validate()
}

// findMember returns the member called name. It returns an error unless the member declares from minSize to maxSize
// bytes and the file is large enough to hold them.
func (d *buildDecoder) findMember(name string, minSize, maxSize int) (*zip.File, error) {
	index := slices.IndexFunc(d.archive.File, func(member *zip.File) bool { return member.Name == name })
	if index < 0 {
		return nil, newDamageError(name)
	}
	member := d.archive.File[index]
	if size := member.UncompressedSize64; size < uint64(minSize) || size > uint64(min(int64(maxSize), d.fileSize*maxDeflateRatio)) {
		return nil, newDamageError(name)
	}
	return member, nil
}

// readMember returns the contents of the member called name, of at most maxSize bytes.
func (d *buildDecoder) readMember(name string, maxSize int) ([]byte, error) {
	member, err := d.findMember(name, 0, maxSize)
	if err != nil {
		return nil, err
	}
	reader, err := member.Open()
	if err != nil {
		return nil, newDamageError(name)
	}
	defer reader.Close()            //nolint:errcheck // read-only
	data, err := io.ReadAll(reader) // package zip stops at the declared size
	if err != nil {
		return nil, newDamageError(name)
	}
	return data, nil
}

// readGrid calls parseRecord with the recordSize bytes of each column of area. parseRecord reports whether they are
// valid.
func (d *buildDecoder) readGrid(ctx context.Context, name string, area voxel.Area, recordSize int, parseRecord func(data []byte, pos voxel.ColumnPos) bool) error {
	size := area.Width * area.Depth * recordSize
	member, err := d.findMember(name, size, size)
	if err != nil {
		return err
	}
	reader, err := member.Open()
	if err != nil {
		return newDamageError(name)
	}
	defer reader.Close() //nolint:errcheck // read-only
	buffer, data := bufio.NewReader(reader), make([]byte, recordSize)
	for pos := range iterateGrid(area) {
		if _, err := io.ReadFull(buffer, data); err != nil || ctx.Err() != nil || !parseRecord(data, pos) {
			return cmp.Or(ctx.Err(), newDamageError(name))
		}
	}
	if _, err := buffer.ReadByte(); err != io.EOF { // package zip verifies the checksum at the end
		return newDamageError(name)
	}
	return nil
}

// decodeClip reads the whole build.
func (d *buildDecoder) decodeClip(ctx context.Context) (_ tools.Clip, err error) {
	m := d.manifest
	record, area := tools.ClipRecord{SourceCorner: m.getSourceCorner()}, voxel.Area{Width: m.Width, Depth: m.Depth}
	if record.Structure, err = d.readStructure(ctx); err != nil {
		return tools.Clip{}, err
	}
	err = d.readGrid(ctx, columnsMember, area, 1, func(data []byte, _ voxel.ColumnPos) bool {
		record.IsColumnAbsent = append(record.IsColumnAbsent, data[0] == 0)
		return data[0] <= 1
	})
	if err == nil && m.HasMask {
		record.CellMask, err = d.readCellSet(ctx, maskMember, area, 0)
	}
	if err == nil && m.HasFooting {
		record.Footing, err = d.readCellSet(ctx, footingMember, area, 0)
	}
	if err == nil && m.HasSurvey {
		record.Survey, err = d.readSurvey(ctx)
	}
	if err == nil {
		record.Project, err = d.readProject()
	}
	if err != nil {
		return tools.Clip{}, err
	}
	return tools.NewClipFromRecord(record)
}

func (d *buildDecoder) readStructure(ctx context.Context) (*voxel.Structure, error) {
	m := d.manifest
	size := m.Width * m.Height * m.Depth * cellSize
	if _, err := d.findMember(cellsMember, size, size); err != nil { // before the cells are allocated
		return nil, err
	}
	structure, err := voxel.NewStructure(m.Width, m.Height, m.Depth)
	if err != nil {
		return nil, err
	}
	return structure, d.readGrid(ctx, cellsMember, voxel.Area{Width: m.Width, Depth: m.Depth}, m.Height*cellSize, func(data []byte, pos voxel.ColumnPos) bool {
		column := structure.Column(pos.X, pos.Z)
		for y := range column {
			column[y] = voxel.Cell(binary.LittleEndian.Uint32(data[y*cellSize:]))
			if column[y] != column[y].WithData(column[y].Data()) { // the light bits must be zero
				return false
			}
		}
		return true
	})
}

// readCellSet reads a set whose cells must be in area, and in the build's layers counted from baseY.
func (d *buildDecoder) readCellSet(ctx context.Context, name string, area voxel.Area, baseY int) (*cellset.Set, error) {
	set, validHeights := new(cellset.Set), cellset.NewHeightMask(baseY, baseY+d.manifest.Height-1)
	return set, d.readGrid(ctx, name, area, heightMaskSize, func(data []byte, pos voxel.ColumnPos) bool {
		var heights cellset.HeightMask
		for i := range heights {
			heights[i] = binary.LittleEndian.Uint64(data[i*8:])
		}
		set.AddHeights(pos, heights)
		return heights.Subtract(validHeights).Empty()
	})
}

func (d *buildDecoder) readSurvey(ctx context.Context) (_ *extract.Survey, err error) {
	corner, survey := d.manifest.getSourceCorner(), &extract.Survey{Surfaces: map[voxel.ColumnPos]extract.Surface{}}
	area := voxel.Area{Min: corner.Column(), Width: d.manifest.Width, Depth: d.manifest.Depth}
	if survey.Built, err = d.readCellSet(ctx, builtMember, area, corner.Y); err != nil {
		return nil, err
	}
	if survey.PartialTrees, err = d.readCellSet(ctx, partialTreesMember, area, corner.Y); err != nil {
		return nil, err
	}
	return survey, d.readGrid(ctx, surfacesMember, area.Expand(1), surfaceSize, func(data []byte, pos voxel.ColumnPos) bool {
		groundY, waterY := int(int16(binary.LittleEndian.Uint16(data))), int(int16(binary.LittleEndian.Uint16(data[2:])))
		if groundY == noSurface {
			return waterY == noSurface
		}
		survey.Surfaces[pos] = extract.Surface{GroundY: groundY, WaterY: waterY}
		return groundY >= 0 && waterY >= groundY && waterY < voxel.MaxHeight
	})
}

func (d *buildDecoder) readProject() (*project.Document, error) {
	data, err := d.readMember(projectMember, project.MaxSize)
	if err != nil {
		return nil, err
	}
	document, err := project.Parse(data)
	if err != nil {
		return nil, newDamageError(projectMember)
	}
	return document, nil
}
