package dialogs

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2/canvas"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/tools/parse"
	"terrace/tools/search"
	"terrace/voxel"
	"terrace/voxel/placement"
	"terrace/world"
	"terrace/world/gamestate"
)

// Finder searches the open world for blocks, caves, items, signs, players and creatures. The Find dialog and the
// command search list the same results from it.
type Finder struct {
	Context
	// SetMarker marks the result that the user has selected.
	SetMarker func(pos voxel.BlockPos, caption string)
}

// findResults calls onDone with the results for text, unless ctx is canceled first. The terrain is slow to search,
// so the first results are queries for it. The entities follow, nearest to origin first.
func (f Finder) findResults(ctx context.Context, text string, origin voxel.ColumnPos, onDone func([]location)) {
	text = strings.TrimSpace(text)
	f.Runner.EnqueuePreview(ctx, func(context.Context) func() {
		entities := f.findEntities(text, origin)
		return func() { onDone(append(f.listTerrainQueries(text, len(entities) > 0), entities...)) }
	})
}

func matchesAnyName(text string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, isMatch := parse.RankName(name, text)
		return isMatch
	})
}

func newMarkerIconFunc(name string) func(*canvas.Image) {
	return func(img *canvas.Image) { img.Resource = ui.LoadMarkerIcon(name) }
}

func (f Finder) newBlockIconFunc(id voxel.ID) func(*canvas.Image) {
	return func(img *canvas.Image) { img.Image = f.BlockIcons().Icon(placement.OrientUpright(id.Cell())) }
}

// listTerrainQueries returns one query for all blocks that match text, and one for caves if they match. If
// hasEntities is set it omits containers and signs, which are then listed already.
func (f Finder) listTerrainQueries(text string, hasEntities bool) (results []location) {
	// In a world that is not predicted exactly the query fails, with an error that gives the reason.
	if matchesAnyName(text, ui.Tr("Cave"), ui.Tr("Find caves"), "cave") && (text != "" || f.Session.World.Prediction().IsExact) {
		results = append(results, location{text: ui.Tr("Find caves"), drawIcon: newMarkerIconFunc("found"), query: &search.Query{Caves: true}})
	}
	blocks := f.NewBlockPicker(f.Session.World).FindMatches(text, func(b *voxel.Block) bool {
		return b.ID != voxel.Air && (!hasEntities || b.Kind != voxel.KindContainer && b.Kind != voxel.KindSign)
	})
	if text == "" || len(blocks) == 0 {
		return results
	}
	var names []string
	query := new(search.Query)
	for _, block := range blocks {
		names = append(names, ui.TranslateBlockName(block.Name))
		query.Blocks = append(query.Blocks, block.ID)
	}
	blockResult := location{text: ui.Trf("Find the nearest: %s", strings.Join(names, ", ")), drawIcon: f.newBlockIconFunc(blocks[0].ID), query: query}
	return slices.Insert(results, 0, blockResult)
}

// findEntities returns the inventories, signs and creatures that match text, nearest to origin first. It runs on
// the worker.
func (f Finder) findEntities(text string, origin voxel.ColumnPos) []location {
	results := f.findInventories(text)
	signText := text
	if matchesAnyName(text, ui.Tr("Sign"), "sign") {
		signText = ""
	}
	for _, sign := range search.FindSigns(f.Session.World, signText) {
		showEditor := func() { ShowSignEditor(f.Context, sign.Pos) }
		results = append(results, location{pos: sign.Pos, text: cmp.Or(sign.Text, ui.Tr("Sign")), drawIcon: newMarkerIconFunc("sign"), showEditor: showEditor})
	}
	matchesAllCreatures := matchesAnyName(text, ui.Tr("Creature"), ui.Tr("Animal"), "creature", "animal")
	matchesHunters, isMatchByTemplate := matchesAnyName(text, ui.Tr("Hunters"), "hunters"), map[string]bool{}
	for _, creature := range f.Session.World.GameState().Creatures() {
		name := ui.FormatCreatureName(creature.Template)
		if _, isTested := isMatchByTemplate[creature.Template]; !isTested {
			species := ui.TranslateBlockName(voxel.GetSpecies(creature.Template))
			isMatchByTemplate[creature.Template] = matchesAllCreatures || matchesHunters && creature.IsHunter() || matchesAnyName(text, name, species, creature.Template)
		}
		if isMatchByTemplate[creature.Template] {
			results = append(results, location{pos: creature.BaseCell(), text: name, drawIcon: newMarkerIconFunc(ui.SelectCreatureIcon(creature))})
		}
	}
	slices.SortStableFunc(results, func(a, b location) int {
		return cmp.Compare(search.Distance(origin, a.pos.Column()), search.Distance(origin, b.pos.Column()))
	})
	return results
}

