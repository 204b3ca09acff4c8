package schematic

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"

	"terrace/internal/message"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

const (
	// maxFileSize, in bytes after decompression, allows two bytes of block data and one of biome data per cell of
	// the largest structure.
	maxFileSize    = 3*voxel.MaxStructureCells + 32<<20
	maxPaletteSize = 1 << 16
	// maxEntityCount and maxEntityBytes limit the number and the total encoded size of a file's block entities.
	maxEntityCount = 1 << 19
	maxEntityBytes = 64 << 20
)

// ErrTruncated is returned for a file that ends prematurely.
var ErrTruncated = errors.New("it ends too early; get the file again")

var (
	errUnknownFormat   = errors.New("it is not a Minecraft build that Terrace knows; use a .schem, .schematic, .litematic, .nbt or .mcstructure file")
	errTooLarge        = errors.New("it declares more data than Terrace can paste at once; save the build in smaller parts")
	errTooFewBlocks    = errors.New("it has fewer blocks than its size says, so it is damaged; get the file again")
	errCorruptPalette  = errors.New("its palette of blocks is damaged; get the file again")
	errLegacyStructure = errors.New("it is a structure from Minecraft 1.12 or earlier; load it in a later Minecraft and save it again")
	errLegacyLitematic = errors.New("it is a Litematica file for Minecraft 1.12; open it in a later Litematica and save it again")
)

// Schematic is a parsed build file. Its cells are validated only by [Schematic.ForEachCell].
type Schematic struct {
	// Width is the size along x, and Length along z.
	Width, Height, Length int
	// Legacy is set for numeric block IDs, which omit the properties that the game derived from neighbors: stair
	// shapes, connections, and half of each door's state.
	Legacy bool
	// LacksStairShapes is set if stairs have no shape property. Sparse is set if the bounding box may contain
	// cells that are not part of the build.
	LacksStairShapes, Sparse bool
	DataVersion              int
	// Palette has an entry with an empty Name at each unused index.
	Palette []gamedata.Description
	// Entities holds the block entities in Java format, keyed by position relative to the minimum corner.
	Entities map[voxel.BlockPos]nbt.Tag
	// Actors have positions relative to the minimum corner.
	Actors []paletted.Actor
	// IsNewer is set if the file has a later version than any known one.
	IsNewer bool
	// entityCount and entityBytes are the totals of the block entities read, including duplicate and invalid ones.
	entityCount, entityBytes int

	// Walk calls visit with each cell's position and palette index until visit returns false. The index is -1 if
	// the data has ended. Walk can be called only once.
	Walk func(visit func(pos voxel.BlockPos, index int) bool)
}

// CheckSize returns an error if the dimensions are empty or too large, if cellCount is less than the volume, or if
// paletteSize exceeds maxPaletteSize.
func (s *Schematic) CheckSize(cellCount, paletteSize int) error {
	switch {
	case min(s.Width, s.Height, s.Length) < 1, s.Width*s.Length > voxel.MaxStructureCells/s.Height:
		return voxel.CheckStructureSize(s.Width, s.Height, s.Length)
	case cellCount < s.volume():
		return errTooFewBlocks
	case paletteSize > maxPaletteSize:
		return errCorruptPalette
	}
	return nil
}

// AddEntity stores entity at pos. It returns an error once the file exceeds maxEntityCount or maxEntityBytes.
func (s *Schematic) AddEntity(pos voxel.BlockPos, entity nbt.Tag) error {
	s.Entities[pos] = entity
	return s.countEntity(entity)
}

// AddActor stores actor. javaFields is its Java entity, or the zero value if actor is complete. The limits are those of
// [Schematic.AddEntity].
func (s *Schematic) AddActor(actor paletted.Actor, javaFields nbt.Tag) (err error) {
	if !javaFields.Exists() {
		s.Actors = append(s.Actors, actor)
		return s.countEntity(actor.Contents)
	}
	if s.Actors, err = paletted.AppendJavaActor(s.Actors, actor, javaFields); err != nil {
		return errTooLarge
	}
	return s.countEntity(javaFields)
}

