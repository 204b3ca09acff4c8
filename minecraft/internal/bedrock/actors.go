package bedrock

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/level"
	"terrace/minecraft/internal/leveldb"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
	"terrace/voxel"
)

// From 1.18.30 on, each actor is a record of its own, and a chunk's digest lists their storage keys. The game ignores
// an actor that no digest lists.
const (
	actorPrefix, digestPrefix = "actorprefix", "digp"
	storageKeySize            = 8
)

func (t translator) decodeActor(tag nbt.Tag) paletted.Actor {
	actor := paletted.NewActor(tag.Get("identifier"), tag.Get("Pos"))
	actor.Variant, actor.IsSaddled, actor.Contents = tag.Get("Variant").Int(), tag.Get("Saddled").Int() != 0, t.toJavaEntity(tag)
	return actor
}

// appendActors appends the actors in data, a sequence of root compounds.
func (t translator) appendActors(actors []paletted.Actor, data []byte) ([]paletted.Actor, error) {
	for len(data) > 0 {
		tag, rest, err := nbt.Parse(data, nbt.LittleEndian)
		if err != nil || len(actors) == paletted.MaxActorCount {
			return nil, paletted.ErrCorrupt
		}
		actors, data = append(actors, t.decodeActor(tag)), rest
	}
	return actors, nil
}

// appendListedActors appends the actors in the digest of the chunk at pos.
func (t translator) appendListedActors(actors []paletted.Actor, reader *leveldb.Reader, pos voxel.ChunkPos) ([]paletted.Actor, error) {
	digest, err := reader.Get(append([]byte(digestPrefix), makeChunkKey(pos)...))
	if err != nil || len(digest) > storageKeySize*paletted.MaxActorCount {
		return nil, paletted.ErrCorrupt
	}
	for storageKey := range slices.Chunk(digest, storageKeySize) {
		data, err := reader.Get(append([]byte(actorPrefix), storageKey...))
		if err == nil {
			actors, err = t.appendActors(actors, data)
		}
		if err != nil {
			return nil, err
		}
	}
	return actors, nil
}

// isDigestKey reports whether key is that of a digest in the overworld.
func isDigestKey(key []byte) bool {
	return len(key) == len(digestPrefix)+chunkKeySize && bytes.HasPrefix(key, []byte(digestPrefix))
}

// listOrphanActors yields the readable actors in those of digestKeys whose chunk is not in the sorted chunks.
func (t translator) listOrphanActors(db *leveldb.DB, digestKeys [][]byte, chunks []voxel.ChunkPos) iter.Seq[paletted.Actor] {
	return func(yield func(paletted.Actor) bool) {
		reader := db.NewReader()
		for _, key := range digestKeys {
			pos := parseChunkKey(key[len(digestPrefix):])
			if _, hasTerrain := slices.BinarySearchFunc(chunks, pos, voxel.ChunkPos.Compare); hasTerrain {
				continue
			}
			actors, _ := t.appendListedActors(nil, reader, pos) // without terrain, a damaged record loses nothing
			for _, actor := range actors {
				if !yield(actor) {
					return
				}
			}
		}
	}
}

// actorDefinitions has the component groups of a wild adult. Without them, the game does not make it one.
var actorDefinitions = map[string][]string{
	"cow": {"cow_adult"}, "pig": {"pig_adult", "pig_unsaddled"}, "chicken": {"chicken_adult"}, "wolf": {"wolf_adult", "wolf_wild"},
	"horse": {"horse_adult", "horse_wild", "markings_none"}, "donkey": {"donkey_adult", "donkey_wild"}, "camel": {"camel_adult"},
	"polar_bear": {"adult", "adult_wild"},
}

// horseCoats is indexed by [level.Actor.Variant].
var horseCoats = []string{"base_white", "base_creamy", "base_chestnut", "base_brown", "base_black"}

var bedrockActorNames = map[string]string{"oak_boat": "boat", "tropical_fish": "tropicalfish"}

// makeStorageKey returns the key and the unique ID of the actor at index, as the game's first session numbers them.
func makeStorageKey(index int) (storageKey []byte, uniqueID int64) {
	const sessionNumber = 1
	return binary.BigEndian.AppendUint64(nil, sessionNumber<<32|uint64(index+1)), -sessionNumber<<32 + int64(index+1)
}

// writeActor writes the fields of actor, which is the one at index of its file, and the compound's end tag.
func writeActor(b *nbt.Writer, actor level.Actor, index int) {
	name, groups := actor.Name, actorDefinitions[actor.Name]
	if bedrockName, isRenamed := bedrockActorNames[name]; isRenamed {
		name = bedrockName
	}
	if name == "horse" {
		groups = append(slices.Clip(groups), horseCoats[actor.Variant])
	}
	definitions := []string{"+" + gamedata.Namespace + name}
	for _, group := range groups {
		definitions = append(definitions, "+"+gamedata.Namespace+group)
	}
	storageKey, uniqueID := makeStorageKey(index)
	b.PutString("identifier", gamedata.Namespace+name)
	b.PutStringList("definitions", definitions...)
	b.PutFloatList("Pos", actor.GetPoint()...)
	b.PutFloatList("Rotation", 0, 0)
	b.PutInt("Variant", actor.Variant)
	b.PutByte("Persistent", 1)
	b.PutLong("UniqueID", uniqueID)
	b.BeginCompound("internalComponents")
	b.BeginCompound("EntityStorageKeyComponent")
	b.PutString("StorageKey", string(storageKey))
	for range 3 {
		b.EndCompound()
	}
}

// writeActorRecords writes the records and the digests of actors.
func writeActorRecords(writer *leveldb.BlockWriter, actors []level.Actor) error {
	const recordsPerBlock = 256
	var records []leveldb.Record
	digests := map[voxel.ChunkPos][]byte{}
	for i, actor := range actors {
		b := nbt.Writer{Order: nbt.LittleEndian}
		b.BeginCompound("")
		writeActor(&b, actor, i)
		storageKey, _ := makeStorageKey(i)
		records = append(records, leveldb.Record{Key: append([]byte(actorPrefix), storageKey...), Value: b.Data})
		chunk := actor.Pos.Column().Chunk()
		digests[chunk] = append(digests[chunk], storageKey...)
	}
	var digestRecords []leveldb.Record
	for chunk, digest := range digests {
		digestRecords = append(digestRecords, leveldb.Record{Key: append([]byte(digestPrefix), makeChunkKey(chunk)...), Value: digest})
	}
	slices.SortFunc(digestRecords, func(a, b leveldb.Record) int { return bytes.Compare(a.Key, b.Key) })
	// No block has both prefixes, because the keys of chunks lie between them.
	for _, sortedRecords := range [][]leveldb.Record{records, digestRecords} {
		for block := range slices.Chunk(sortedRecords, recordsPerBlock) {
			if err := writer.WriteBlock(block); err != nil {
				return err
			}
		}
	}
	return nil
}
