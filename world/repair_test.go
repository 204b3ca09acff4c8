package world

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/world/internal/gametest"
	"terrace/world/storage"
)

// terrainCorruption corrupts the fixture world, whose records are in the order of fixtureChunks.
type terrainCorruption struct {
	name         string
	version      voxel.Version
	kind         voxel.CorruptionKind
	damagedCount int              // chunks that read as damaged
	lostChunks   []voxel.ChunkPos // chunks that a repair cannot recover
	corrupt      func(gametest.Files)
}

var terrainCorruptions = slices.Concat(
	listFileCorruptions(voxel.Version128, 66576), listFileCorruptions(voxel.Version21, 132112), listFileCorruptions(voxel.Version22, 263184), listRegionCorruptions())

func listFileCorruptions(v voxel.Version, recordSize int) []terrainCorruption {
	const directorySize = 786444
	name, lastChunks := string(storage.FormatOf(v)), fixtureChunks[3:]
	getRecord := func(data []byte, i int) []byte { return data[directorySize+i*recordSize:][:recordSize] }
	newCorruption := func(description string, kind voxel.CorruptionKind, damagedCount int, lostChunks []voxel.ChunkPos, corrupt func([]byte) []byte) terrainCorruption {
		return terrainCorruption{name + " " + description, v, kind, damagedCount, lostChunks, func(f gametest.Files) { f[name] = corrupt(f[name]) }}
	}
	return []terrainCorruption{
		newCorruption("cut in a record", voxel.CorruptionTruncated, 1, lastChunks, func(d []byte) []byte { return d[:len(d)-5000] }),
		newCorruption("cut in the directory", voxel.CorruptionTruncated, 4, fixtureChunks, func(d []byte) []byte { return d[:1000] }),
		newCorruption("empty", voxel.CorruptionTruncated, 0, fixtureChunks, func([]byte) []byte { return []byte{} }),
		newCorruption("padded", voxel.CorruptionTruncated, 0, nil, func(d []byte) []byte { return append(d, 0, 0, 0) }),
		newCorruption("bad magic", voxel.CorruptionBadMagic, 1, nil, func(d []byte) []byte { getRecord(d, 3)[0] = 0; return d }),
		newCorruption("blank record", voxel.CorruptionBadMagic, 1, lastChunks, func(d []byte) []byte { clear(getRecord(d, 3)); return d }),
		newCorruption("hole", voxel.CorruptionDirectoryGap, 3, nil, func(d []byte) []byte { copy(d[12:24], d[48:]); return d }),
		newCorruption("duplicate", voxel.CorruptionDuplicate, 0, nil, func(d []byte) []byte { copy(d[48:60], d[36:]); return d }),
		newCorruption("orphan", voxel.CorruptionOrphan, 1, nil, func(d []byte) []byte { copy(d[36:48], d[48:]); return d }),
		newCorruption("shared record", voxel.CorruptionOverlap, 1, nil, func(d []byte) []byte { copy(d[44:48], d[8:]); return d }),
		newCorruption("zeroed directory", voxel.CorruptionOrphan, 4, nil, func(d []byte) []byte { clear(d[:directorySize]); return d }),
	}
}

func listRegionCorruptions() []terrainCorruption {
	const name = "Regions/Region 0,0.dat" // chunk 0,0 in slot 0 and chunk 1,0 in slot 1
	lastChunks := fixtureChunks[3:]
	getSecondOffset := func(data []byte) int { return int(binary.LittleEndian.Uint32(data[12:])) }
	newCorruption := func(description string, kind voxel.CorruptionKind, damagedCount int, lostChunks []voxel.ChunkPos, corrupt func([]byte) []byte) terrainCorruption {
		return terrainCorruption{"region " + description, voxel.Version24, kind, damagedCount, lostChunks, func(f gametest.Files) { f[name] = corrupt(f[name]) }}
	}
	return []terrainCorruption{
		newCorruption("cut in a record", voxel.CorruptionTruncated, 1, lastChunks, func(d []byte) []byte { return d[:getSecondOffset(d)+20] }),
		newCorruption("cut in the directory", voxel.CorruptionTruncated, 2, fixtureChunks[2:], func(d []byte) []byte { return d[:100] }),
		newCorruption("bad magic", voxel.CorruptionBadMagic, 0, nil, func(d []byte) []byte { d[0] = 0; return d }),
		newCorruption("bad tag", voxel.CorruptionBadMagic, 1, nil, func(d []byte) []byte { d[getSecondOffset(d)] = 0; return d }),
		newCorruption("undecodable", voxel.CorruptionUndecodable, 1, lastChunks, func(d []byte) []byte { d[getSecondOffset(d)+4] = 0xFF; return d }),
		newCorruption("impossible size", voxel.CorruptionUndecodable, 1, nil, func(d []byte) []byte { d[19] = 0x7F; return d }),
		newCorruption("overlap", voxel.CorruptionOverlap, 0, nil, func(d []byte) []byte {
			binary.LittleEndian.PutUint32(d[8:], uint32(getSecondOffset(d)-2052+10))
			return d
		}),
	}
}