// Contains reports whether pos, relative to the minimum corner, is in the bounding box.
func (s *Schematic) Contains(pos voxel.BlockPos) bool {
	return uint(pos.X) < uint(s.Width) && uint(pos.Y) < uint(s.Height) && uint(pos.Z) < uint(s.Length)
}

// readActors reads the list Entities of a Sponge or MCEdit schematic. Before Sponge 3, WorldEdit stores their positions
// in the source world, where the minimum corner was at origin. Other programs store relative ones.
func (s *Schematic) readActors(root nbt.Tag, origin voxel.BlockPos) error {
	for entity := range root.Get("Entities").Items() {
		actor := paletted.NewActor(entity.Get("Id", "id"), entity.Get("Pos"))
		if relativePos := actor.Pos.Add(-origin.X, -origin.Y, -origin.Z); s.Contains(relativePos) || !s.Contains(actor.Pos) {
			actor.Pos = relativePos
		}
		if nestedCompound := entity.Get("Data"); nestedCompound.Type == nbt.TypeCompound {
			entity = nestedCompound
		}
		if err := s.AddActor(actor, entity); err != nil {
			return err
		}
	}
	return nil
}

func (s *Schematic) countEntity(entity nbt.Tag) error {
	s.entityCount++
	s.entityBytes += len(entity.Payload())
	if s.entityCount > maxEntityCount || s.entityBytes > maxEntityBytes {
		return message.Errorf("its signs, containers and other block entities exceed the limit of %d entities or %d MB; save the build in smaller parts", maxEntityCount, maxEntityBytes>>20)
	}
	return nil
}

// Parse detects the format of data, a result of [Decompress], and decodes it. The result aliases data.
func Parse(data []byte) (*Schematic, error) {
	root, _, err := nbt.Parse(data, nbt.BigEndian)
	switch {
	case err != nil:
		return nil, toUserError(err)
	case root.Get("Regions").Type == nbt.TypeCompound:
		return readLitematic(root)
	case root.Get("size").Type == nbt.TypeList && root.Get("blocks").Type == nbt.TypeList:
		return readStructure(root)
	}
	return readSchematic(root)
}

// readSchematic decodes a Sponge schematic of version 1 to 3, or an MCEdit schematic.
func readSchematic(root nbt.Tag) (_ *Schematic, err error) {
	if nestedCompound := root.Get("Schematic"); nestedCompound.Type == nbt.TypeCompound {
		root = nestedCompound
	}
	readDimension := func(name string) int { return int(uint16(root.Get(name).Int())) }
	s := &Schematic{
		Width: readDimension("Width"), Height: readDimension("Height"), Length: readDimension("Length"),
		Legacy:      root.Get("Blocks").Type == nbt.TypeByteArray,
		DataVersion: root.Get("DataVersion").Int(), Entities: map[voxel.BlockPos]nbt.Tag{},
	}
	var origin voxel.BlockPos
	switch version := root.Get("Version").Int(); {
	case !root.Get("Width").Exists():
		err = errUnknownFormat
	case s.Legacy:
		origin = voxel.BlockPos{X: root.Get("WEOriginX").Int(), Y: root.Get("WEOriginY").Int(), Z: root.Get("WEOriginZ").Int()}
		err = s.readMCEdit(root)
	case version == 1, version == 2, version == 0 && root.Get("BlockData").Exists(): // early writers omitted Version
		offset := root.Get("Offset")
		origin = voxel.BlockPos{X: offset.IntAt(0), Y: offset.IntAt(1), Z: offset.IntAt(2)}
		err = s.readSponge(root, "BlockData")
	case version == 3:
		err = s.readSponge(root.Get("Blocks"), "Data")
	case version > 3:
		err = message.Errorf("it has version %d of the Sponge format, and Terrace knows up to 3; save it as version 2 or 3", version)
	default:
		err = errUnknownFormat
	}
	if err != nil {
		return nil, err
	}
	return s, s.readActors(root, origin)
}

