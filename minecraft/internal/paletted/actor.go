package paletted

import (
	"cmp"
	"math"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/voxel"
)

// MaxActorCount limits the actors of one chunk or build. More make it corrupt.
const MaxActorCount = 1 << 16

// MaxItemDepth limits the nesting of items in shulker boxes and bundles.
const MaxItemDepth = 8

// Actor is an entity that is not a block entity, such as a creature, a boat or a dropped item.
type Actor struct {
	// Name has no namespace, and is "?" if it is missing.
	Name string
	// Pos is the cell of its feet.
	Pos voxel.BlockPos
	// Variant is the coat of a horse.
	Variant   int
	IsSaddled bool
	// Contents has the items that it holds, in the fields of a Java block entity.
	Contents nbt.Tag
}

// NewActor returns an actor whose name is in the string tag id, and whose position is in the list pos.
func NewActor(id, pos nbt.Tag) Actor {
	const maxNameLength = 80
	const tolerance = 0.01                  // a standing body can be slightly below the surface
	coordinates := [3]int{1: math.MinInt32} // without a valid y, it is outside every import
	i := 0
	for tag := range pos.Items() {
		if i == len(coordinates) {
			break
		}
		if value := tag.Float(); math.Abs(value) < math.MaxInt32 { // false for NaN
			coordinates[i] = int(math.Floor(value + tolerance))
		}
		i++
	}
	name := strings.ToLower(strings.TrimPrefix(id.Text(), gamedata.Namespace))
	name = strings.ToValidUTF8(strings.TrimSuffix(name[:min(len(name), maxNameLength)], "_v2"), "") // Bedrock has villager_v2
	return Actor{Name: cmp.Or(name, "?"), Pos: voxel.BlockPos{X: coordinates[0], Y: coordinates[1], Z: coordinates[2]}}
}

// AppendJavaActor appends actor, completed from the Java entity fields, and then its passengers at the same position.
// It returns [ErrCorrupt] if the result would exceed [MaxActorCount].
func AppendJavaActor(actors []Actor, actor Actor, fields nbt.Tag) (_ []Actor, err error) {
	const coatMask = 0xFF // the other bits are the markings
	if len(actors) >= MaxActorCount {
		return nil, ErrCorrupt
	}
	actor.Variant, actor.Contents = fields.Get("Variant").Int()&coatMask, fields
	actor.IsSaddled = fields.Get("SaddleItem").Exists() || fields.Get("equipment").Get("saddle").Exists()
	actors = append(actors, actor)
	for passengerFields := range fields.Get("Passengers").Items() {
		passenger := NewActor(passengerFields.Get("id"), nbt.Tag{})
		passenger.Pos = actor.Pos
		if actors, err = AppendJavaActor(actors, passenger, passengerFields); err != nil {
			return nil, err
		}
	}
	return actors, nil
}
