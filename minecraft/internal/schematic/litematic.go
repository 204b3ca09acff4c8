package schematic

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"time"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// litematicVersion is the version that is written, and the newest known one.
const litematicVersion = 7

func litematicBitWidth(paletteSize int) int { return max(bits.Len(uint(max(paletteSize-1, 0))), 2) }

// WriteLitematic writes the spooled chunks to dst as a Litematica file with one region.
func (s *Spool) WriteLitematic(ctx context.Context, dst io.Writer, name string) error {
	palette, indices, _ := s.buildPalette()
	gzipWriter, err := newGzipWriter(dst)
	if err != nil {
		return err
	}
	packer := newBitPacker(s.encodeLitematicHeader(name, palette), litematicBitWidth(len(palette)))
	err = s.forEachRowAlongX(ctx, func(runs []byte) error {
		packer.addRuns(runs, indices)
		_, err := gzipWriter.Write(packer.data)
		packer.data = packer.data[:0]
		return err
	})
	if err != nil {
		return err
	}
	out := packer.data
	if packer.usedBits > 0 {
		out = binary.BigEndian.AppendUint64(out, packer.long)
	}
	w := nbt.Writer{Data: out}
	for range 3 { // close the region, Regions and the root
		w.EndCompound()
	}
	_, err = gzipWriter.Write(w.Data)
	return cmp.Or(err, gzipWriter.Close())
}

// bitPacker appends values to data in the [paletted.SpanningLongs] layout.
type bitPacker struct {
	data []byte
	// long holds the usedBits bits that do not fill a long yet.
	long               uint64
	usedBits, bitWidth int
	// A value times repeater is valuesPerLong copies of that value.
	repeater      uint64
	valuesPerLong int
}

func newBitPacker(data []byte, bitWidth int) *bitPacker {
	p := &bitPacker{data: data, bitWidth: bitWidth, valuesPerLong: 63 / bitWidth}
	for range p.valuesPerLong {
		p.repeater = p.repeater<<bitWidth | 1
	}
	return p
}

// addRuns appends the palette index of each cell of runs. indices is indexed by state.
func (p *bitPacker) addRuns(runs []byte, indices []uint16) {
	data, long, usedBits := p.data, p.long, p.usedBits
	for ; len(runs) >= runSize; runs = runs[runSize:] {
		state, length := decodeRun(runs)
		for repeatedIndex := uint64(indices[state]) * p.repeater; length > 0; length -= p.valuesPerLong {
			bitCount := min(length, p.valuesPerLong) * p.bitWidth
			values := repeatedIndex & (1<<(bitCount&63) - 1)
			long |= values << (usedBits & 63)
			usedBits += bitCount
			if usedBits >= 64 {
				usedBits -= 64
				data = binary.BigEndian.AppendUint64(data, long)
				long = values >> ((bitCount - usedBits) & 63)
			}
		}
	}
	p.data, p.long, p.usedBits = data, long, usedBits
}

func (s *Spool) encodeLitematicHeader(name string, palette []gamedata.State) []byte {
	var b nbt.Writer
	putVector := func(name string, x, y, z int) {
		b.BeginCompound(name)
		b.PutInt("x", x)
		b.PutInt("y", y)
		b.PutInt("z", z)
		b.EndCompound()
	}
	cellCount, blockCount := s.area.Width*s.height()*s.area.Depth, int64(0)
	for _, n := range s.stateCounts {
		blockCount += n
	}
	b.BeginCompound("")
	b.PutInt("Version", litematicVersion)
	b.PutInt("SubVersion", 1)
	b.PutInt("MinecraftDataVersion", s.registry.DataVersion)
	b.BeginCompound("Metadata")
	b.PutString("Name", name)
	b.PutString("Author", "")
	b.PutString("Description", "")
	b.PutInt("RegionCount", 1)
	b.PutInt("TotalVolume", cellCount)
	b.PutInt("TotalBlocks", int(blockCount))
	b.PutLong("TimeCreated", time.Now().UnixMilli())
	b.PutLong("TimeModified", time.Now().UnixMilli())
	putVector("EnclosingSize", s.area.Width, s.height(), s.area.Depth)
	b.EndCompound()
	b.BeginCompound("Regions")
	b.BeginCompound(name)
	putVector("Position", 0, 0, 0)
	putVector("Size", s.area.Width, s.height(), s.area.Depth)
	b.BeginList("BlockStatePalette", nbt.TypeCompound, len(palette))
	for _, state := range palette {
		b.PutRaw(paletted.EncodePaletteEntry(s.registry, state))
	}
	b.BeginList("TileEntities", nbt.TypeCompound, len(s.entities))
	for _, entity := range s.Entities() {
		entity.Pos = entity.Pos.Add(-s.area.Min.X, -s.minY, -s.area.Min.Z)
		entity.Encode(&b)
	}
	b.BeginList("Entities", nbt.TypeCompound, len(s.actors))
	for _, actor := range s.Actors() {
		actor.Pos = actor.Pos.Add(-s.area.Min.X, -s.minY, -s.area.Min.Z)
		actor.Encode(&b)
	}
	for _, name := range []string{"PendingBlockTicks", "PendingFluidTicks"} {
		b.BeginList(name, nbt.TypeCompound, 0)
	}
	b.BeginArray("BlockStates", nbt.TypeLongArray, (cellCount*litematicBitWidth(len(palette))+63)/64)
	return b.Data
}