func listProblemKinds(t *testing.T, w *World) (problemKinds []voxel.CorruptionKind) {
	t.Helper()
	for _, problem := range try(Check(t.Context(), w, nil)).or(t).Problems {
		problemKinds = append(problemKinds, problem.Kind)
	}
	return problemKinds
}

func TestCheckAndRepairCorruptTerrain(t *testing.T) {
	for _, corruption := range terrainCorruptions {
		t.Run(corruption.name, func(t *testing.T) {
			files := getFixtureFiles(t, corruption.version)
			corruption.corrupt(files)
			path := writeTempDirectory(t, files)
			w := openWorld(t, path)
			if problemKinds := listProblemKinds(t, w); !slices.Contains(problemKinds, corruption.kind) {
				t.Errorf("the check finds %v", problemKinds)
			}
			checkDamagedChunks(t, w, corruption.damagedCount)

			saveResult := try(Repair(t.Context(), w, nil)).or(t)
			if problemKinds := listProblemKinds(t, w); len(problemKinds) > 0 {
				t.Errorf("the repair leaves %v", problemKinds)
			}
			expected := map[voxel.ChunkPos]chunkContents{}
			for _, pos := range fixtureChunks {
				if !slices.Contains(corruption.lostChunks, pos) {
					expected[pos] = packContents(newFixtureChunk(pos))
				}
			}
			if !maps.Equal(readState(t, w).chunks, expected) || len(try(readFiles(t, path).Check()).or(t)) != len(expected) {
				t.Errorf("the repair keeps %v", w.Chunks())
			}
			if len(corruption.lostChunks) > 0 && corruption.damagedCount > 0 {
				expectNote(t, message.FormatEnglish(saveResult.Notes), "could not be read")
			}

			must(t, w.Close())
			try(storage.Restore(t.Context(), path, saveResult.BackupNumber, false)).or(t)
			if !haveEqualFiles(readFiles(t, path), files) {
				t.Error("the repair's backup is not the damaged world")
			}
		})
	}
}

// checkDamagedChunks asserts that expectedCount chunks are damaged, and that writes to them have no effect.
func checkDamagedChunks(t *testing.T, w *World, expectedCount int) {
	t.Helper()
	damagedCount, chunk := 0, new(voxel.Chunk)
	for _, pos := range w.Chunks() {
		_, err := w.ReadChunk(pos, chunk)
		if _, isDamaged := errors.AsType[*voxel.DamageError](err); !isDamaged {
			must(t, err)
			if *chunk != *newFixtureChunk(pos) {
				t.Errorf("chunk %v reads wrongly", pos)
			}
			continue
		}
		damagedCount++
		commitEdit(t, w, func(tx *Transaction) {
			tx.SetCell(pos.Column(0).At(5), voxel.Sand.Cell())
			tx.RemoveChunk(pos)
			tx.PutChunk(pos, new(voxel.Chunk))
		})
	}
	if damagedCount != expectedCount || w.IsModified() {
		t.Errorf("%d chunks are damaged, expected %d; modified is %v", damagedCount, expectedCount, w.IsModified())
	}
}

