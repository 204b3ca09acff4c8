package level

import (
	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// Actor is an exported creature or boat.
type Actor struct {
	// Name is the Java Edition name, without its namespace.
	Name string
	// Pos is the cell of its feet.
	Pos voxel.BlockPos
	// Variant is the coat of a horse.
	Variant int
}

// GetPoint returns the coordinates of the center of the bottom of a.Pos.
func (a Actor) GetPoint() []float64 {
	return []float64{float64(a.Pos.X) + 0.5, float64(a.Pos.Y), float64(a.Pos.Z) + 0.5}
}

// EncodeFields writes the Java fields of a, except its ID. It writes no UUID, so the game gives each pasted copy its
// own.
func (a Actor) EncodeFields(b *nbt.Writer) {
	b.PutDoubleList("Pos", a.GetPoint()...)
	b.PutDoubleList("Motion", 0, 0, 0)
	b.PutFloatList("Rotation", 0, 0)
	b.PutByte("PersistenceRequired", 1)
	if a.Name == "horse" {
		b.PutInt("Variant", a.Variant)
	}
}

// Encode writes a in the format of a saved Java chunk, followed by the compound's end tag.
func (a Actor) Encode(b *nbt.Writer) {
	b.PutString("id", gamedata.Namespace+a.Name)
	a.EncodeFields(b)
	b.EndCompound()
}
