package anvil

import (
	"iter"

	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

// EntityDirectory contains the region files of a world's actors, from 1.17 on. It is beside [RegionDirectory].
const EntityDirectory = "entities"

// appendActors appends the actors of list, which holds Java entities.
func appendActors(actors []paletted.Actor, list nbt.Tag) (_ []paletted.Actor, err error) {
	for entity := range list.Items() {
		if actors, err = paletted.AppendJavaActor(actors, paletted.NewActor(entity.Get("id"), entity.Get("Pos")), entity); err != nil {
			return nil, err
		}
	}
	return actors, nil
}

// appendStoredActors appends the actors of data, a chunk from [EntityDirectory], which may be nil.
func appendStoredActors(actors []paletted.Actor, data []byte) ([]paletted.Actor, error) {
	if data == nil {
		return actors, nil
	}
	root, _, err := nbt.Parse(data, nbt.BigEndian)
	if err != nil {
		return nil, err
	}
	return appendActors(actors, root.Get("Entities"))
}

// listOrphanActors yields the readable actors in the chunks of entities that terrain lacks.
func listOrphanActors(entities, terrain *regionIndex) iter.Seq[paletted.Actor] {
	return func(yield func(paletted.Actor) bool) {
		var reader regionReader
		for _, pos := range entities.chunks {
			if _, hasTerrain := terrain.locations[pos]; hasTerrain {
				continue
			}
			data, _ := entities.readChunk(&reader, pos) // without terrain, a damaged chunk loses nothing
			actors, _ := appendStoredActors(nil, data)
			for _, actor := range actors {
				if !yield(actor) {
					return
				}
			}
		}
	}
}

// EncodeActors is like [Encoder.Encode] for the chunk of c in [EntityDirectory].
func (e *Encoder) EncodeActors(c *level.Chunk) ([]byte, error) {
	b := &e.tags
	b.Reset()
	b.BeginCompound("")
	b.PutInt("DataVersion", e.registry.DataVersion)
	b.PutIntArray("Position", int(c.Pos.X), int(c.Pos.Z))
	b.BeginList("Entities", nbt.TypeCompound, len(c.Actors))
	for _, actor := range c.Actors {
		actor.Encode(b)
	}
	b.EndCompound()
	return e.compress(b.Data)
}
