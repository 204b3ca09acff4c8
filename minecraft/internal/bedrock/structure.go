package bedrock

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gosimple/unidecode"
	"github.com/klauspost/compress/zlib"

	"terrace/internal/message"
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/schematic"
	"terrace/voxel"
)

const noBlock = -1

// CheckStructureSize returns an error if area has more than 256×256 columns. A structure takes eight bytes per
// cell, including air.
func CheckStructureSize(area voxel.Area) error {
	const maxSide = 256
	if area.Width*area.Depth > maxSide*maxSide {
		return message.Errorf("an area of %d by %d blocks is too large for a structure, whose limit is as much as 256 by 256: select a smaller area, or export a world", area.Width, area.Depth)
	}
	return nil
}

// WriteStructure writes the contents of s to dst as a .mcstructure file of format version 1.
func WriteStructure(ctx context.Context, dst io.Writer, s *schematic.Spool) error {
	t, err := loadTables()
	if err != nil {
		return err
	}
	area, minY, height := s.Bounds()
	palette := []state{t.waterSourceState()}
	layers := [2][]int{make([]int, len(t.stateByJava)), slices.Repeat([]int{noBlock}, len(t.stateByJava))} // palette indices, by Java state
	for _, javaState := range s.States() {
		if !slices.Contains(palette, t.stateByJava[javaState]) {
			palette = append(palette, t.stateByJava[javaState])
		}
		layers[0][javaState] = slices.Index(palette, t.stateByJava[javaState])
		if t.isWaterlogged(javaState) {
			layers[1][javaState] = 0
		}
	}
	b := nbt.Writer{Order: nbt.LittleEndian}
	b.BeginCompound("")
	b.PutInt("format_version", 1)
	b.PutIntList("size", area.Width, height, area.Depth)
	b.PutIntList("structure_world_origin", area.Min.X, minY, area.Min.Z)
	b.BeginCompound("structure")
	b.BeginList("block_indices", nbt.TypeList, len(layers))
	for _, indices := range layers {
		b.BeginNestedList(nbt.TypeInt, area.Width*height*area.Depth)
		err := s.ForEachRowAlongZ(ctx, func(row []gamedata.State) error {
			for _, javaState := range row {
				b.PutIntItem(indices[javaState])
			}
			_, err := dst.Write(b.Data)
			b.Reset()
			return err
		})
		if err != nil {
			return err
		}
	}
	actors := s.Actors()
	b.BeginList("entities", nbt.TypeCompound, len(actors))
	for i, actor := range actors {
		writeActor(&b, actor, i)
	}
	b.BeginCompound("palette")
	b.BeginCompound("default")
	b.BeginList("block_palette", nbt.TypeCompound, len(palette))
	for _, entry := range palette {
		entry.encode(&b)
	}
	b.BeginCompound("block_position_data")
	for _, e := range s.Entities() {
		b.BeginCompound(strconv.Itoa(((e.Pos.X-area.Min.X)*height+e.Pos.Y-minY)*area.Depth + e.Pos.Z - area.Min.Z))
		b.BeginCompound("block_entity_data")
		t.writeEntity(&b, &e)
		b.EndCompound()
	}
	for range 5 {
		b.EndCompound()
	}
	_, err = dst.Write(b.Data)
	return err
}