// region is one box of a Litematica file.
type region struct {
	nbt.Tag
	minPos, size voxel.BlockPos
	// paletteOffset is the index of the region's first entry in the combined palette.
	paletteOffset, paletteSize int
	indices                    paletted.PackedArray
}

func readVector(tag nbt.Tag) voxel.BlockPos {
	readCoordinate := func(name string) int { return int(int32(tag.Get(name).Int())) }
	return voxel.BlockPos{X: readCoordinate("x"), Y: readCoordinate("y"), Z: readCoordinate("z")}
}

// newRegion normalizes a negative size, which extends from the position in the negative direction. Cells are
// always stored from the minimum corner.
func newRegion(tag nbt.Tag) region {
	r := region{Tag: tag, minPos: readVector(tag.Get("Position")), size: readVector(tag.Get("Size")), paletteSize: tag.Get("BlockStatePalette").Len()}
	for _, axis := range [][2]*int{{&r.minPos.X, &r.size.X}, {&r.minPos.Y, &r.size.Y}, {&r.minPos.Z, &r.size.Z}} {
		if *axis[1] < 0 {
			*axis[0] += *axis[1] + 1
			*axis[1] = -*axis[1]
		}
	}
	r.indices = paletted.PackedArray{Data: tag.Get("BlockStates").ArrayBytes(), BitWidth: litematicBitWidth(r.paletteSize), Layout: paletted.SpanningLongs}
	return r
}

func readLitematic(root nbt.Tag) (*Schematic, error) {
	const minVersion = 5 // earlier versions use 1.12 block names, with different properties
	if root.Get("Version").Int() < minVersion {
		return nil, errLegacyLitematic
	}
	var regions []region
	minPos, endPos := voxel.BlockPos{X: math.MaxInt32, Y: math.MaxInt32, Z: math.MaxInt32}, voxel.BlockPos{X: math.MinInt32, Y: math.MinInt32, Z: math.MinInt32}
	paletteSize := 0
	for _, tag := range root.Get("Regions").Fields() {
		r := newRegion(tag)
		r.paletteOffset = paletteSize
		paletteSize += r.paletteSize
		if err := (&Schematic{Width: r.size.X, Height: r.size.Y, Length: r.size.Z}).CheckSize(len(r.indices.Data)/8*64/r.indices.BitWidth, paletteSize); err != nil {
			return nil, err
		}
		minPos = voxel.BlockPos{X: min(minPos.X, r.minPos.X), Y: min(minPos.Y, r.minPos.Y), Z: min(minPos.Z, r.minPos.Z)}
		endPos = voxel.BlockPos{X: max(endPos.X, r.minPos.X+r.size.X), Y: max(endPos.Y, r.minPos.Y+r.size.Y), Z: max(endPos.Z, r.minPos.Z+r.size.Z)}
		regions = append(regions, r)
	}
	if len(regions) == 0 {
		return nil, errTooFewBlocks
	}
	s := &Schematic{
		Width: endPos.X - minPos.X, Height: endPos.Y - minPos.Y, Length: endPos.Z - minPos.Z, Sparse: len(regions) > 1, IsNewer: root.Get("Version").Int() > litematicVersion,
		DataVersion: root.Get("MinecraftDataVersion").Int(), Entities: map[voxel.BlockPos]nbt.Tag{},
	}
	for i := range regions {
		r := &regions[i]
		r.minPos = r.minPos.Add(-minPos.X, -minPos.Y, -minPos.Z)
		for entry := range r.Get("BlockStatePalette").Items() {
			s.Palette = append(s.Palette, paletted.DecodePaletteEntry(entry))
			s.Sparse = s.Sparse || s.Palette[len(s.Palette)-1].Name == "structure_void"
		}
		anchor := readVector(r.Get("Position")).Add(-minPos.X, -minPos.Y, -minPos.Z) // unlike a block entity, an actor is relative to it
		for entity := range r.Get("Entities").Items() {
			actor := paletted.NewActor(entity.Get("id"), entity.Get("Pos"))
			actor.Pos = actor.Pos.Add(anchor.X, anchor.Y, anchor.Z)
			if err := s.AddActor(actor, entity); err != nil {
				return nil, err
			}
		}
		for entity := range r.Get("TileEntities").Items() {
			pos := readVector(entity)
			if err := s.AddEntity(r.minPos.Add(pos.X, pos.Y, pos.Z), entity); err != nil {
				return nil, err
			}
		}
	}
	s.Walk = func(visit func(voxel.BlockPos, int) bool) {
		for _, r := range regions {
			for i := range r.size.X * r.size.Y * r.size.Z {
				index := r.indices.At(i)
				if index >= r.paletteSize {
					index = len(s.Palette)
				}
				if !visit(r.minPos.Add(i%r.size.X, i/r.size.X/r.size.Z, i/r.size.X%r.size.Z), r.paletteOffset+index) {
					return
				}
			}
		}
	}
	return s, nil
}
