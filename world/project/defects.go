package project

import (
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
)

// Defect is an error in a project that prevents the game from loading the world.
type Defect struct {
	// Detail describes the defect to the user.
	Detail message.Text
	// Repair records a fix in the editor and returns its description. It is nil if there is no safe fix.
	Repair func(*Editor) message.Text
}

// TargetGame describes the game that will load a project.
type TargetGame struct {
	Blocks *voxel.Catalogue
	// HasMods is set if the project shows that the game has mods.
	HasMods bool
	// MayHaveMods is set if the game can load mods. One that adds no block leaves no trace in the project.
	MayHaveMods bool
}

// validator collects the defects of one document.
type validator struct {
	doc     *Document
	game    TargetGame
	defects []Defect
}

// FindDefects returns the defects that can be detected without the terrain. The entities in ignoredEntries, which
// the caller is about to remove, are not checked for duplicate IDs.
func (d *Document) FindDefects(game TargetGame, ignoredEntries []Entry) []Defect {
	v := &validator{doc: d, game: game}
	v.checkGroup(d.Root.Find("Subsystems"))
	v.checkSettings()
	v.checkPositionLists()
	v.checkSaplings()
	v.checkEntityIDs(ignoredEntries)
	v.checkEntities()
	v.checkSpawnChunks()
	v.checkPlayerRecords()
	v.checkClothes()
	return v.defects
}

func (v *validator) addDefect(detail message.Text, repair func(*Editor) message.Text) {
	v.defects = append(v.defects, Defect{detail, repair})
}

// checkPositionLists finds invalid items in text lists, such as the empty item after a trailing ";".
func (v *validator) checkPositionLists() {
	for _, spec := range listSpecs {
		list := v.doc.Root.Find(spec.path...)
		format, isText := spec.format.(textFormat)
		if !isText || list.Text() == "" {
			continue
		}
		var invalidItems []listItem
		for i, text := range splitItems(list) {
			if !format.isValidItem(text) {
				invalidItems = append(invalidItems, listItem{list, i, format.isTerminated})
			}
		}
		if len(invalidItems) == 0 {
			continue
		}
		v.addDefect(
			message.New("The project's list %s has a part that is not a position, so the game cannot load the world.", list.Name()),
			func(e *Editor) message.Text {
				for _, item := range invalidItems {
					e.setItem(item, "")
				}
				return message.New("Tidied the list %s.", list.Name())
			})
	}
}

// isValidItem reports whether the game can parse item. The items of a terminated list are "x,y,z,value".
func (f textFormat) isValidItem(item string) bool {
	if f.isTerminated {
		_, ok := ParseNumbers(item, 4)
		return ok || item == ""
	}
	_, ok := parseBlockPos(item)
	return ok
}

func (v *validator) checkSaplings() {
	for _, n := range v.doc.Root.Find(Sapling.findSpec().path...).Children() {
		fields := strings.Split(n.Text(), ";")
		if len(fields) < 3 || !(textFormat{}).isValidItem(fields[0]) || !isNumber(fields[2]) {
			v.addDefect(
				message.New("The project has a sapling that cannot be read, so the game cannot load the world."),
				func(e *Editor) message.Text {
					e.RemoveNode(n)
					return message.New("Removed the record of a sapling that could not be read.")
				})
			continue
		}
		typeIndex := slices.Index(treeTypes, fields[1])
		supportedType := treeTypes[v.game.Blocks.FromCanonical(voxel.NewCell(voxel.Sapling, uint32(max(typeIndex, 0)))).Data()]
		if supportedType == fields[1] || typeIndex < 0 && v.game.HasMods {
			continue
		}
		v.addDefect(
			message.New("The sapling at %s is a %q, which this version of the game lacks, so it cannot load the world.", fields[0], fields[1]),
			func(e *Editor) message.Text {
				e.updateValue(n, strings.Join(slices.Concat(fields[:1], []string{supportedType}, fields[2:]), ";"))
				return message.New("Turned saplings into kinds that this version has.")
			})
	}
}

// checkEntityIDs finds duplicate entity IDs, and a NextID that would cause a duplicate.
func (v *validator) checkEntityIDs(ignoredEntries []Entry) {
	list, isUsed := v.doc.Root.Find(entitiesPath...), map[string]bool{}
	isIgnored := map[*Node]bool{}
	for _, entry := range ignoredEntries {
		isIgnored[entry.Node] = true
	}
	for _, entity := range list.Children() {
		if isIgnored[entity] {
			continue
		}
		id := entity.Attr("Id")
		if isUsed[id] && id != "" {
			v.addDefect(
				message.New("Two things in the project have the number %s, which can stop the game from loading the world.", id),
				func(e *Editor) message.Text {
					e.SetAttr(entity, "Id", strconv.Itoa(e.allocateIndex(list, "Id")))
					return message.New("Gave everything in the project a number of its own.")
				})
		}
		isUsed[id] = true
	}
	nextID, err := strconv.Atoi(list.Attr("NextID"))
	if err == nil && nextID <= findMaxIndex(list, "Id") && len(list.Children()) > 0 {
		v.addDefect(
			message.New("The project's NextID is too low, so the game would give two things one number."),
			func(e *Editor) message.Text {
				e.allocateIndex(list, "Id") // any allocation makes Apply advance NextID
				return message.New("Gave everything in the project a number of its own.")
			})
	}
}