func TestSaveRefusesCorruptFileAndSaveAsRepairsIt(t *testing.T) {
	for _, corruption := range terrainCorruptions {
		if corruption.name != "Chunks32.dat cut in a record" && corruption.name != "region cut in a record" {
			continue
		}
		files := getFixtureFiles(t, corruption.version)
		corruption.corrupt(files)
		path := writeTempDirectory(t, files)
		w := openWorld(t, path)
		expectNote(t, message.FormatEnglish(w.Notices()), "damaged")
		commitEdit(t, w, applyMixedEdit)
		if _, err := w.Save(t.Context(), nil); !errors.Is(err, voxel.ErrNeedsRepair) || !haveEqualFiles(readFiles(t, path), files) {
			t.Errorf("%s: saving gave %v", corruption.name, err)
		}
		saveResult := try(w.SaveAs(t.Context(), newTempPath(t, "Copy"), false, nil)).or(t)
		expectNote(t, message.FormatEnglish(saveResult.Notes), "repaired in the copy")
		expectNote(t, message.FormatEnglish(saveResult.Notes), "1 chunk")
		checkAgainstReference(t, w, try(readFiles(t, w.Path()).Check()).or(t))
	}
}

func TestRepairSavesPendingEdits(t *testing.T) {
	forEachVariant(t, []storageVariant{{voxel.Version22, false}, {voxel.Version22, true}}, func(t *testing.T, f storageVariant) {
		files := getFixtureFiles(t, f.version)
		files["Chunks32h.dat"] = append(files["Chunks32h.dat"], 0)
		w := openWorld(t, f.writeFiles(t, files))
		commitEdit(t, w, applyMixedEdit)
		expected := readState(t, w)
		try(Repair(t.Context(), w, nil)).or(t)
		if _, isUndone := w.Undo(); isUndone || w.IsModified() || !readState(t, w).equal(expected) || !readSavedState(t, w.Path()).equal(expected) {
			t.Error("the repaired world is not the edited one, saved")
		}
		setCell(t, w, chestPos, voxel.Sand)
		saveWorld(t, w)
		checkAgainstReference(t, w, try(readFiles(t, w.Path()).Check()).or(t))
	})
}

func TestCheckAndRepairInconsistentEntities(t *testing.T) {
	emptyChest := strings.Replace(chestXML, `<Value Name="Contents" Type="int" Value="111" />`, "", 1)
	for kind, entities := range map[voxel.CorruptionKind]string{
		duplicateEntity: emptyChest + chestXML,
		orphanEntity:    chestXML + strings.Replace(chestXML, "2,21,3", "3,21,3", 1) + strings.Replace(chestXML, "2,21,3", "900,21,3", 1),
		missingEntity:   "",
	} {
		files := getFixtureFiles(t, voxel.Version24)
		files[projectXML] = bytes.Replace(files[projectXML], []byte(chestXML), []byte(entities), 1)
		w := openWorld(t, writeTempDirectory(t, files))
		if problemKinds := slices.Compact(listProblemKinds(t, w)); !slices.Equal(problemKinds, []voxel.CorruptionKind{kind}) {
			t.Errorf("the check finds %v, expected %v", problemKinds, kind)
		}
		if try(Repair(t.Context(), w, nil)).or(t).BackupNumber == 0 || !slices.Equal(listEntries(w), []string{"chest 2,21,3"}) {
			t.Errorf("%v: the repair leaves %q, or took no backup", kind, listEntries(w))
		}
		if kind != missingEntity && readSavedState(t, w.Path()).project != formatFixtureProject(voxel.Version24) {
			t.Errorf("%v: the repair did not give back the valid project", kind)
		}
	}
}

func TestRepairSubstitutesUnloadableBlock(t *testing.T) {
	w := openWorld(t, storageVariant{version: voxel.Version24}.writeFixture(t))
	setCell(t, w, playerPos.Add(1, 0, 0), voxel.PoplarWood)
	saveWorld(t, w)
	files := readFiles(t, w.Path())
	files[projectXML] = []byte(formatFixtureProject(voxel.Version23))
	w = openWorld(t, writeTempDirectory(t, files))
	if problemKinds := listProblemKinds(t, w); !slices.Equal(problemKinds, []voxel.CorruptionKind{blockTooNew}) {
		t.Errorf("the check finds %v", problemKinds)
	}
	try(Repair(t.Context(), w, nil)).or(t)
	if id := readBlockID(t, w, playerPos.Add(1, 0, 0)); id != voxel.BirchWood || w.IsModified() {
		t.Errorf("the repair leaves block %d", id)
	}
}

func TestRepairOfValidWorldSavesPendingEdits(t *testing.T) {
	w := openFixture(t)
	commitEdit(t, w, applyMixedEdit)
	expected := readState(t, w)
	try(Repair(t.Context(), w, nil)).or(t)
	if w.IsModified() || !readSavedState(t, w.Path()).equal(expected) {
		t.Error("the edit is not saved")
	}
}
