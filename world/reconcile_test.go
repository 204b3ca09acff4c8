package world

import (
	"slices"
	"strings"
	"testing"

	"terrace/internal/message"
	"terrace/voxel"
)

func openFixture(t *testing.T) *World {
	return openWorld(t, storageVariant{version: voxel.Version24}.writeFixture(t))
}

func setGround(tx *Transaction, pos voxel.ColumnPos, groundY int) {
	var column voxel.Column
	column.Fill(1, groundY, voxel.Granite.Cell())
	column[0] = voxel.Bedrock.Cell()
	tx.SetColumn(pos, &column)
}

func expectProject(t *testing.T, w *World, replacements ...string) {
	t.Helper()
	if actual := string(w.project.Bytes()); actual != strings.NewReplacer(replacements...).Replace(formatFixtureProject(voxel.Version24)) {
		t.Errorf("the project is\n%s", actual)
	}
}

func TestRemovingAChestRemovesItsEntry(t *testing.T) {
	for name, removeChest := range map[string]func(*Transaction){
		"block": func(tx *Transaction) { tx.SetCell(chestPos, voxel.Sand.Cell()) },
		"chunk": func(tx *Transaction) { tx.RemoveChunk(chunkAt(0, 0)) },
	} {
		t.Run(name, func(t *testing.T) {
			w := openFixture(t)
			expectNote(t, message.FormatEnglish(commitEdit(t, w, removeChest).Notes), "1 chest")
			expectProject(t, w, chestXML, "")
			saveWorld(t, w)
			w.Undo()
			saveWorld(t, w)
			if !haveEqualTerrain(t, readFiles(t, w.Path()), getFixtureFiles(t, voxel.Version24)) {
				t.Error("undoing a saved edit does not give the old world")
			}
			w.Redo()
			expectProject(t, w, chestXML, "")
		})
	}
}

func TestSetCellAddsAndRemovesEntryOfEachKind(t *testing.T) {
	w, pos := openFixture(t), voxel.BlockPos{X: -3, Y: 30, Z: -260}
	for _, c := range []struct {
		id   voxel.ID
		kind string
	}{
		{voxel.Chest, "chest"}, {voxel.Furnace, "furnace"}, {voxel.LitFurnace, "furnace"}, {voxel.Dispenser, "dispenser"},
		{voxel.CraftingTable, "crafting table"}, {voxel.WoodenPostedSign, "sign"}, {voxel.Sapling, "sapling"}, {voxel.IronAttachedSign, "sign"},
	} {
		setCell(t, w, pos, c.id)
		if actual := listEntries(w); !slices.Equal(actual, []string{"chest 2,21,3", c.kind + " -3,30,-260"}) {
			t.Errorf("block %d gives the entries %q", c.id, actual)
		}
	}
	setCell(t, w, pos, voxel.Air)
	if len(listEntries(w)) != 1 || len(listProblemKinds(t, w)) > 0 {
		t.Errorf("entries %q remain", listEntries(w))
	}
}

func TestChestKeepsContentsOnlyWithinItsColumn(t *testing.T) {
	w := openFixture(t)
	moveChest := func(from, to voxel.BlockPos) []string {
		return message.FormatEnglish(commitEdit(t, w, func(tx *Transaction) {
			tx.SetCell(from, 0)
			tx.SetCell(to, voxel.Chest.Cell())
		}).Notes)
	}
	raisedPos := chestPos.Add(0, 4, 0)
	if notes := moveChest(chestPos, raisedPos); len(notes) > 0 || !hasChestItems(w.project) || !slices.Equal(listEntries(w), []string{"chest 2,25,3"}) {
		t.Errorf("a raised chest lost its contents: %q, %q", notes, listEntries(w))
	}
	expectNote(t, moveChest(raisedPos, chestPos.Add(5, 0, 0)), "1 chest")
	if hasChestItems(w.project) {
		t.Error("another chest got the contents")
	}
}

func TestPlayersAndSpawnsStayOnTheGround(t *testing.T) {
	const playerPosText, respawnPosText, spawnPosText = "8.25,20.9999,9.75", "-3.5,21,4.5", "20.5,21,4.5"
	for groundY, expected := range map[int][]string{
		30:             {playerPosText, "8.5,31,9.5", respawnPosText, "-3.5,31,4.5", spawnPosText, "20.5,31,4.5"},
		5:              {playerPosText, "8.5,6,9.5", respawnPosText, "-3.5,6,4.5", spawnPosText, "20.5,6,4.5"},
		fixtureGroundY: nil,
	} {
		w := openFixture(t)
		result := commitEdit(t, w, func(tx *Transaction) {
			for _, pos := range []voxel.ColumnPos{playerPos.Column(), {X: -4, Z: 4}, {X: 20, Z: 4}} {
				setGround(tx, pos, groundY)
			}
		})
		expectProject(t, w, expected...)
		if len(result.Notes) != len(expected)/2 {
			t.Errorf("the notes are %q", result.Notes)
		}
		w.Undo()
		expectProject(t, w)
	}
}

func TestPlayerAboveNewTerrainMovesToGround(t *testing.T) {
	w := openFixture(t)
	commitEdit(t, w, func(tx *Transaction) { tx.RemoveChunk(chunkAt(0, 0)) })
	commitEdit(t, w, func(tx *Transaction) {
		tx.PutChunk(chunkAt(0, 0), new(voxel.Chunk))
		setGround(tx, playerPos.Column(), 5)
	})
	if y := w.Info().Players[0].Y; y != 6 {
		t.Errorf("the player is at height %v", y)
	}
}

func TestFlyingPlayerIsNotMoved(t *testing.T) {
	text := strings.Replace(formatFixtureProject(voxel.Version24), "20.9999", "50", 1)
	w := openWorld(t, writeTempDirectory(t, withFile(getFixtureFiles(t, voxel.Version24), projectXML, []byte(text))))
	commitEdit(t, w, func(tx *Transaction) { setGround(tx, playerPos.Column(), 5) })
	expectProject(t, w, "20.9999", "50")
}

func TestFailedTransactionRollsBack(t *testing.T) {
	for v, cell := range map[voxel.Version]voxel.Cell{voxel.Version128: voxel.NewCell(voxel.Planks, 16), voxel.Version21: voxel.MimosaWood.Cell()} {
		w := openWorld(t, storageVariant{version: v}.writeFixture(t))
		before, tx := readState(t, w), w.Begin("Test")
		applyMixedEdit(tx)
		tx.Publish()
		tx.SetCell(chestPos, cell)
		_, err := tx.Commit(t.Context(), nil)
		expectError(t, err, "does not exist in version "+v.String())
		if w.IsModified() || !readState(t, w).equal(before) {
			t.Errorf("version %v: the world changed", v)
		}
	}
}