// Decompress reads all of src, and decompresses it if it has a gzip header.
func Decompress(src io.Reader) ([]byte, error) {
	reader := bufio.NewReader(src)
	if header, _ := reader.Peek(2); string(header) == "\x1f\x8b" { // a read error recurs in ReadAll
		gzipReader, err := gzip.NewReader(reader)
		if err != nil {
			return nil, toUserError(err)
		}
		gzipReader.Multistream(false)
		reader = bufio.NewReader(gzipReader)
	}
	if header, _ := reader.Peek(1); len(header) == 1 && nbt.Type(header[0]) != nbt.TypeCompound {
		return nil, errUnknownFormat
	}
	data, err := io.ReadAll(io.LimitReader(reader, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, errTooLarge
	}
	return data, toUserError(err)
}

func toUserError(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, nbt.ErrNotNBT):
		return errUnknownFormat
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrTruncated
	}
	return NewCorruptError(err)
}

// NewCorruptError wraps cause in the user-facing error for a corrupt file or archive.
func NewCorruptError(cause error) error {
	return message.Errorf("it is damaged (%w); get the file again", cause)
}

func (s *Schematic) volume() int { return s.Width * s.Height * s.Length }

// readSponge decodes the palette, the varint array dataName and the block entities, which are all fields of blocks.
func (s *Schematic) readSponge(blocks nbt.Tag, dataName string) error {
	data := blocks.Get(dataName).Bytes()
	if len(data) < s.volume() {
		return errTooFewBlocks
	}
	entryCount := 0
	for text, value := range blocks.Get("Palette").Fields() {
		entryCount++
		index := value.Int()
		if entryCount > maxPaletteSize || value.Type > nbt.TypeLong || index < 0 || index >= maxPaletteSize {
			return errCorruptPalette
		}
		if missingCount := index + 1 - len(s.Palette); missingCount > 0 {
			s.Palette = append(s.Palette, make([]gamedata.Description, missingCount)...)
		}
		s.Palette[index] = gamedata.ParseDescription(string(text))
		s.Sparse = s.Sparse || s.Palette[index].Name == "structure_void"
	}
	s.setLayerOrderWalk(func() int {
		index, size := binary.Uvarint(data)
		if size <= 0 {
			return -1
		}
		data = data[size:]
		return int(min(index, maxPaletteSize))
	})
	for _, listName := range []string{"BlockEntities", "TileEntities"} {
		for entity := range blocks.Get(listName).Items() {
			if err := s.countEntity(entity); err != nil {
				return err
			}
			pos := entity.Get("Pos")
			if pos.Type != nbt.TypeIntArray || pos.Len() != 3 {
				continue
			}
			if nestedCompound := entity.Get("Data"); nestedCompound.Type == nbt.TypeCompound { // Sponge version 3 nests the entity's fields in Data
				entity = nestedCompound
			}
			s.Entities[voxel.BlockPos{X: pos.IntAt(0), Y: pos.IntAt(1), Z: pos.IntAt(2)}] = entity
		}
	}
	return nil
}

// setLayerOrderWalk sets s.Walk for formats in which x varies fastest, then z. nextIndex returns successive
// palette indices.
func (s *Schematic) setLayerOrderWalk(nextIndex func() int) {
	s.Walk = func(visit func(voxel.BlockPos, int) bool) {
		for y := range s.Height {
			for z := range s.Length {
				for x := range s.Width {
					if !visit(voxel.BlockPos{X: x, Y: y, Z: z}, nextIndex()) {
						return
					}
				}
			}
		}
	}
}

// ForEachCell is [Schematic.Walk] with validation. It returns an error at the first invalid position or palette
// index.
func (s *Schematic) ForEachCell(visit func(pos voxel.BlockPos, index int)) (err error) {
	s.Walk(func(pos voxel.BlockPos, index int) bool {
		switch {
		case index < 0 || !s.Contains(pos):
			err = errTooFewBlocks
		case index >= len(s.Palette) || s.Palette[index].Name == "":
			err = message.Errorf("the block at %d,%d,%d is not in its palette, so it is damaged; get the file again", pos.X, pos.Y, pos.Z)
		default:
			visit(pos, index)
		}
		return err == nil
	})
	return err
}
