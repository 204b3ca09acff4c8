package app

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"

	"terrace/app/ui"
	"terrace/render/geom"
	"terrace/tools"
	"terrace/tools/search"
	"terrace/view"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/workspace"
	"terrace/world"
	"terrace/world/gamestate"
	"terrace/world/project"
)

// marker is a captioned icon at a world position, shown on the map and in the 3D view.
type marker struct {
	position   geom.Vec
	icon       fyne.Resource
	caption    string
	visibility markerVisibility
	target     markerTarget
}

// markerVisibility limits the distance at which a marker is shown, so that minor markers do not obscure the
// building that contains them.
type markerVisibility struct {
	// minZoom applies to the map, in Fyne units per block. minDistance and maxDistance apply to the 3D view, in
	// blocks. 0 means no limit.
	minZoom, minDistance, maxDistance float64
}

var (
	alwaysVisible     = markerVisibility{}
	machineVisibility = markerVisibility{minZoom: 6, maxDistance: 40}
	// A near creature is recognizable by its figure.
	creatureVisibility = markerVisibility{minZoom: 6, minDistance: 20, maxDistance: 40}
	// editedCreatureVisibility replaces creatureVisibility while the Creatures tool is active.
	editedCreatureVisibility = markerVisibility{minDistance: 20, maxDistance: 96}
	// A chest is visible from the distance at which the camera arrives after a search.
	chestVisibility = markerVisibility{minZoom: 4.5, maxDistance: 72}
	// The marker of a near sign would cover the text on its board.
	signVisibility = markerVisibility{minZoom: 4.5, minDistance: 10, maxDistance: 28}
)

func newMarker(pos voxel.BlockPos, iconName, caption string, visibility markerVisibility) marker {
	return marker{position: geom.CellCenter(pos), icon: ui.LoadMarkerIcon(iconName), caption: ui.TruncateText(caption, 36), visibility: visibility}
}

func (m marker) withTarget(kind targetKind, playerNumber int) marker {
	m.target = newMarkerTarget(kind, m.position.Cell())
	m.target.PlayerNumber = playerNumber
	return m
}

func (m marker) toMapMarker() view.Marker {
	return view.Marker{Position: tools.Point{X: m.position[geom.X], Z: m.position[geom.Z]}, Icon: m.icon, Caption: m.caption, MinZoom: m.visibility.minZoom}
}

func (m marker) to3DMarker() view3d.Marker {
	if m.target.kind == creatureTarget {
		m.caption = "" // it would cover the figure
	}
	return view3d.Marker{Position: m.position, Icon: m.icon, Caption: m.caption, MinDistance: m.visibility.minDistance, MaxDistance: m.visibility.maxDistance}
}

// markerLoader keeps the markers of a world's project file, which it reads on another goroutine.
type markerLoader struct {
	session  *workspace.Workspace
	onLoaded func()
	markers  []marker
	// document is the project that markers, or the load in progress, describes.
	document  *project.Document
	isLoading bool
}

// update starts a load if the project file has changed. The old markers remain until it ends.
func (l *markerLoader) update() {
	document := l.session.World.GameState().Document
	if l.isLoading || document == l.document {
		return
	}
	l.document, l.isLoading = document, true
	go func() {
		markers := readMarkers(l.session.World)
		l.session.Runner.Post(func() {
			l.markers, l.isLoading = markers, false
			l.update()
			l.onLoaded()
		})
	}()
}

// reload is update for an unchanged project file, whose captions a change of language has outdated.
func (l *markerLoader) reload() {
	l.document = nil
	l.update()
}

// readMarkers returns the markers of players, spawn points, signs, containers and creatures.
func readMarkers(w *world.World) (markers []marker) {
	state, blocks := w.GameState(), w.Catalogue()
	for i, p := range state.Settings().Players {
		caption := ui.FormatPlayerName(p.Name)
		if p.Position != nil {
			if p.IsDead() {
				caption = ui.Trf("%s (dead)", caption)
			}
			markers = append(markers, newMarker(*p.Position, "player", caption, alwaysVisible).withTarget(playerTarget, i+1))
		}
	}
	for _, p := range state.Info().Spawns {
		p.Y += 0.01 // the stored Y can be slightly below its cell, and MoveSpawn identifies a spawn point by its cell
		markers = append(markers, newMarker(p.Cell(), "spawn", ui.Tr("Spawn"), alwaysVisible).withTarget(spawnTarget, 0))
	}
	for _, sign := range search.FindSigns(w, "") {
		markers = append(markers, newMarker(sign.Pos, "sign", sign.Text, signVisibility).withTarget(signTarget, 0))
	}
	inventories := state.Inventories()
	slices.SortStableFunc(inventories, func(a, b gamestate.Inventory) int { return len(b.Stacks) - len(a.Stacks) }) // where markers overlap, the container with the most stacks takes precedence
	for _, inventory := range inventories {
		switch {
		case inventory.Block == voxel.Chest:
			markers = append(markers, newMarker(inventory.Pos, "chest", describeContents(blocks, inventory.Stacks), chestVisibility).withTarget(containerTarget, 0))
		case inventory.PlayerNumber == 0:
			name := ui.TranslateBlockName(items.LookupBlock(blocks, inventory.Block.Cell()).Name)
			markers = append(markers, newMarker(inventory.Pos, "machine", name, machineVisibility).withTarget(containerTarget, 0))
		}
	}
	for _, creature := range state.Creatures() {
		markers = append(markers, newCreatureMarker(creature))
	}
	return markers
}

func describeContents(blocks *voxel.Catalogue, stacks []voxel.Stack) string {
	if len(stacks) == 0 {
		return ui.Tr("Empty chest")
	}
	counts := map[string]int{}
	getName := func(stack voxel.Stack) string { return items.GetName(blocks, stack.Item) }
	for _, stack := range stacks {
		counts[getName(stack)] += stack.Count
	}
	dominantName := getName(slices.MaxFunc(stacks, func(a, b voxel.Stack) int { return cmp.Compare(counts[getName(a)], counts[getName(b)]) }))
	text := ui.Trf("%s × %d", ui.TranslateBlockName(dominantName), counts[dominantName])
	if len(counts) > 1 {
		text += ", …"
	}
	return text
}

// newCreatureMarker returns a marker above the figure of creature.
func newCreatureMarker(creature gamestate.Creature) marker {
	const clearance = 0.4 // in blocks
	m := newMarker(creature.BaseCell(), ui.SelectCreatureIcon(creature), ui.FormatCreatureName(creature.Template), creatureVisibility).withTarget(creatureTarget, 0)
	m.position, m.target.creature = geom.Vec{creature.X, getBodyBox(creature).Max[geom.Y] + clearance, creature.Z}, &creature
	return m
}
