//go:build interop

package minecraft

import (
	"cmp"
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// listedEntity is an entity in the output of interop/list-entities.js. Chunk is nil in a build.
type listedEntity struct {
	ID       string
	Position [3]float64
	Chunk    *[2]int32
}

// actorRecord is an actor in the output of interop/read-actors.js. Both 64-bit values have their high half first.
type actorRecord struct {
	ID                   string
	UniqueID, StorageKey [2]int32
	HasStorageKeyTag     bool
	TagTypes             map[string]string
}

// newCreatureSource returns a source with one creature for each template in the mapping's source file, and the
// expected Java name at each position. The creatures span several chunks and four regions.
func newCreatureSource(t *testing.T) (source *memorySource, javaNames map[voxel.BlockPos]string) {
	code, err := os.ReadFile("internal/mapping/creatures.go")
	must(t, err)
	source = newMemorySource().fillBox(newArea(-32, -16, 31, 15), 0, 9, voxel.Dirt)
	javaNames = map[voxel.BlockPos]string{}
	rows := regexp.MustCompile(`\{templates: "([\w ]+)", entities: "(\w+)`).FindAllStringSubmatch(string(code), -1)
	if len(rows) == 0 || len(rows) != strings.Count(string(code), "templates:") {
		t.Fatalf("the pattern matches %d rows of creatureRows, which is not all of them", len(rows))
	}
	for _, row := range rows {
		for template := range strings.FieldsSeq(row[1]) {
			if slices.ContainsFunc(source.entities, func(entity voxel.Entity) bool { return entity.Name == template }) {
				continue // the first row of a template applies
			}
			index := len(source.entities)
			pos := voxel.BlockPos{X: index*5%64 - 32, Y: 10 + index, Z: index*7%32 - 16}
			source.entities = append(source.entities, voxel.Entity{Name: template, Pos: pos})
			javaNames[pos] = row[2]
		}
	}
	return source, javaNames
}

// loadDataNames returns the names in minecraft-data's list of kind, such as "entities", for version, such as "pc/1.21.8".
func loadDataNames(t *testing.T, version, kind string) (names []string) {
	directory := filepath.Join(samples.FindModuleRoot(t), "interop/node_modules/minecraft-data/minecraft-data/data")
	data, err := os.ReadFile(filepath.Join(directory, "dataPaths.json"))
	must(t, err)
	var dataPaths map[string]map[string]map[string]string
	must(t, json.Unmarshal(data, &dataPaths))
	edition, release, _ := strings.Cut(version, "/")
	data, err = os.ReadFile(filepath.Join(directory, dataPaths[edition][release][kind], kind+".json"))
	must(t, err)
	var entries []struct{ Name string }
	must(t, json.Unmarshal(data, &entries))
	for _, entry := range entries {
		names = append(names, entry.Name)
	}
	return names
}

// exportCreatures exports source to a file called name, and returns its path, after extraction if it is an archive.
func exportCreatures(t *testing.T, source *memorySource, format Format, name string, spongeVersion int) string {
	path := filepath.Join(t.TempDir(), name)
	_, err := Export(t.Context(), source, format, path, Options{Chunks: source.Chunks(), SpongeVersion: spongeVersion})
	must(t, err)
	return extractSource(t, path)
}

func TestInteropCreaturesInEveryFormat(t *testing.T) {
	const javaVersion, bedrockVersion = "pc/" + gamedata.FileRelease, "bedrock/1.21.111"
	source, javaNames := newCreatureSource(t)
	bedrockNames := map[string]string{"oak_boat": "boat", "tropical_fish": "tropicalfish"}
	corner := voxel.ComputeBounds(source.Chunks()).Min
	tests := []struct {
		name, version string
		format        Format
		spongeVersion int
		// origin is the world position to which the reader's positions are relative.
		origin voxel.ColumnPos
	}{
		{name: "world", version: javaVersion, format: FormatWorld},
		{name: "a.mcworld", version: bedrockVersion, format: FormatBedrockWorld},
		{name: "v2.schem", version: javaVersion, format: FormatSchematic, spongeVersion: 2, origin: corner},
		{name: "v3.schem", version: javaVersion, format: FormatSchematic, spongeVersion: 3, origin: corner},
		{name: "a.litematic", version: javaVersion, format: FormatLitematic, origin: corner},
		{name: "a.mcstructure", version: bedrockVersion, format: FormatStructure},
	}
	var paths []string
	for _, test := range tests {
		paths = append(paths, exportCreatures(t, source, test.format, test.name, test.spongeVersion))
	}
	for i, entities := range runBatchScript[[]listedEntity](t, "list-entities.js", paths) {
		test := tests[i]
		t.Run(test.name, func(t *testing.T) {
			knownNames := loadDataNames(t, test.version, "entities")
			// The Bedrock entity list has no mob added after 1.17, but the item list is current.
			if test.version == bedrockVersion && slices.Contains(loadDataNames(t, test.version, "items"), "camel_spawn_egg") {
				knownNames = append(knownNames, "camel")
			}
			expectedIDs := map[[3]float64]string{}
			for pos, name := range javaNames {
				if test.version == bedrockVersion {
					name = cmp.Or(bedrockNames[name], name)
				}
				if !slices.Contains(knownNames, name) {
					t.Errorf("minecraft-data has no entity %s in %s", name, test.version)
				}
				expectedIDs[[3]float64{float64(pos.X-test.origin.X) + 0.5, float64(pos.Y), float64(pos.Z-test.origin.Z) + 0.5}] = gamedata.Namespace + name
			}
			actualIDs := map[[3]float64]string{}
			for _, entity := range entities {
				actualIDs[entity.Position] = entity.ID
				expectedChunk := [2]int32{int32(entity.Position[0]-0.5) >> 4, int32(entity.Position[2]-0.5) >> 4}
				if test.format.isWorld() && (entity.Chunk == nil || *entity.Chunk != expectedChunk) {
					t.Errorf("%s at %v is stored in chunk %v, expected %v", entity.ID, entity.Position, entity.Chunk, expectedChunk)
				}
			}
			if len(entities) != len(expectedIDs) || !maps.Equal(actualIDs, expectedIDs) {
				t.Errorf("found %d entities %v, expected %d: %v", len(entities), actualIDs, len(expectedIDs), expectedIDs)
			}
		})
	}
}

func TestInteropActorRecordsMatchGameRecords(t *testing.T) {
	source, javaNames := newCreatureSource(t)
	paths := []string{exportCreatures(t, source, FormatBedrockWorld, "a.mcworld", 0)}
	for _, name := range []string{"imports/bedrock-1.18.30-blocks.zip", "imports/bedrock-1.26.0.mcworld", "faults/bedrock-mountains.mcworld"} {
		paths = append(paths, samples.Unzip(t, samples.GetPath(t, name)))
	}
	worlds := runBatchScript[[]actorRecord](t, "read-actors.js", paths)
	exportedActors := worlds[0]
	gameTagTypes := map[string]string{}
	for _, actor := range slices.Concat(worlds[1:]...) {
		maps.Copy(gameTagTypes, actor.TagTypes)
	}
	// The game's records must satisfy this too, which validates the rule.
	for _, actor := range slices.Concat(worlds...) {
		if expectedID := [2]int32{-actor.StorageKey[0], actor.StorageKey[1]}; actor.UniqueID != expectedID {
			t.Errorf("%s has the UniqueID %v, expected %v", actor.ID, actor.UniqueID, expectedID)
		}
	}
	uniqueIDs := map[[2]int32]bool{}
	for _, actor := range exportedActors {
		uniqueIDs[actor.UniqueID] = true
		if !actor.HasStorageKeyTag {
			t.Errorf("%s has no StorageKey tag with the value %v", actor.ID, actor.StorageKey)
		}
		for path, tagType := range actor.TagTypes {
			if tagType != gameTagTypes[path] {
				t.Errorf("%s of %s has the type %q, expected %q", path, actor.ID, tagType, gameTagTypes[path])
			}
		}
	}
	if len(uniqueIDs) != len(javaNames) {
		t.Errorf("found %d distinct UniqueID values, expected %d", len(uniqueIDs), len(javaNames))
	}
}