// StructureName converts a file name to an identifier for the /structure command: lowercase letters, digits and
// underscores. Other scripts are transliterated, and a name with no letter or digit gets a checksum.
func StructureName(name string) string {
	words := strings.FieldsFunc(strings.ToLower(unidecode.Unidecode(name)), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	return cmp.Or(strings.Join(words, "_"), fmt.Sprintf("build_%d", crc32.ChecksumIEEE([]byte(name))%10_000))
}

// WritePack writes a behavior pack that contains s as its only structure, with the PNG image icon. Mobile devices can import structures
// only from packs.
func WritePack(ctx context.Context, dst io.Writer, s *schematic.Spool, name string, icon []byte) error {
	type object = map[string]any
	version := []int{1, 0, 0}
	manifest, err := json.MarshalIndent(object{
		"format_version": 2,
		"header": object{
			"name": name, "description": "/structure load " + StructureName(name) + " ~ ~ ~",
			"uuid": newUUID(), "version": version, "min_engine_version": []int{1, 21, 110},
		},
		"modules": []object{{"type": "data", "uuid": newUUID(), "version": version}},
	}, "", "  ")
	archive := zip.NewWriter(dst)
	if err = cmp.Or(err, writeZipEntry(archive, "manifest.json", manifest), writeZipEntry(archive, "pack_icon.png", icon)); err != nil {
		return err
	}
	file, err := createZipEntry(archive, "structures/"+StructureName(name)+".mcstructure")
	if err != nil {
		return err
	}
	return cmp.Or(WriteStructure(ctx, file, s), archive.Close())
}

// newUUID returns a random version 4 UUID. The game rejects a pack whose UUID is already installed.
func newUUID() string {
	var b [16]byte
	_, _ = rand.Read(b[:]) // crypto/rand.Read never fails
	b[6], b[8] = b[6]&0x0F|0x40, b[8]&0x3F|0x80
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

// IsStructure reports whether root, parsed as little-endian NBT, is a .mcstructure file.
func IsStructure(root nbt.Tag) bool {
	return root.Get("structure").Exists() && root.Get("size").Exists()
}

// readStructureBody returns the compound "structure" of root. From version 2 on, it may be compressed.
func readStructureBody(root nbt.Tag) (nbt.Tag, error) {
	const newestVersion, zlibCompression = 2, 1
	body, version, compression := root.Get("structure"), root.Get("format_version").Int(), root.Get("compression").Int()
	switch {
	case version > newestVersion || compression < 0 || compression > zlibCompression:
		return nbt.Tag{}, message.Errorf("it is a structure of a newer kind (version %d, compression %d); look for a newer Terrace", version, compression)
	case body.Type != nbt.TypeByteArray:
		return body, nil
	}
	var src io.Reader = bytes.NewReader(body.Bytes())
	if compression == zlibCompression {
		var err error
		if src, err = zlib.NewReader(src); err != nil {
			return nbt.Tag{}, schematic.NewCorruptError(err)
		}
	}
	data, err := schematic.Decompress(src)
	if err != nil {
		return nbt.Tag{}, err
	}
	if body, _, err = nbt.Parse(data, nbt.LittleEndian); err != nil {
		return nbt.Tag{}, schematic.NewCorruptError(err)
	}
	return body, nil
}

// ReadStructure decodes a .mcstructure file of format version 1 or 2.
func ReadStructure(root nbt.Tag) (*schematic.Schematic, error) {
	t, err := newTranslator()
	if err != nil {
		return nil, err
	}
	structure, err := readStructureBody(root)
	if err != nil {
		return nil, err
	}
	size, origin := root.Get("size"), root.Get("structure_world_origin")
	s := &schematic.Schematic{
		Width: int(int32(size.IntAt(0))), Height: int(int32(size.IntAt(1))), Length: int(int32(size.IntAt(2))),
		LacksStairShapes: true, Sparse: true, DataVersion: math.MaxInt32, Entities: map[voxel.BlockPos]nbt.Tag{},
	}
	var layers [2]nbt.Tag
	for layer := range structure.Get("block_indices").Items() {
		layers[min(layers[0].Len(), 1)] = layer
	}
	palette := structure.Get("palette").Get("default")
	if err := s.CheckSize(layers[0].Len(), palette.Get("block_palette").Len()); err != nil {
		return nil, err
	}
	for entry := range palette.Get("block_palette").Items() {
		state := t.decodeState(entry)
		s.Palette, s.LacksStairShapes = append(s.Palette, state.Description), s.LacksStairShapes && !state.HasStairShape
	}
	for tag := range structure.Get("entities").Items() {
		actor := t.decodeActor(tag)
		actor.Pos = actor.Pos.Add(-origin.IntAt(0), -origin.IntAt(1), -origin.IntAt(2))
		if err := s.AddActor(actor, nbt.Tag{}); err != nil {
			return nil, err
		}
	}
	dryCount := len(s.Palette)
	for _, d := range s.Palette[:dryCount] {
		s.Palette = append(s.Palette, addWater(d))
	}
	positionAt := func(i int) voxel.BlockPos {
		return voxel.BlockPos{X: i / s.Length / s.Height, Y: i / s.Length % s.Height, Z: i % s.Length}
	}
	for key, data := range palette.Get("block_position_data").Fields() {
		if i, err := strconv.Atoi(string(key)); err == nil {
			if err := s.AddEntity(positionAt(i), t.toJavaEntity(data.Get("block_entity_data"))); err != nil {
				return nil, err
			}
		}
	}
	s.Walk = func(visit func(voxel.BlockPos, int) bool) {
		for i := range s.Width * s.Height * s.Length {
			index, secondIndex := layers[0].IntAt(i), layers[1].IntAt(i)
			switch {
			case index == noBlock:
				continue
			case index < 0 || index >= dryCount:
				index = len(s.Palette)
			case i < layers[1].Len() && secondIndex >= 0 && secondIndex < dryCount && s.Palette[secondIndex].Name == "water":
				index += dryCount
			}
			if !visit(positionAt(i), index) {
				return
			}
		}
	}
	return s, nil
}