// findInventories returns the containers and players whose name matches text, and the matching items of the others.
func (f Finder) findInventories(text string) (results []location) {
	isListed := map[gamestate.InventoryOwner]bool{}
	for _, inventory := range f.Session.World.GameState().Inventories() {
		result := f.newInventoryResult(inventory)
		englishName := f.Session.World.Catalogue().Block(inventory.Block).Name
		if inventory.PlayerNumber == 0 && matchesAnyName(text, result.text, englishName) ||
			inventory.PlayerNumber > 0 && matchesAnyName(text, result.text, ui.Tr("Player"), "player") {
			results = append(results, result)
			isListed[inventory.InventoryOwner] = true
		}
	}
	for _, match := range search.FindItems(f.Session.World, ui.TranslateBlockName, text) {
		if !isListed[match.InventoryOwner] {
			result := f.newInventoryResult(match.Inventory)
			result.text += ": " + ui.Trf("%s × %d", ui.FormatItemKind(match.Kind), match.Count)
			results = append(results, result)
		}
	}
	return results
}

func (f Finder) newInventoryResult(inventory gamestate.Inventory) location {
	iconName := "machine"
	switch {
	case inventory.PlayerNumber > 0:
		iconName = "player"
	case inventory.Block == voxel.Chest:
		iconName = "chest"
	}
	showEditor := func() { ShowInventory(f.Context, inventory.InventoryOwner) }
	return location{pos: inventory.Pos, text: formatOwnerName(f.Context, inventory), drawIcon: newMarkerIconFunc(iconName), showEditor: showEditor}
}

// newTerrainResult returns the result for a block or a cave entrance.
func (f Finder) newTerrainResult(match search.Match) location {
	if match.Block == voxel.Air {
		return location{pos: match.Pos, text: ui.Tr("Cave"), drawIcon: newMarkerIconFunc("found")}
	}
	block := f.Session.World.Catalogue().Block(match.Block)
	result := location{pos: match.Pos, text: ui.TranslateBlockName(block.Name), drawIcon: f.newBlockIconFunc(block.ID)}
	switch block.Kind {
	case voxel.KindContainer:
		result.showEditor = func() { ShowInventory(f.Context, gamestate.InventoryOwner{Pos: match.Pos}) }
	case voxel.KindSign:
		result.showEditor = func() { ShowSignEditor(f.Context, match.Pos) }
	}
	return result
}

// goToResult moves the camera to result and marks it. It opens the editor of result, or else describes its
// position relative to origin.
func (f Finder) goToResult(result location, origin voxel.ColumnPos) {
	f.Camera.GoTo(result.pos.Column())
	if result.showEditor != nil {
		f.SetMarker(result.pos, "") // an edit would outdate a caption
		result.showEditor()
		return
	}
	ui.RunTask(f.Host, ui.Tr("Find"), func(context.Context, world.Progress) (depth int, _ error) {
		if groundY, err := f.Session.World.PredictedView().FindGroundY(result.pos.Column()); err == nil { // the map reports read errors
			depth = groundY - result.pos.Y
		}
		return depth, nil
	}, func(depth int) { f.markResult(result, origin, depth) }, nil)
}

// markResult marks and describes result, which is depth blocks below the ground.
func (f Finder) markResult(result location, origin voxel.ColumnPos, depth int) {
	caption := result.text
	notes := []string{ui.FormatBlockPos(result.pos), result.formatBearing(origin)}
	if depth > 0 {
		caption = ui.Trf("%s under the ground", message.Count(depth, "block")) // in 3D the marker would otherwise appear to be on the surface
		notes = append(notes, caption)
	}
	f.SetMarker(result.pos, caption)
	f.Notify(ui.TruncateText(result.text, 120), notes...)
}
