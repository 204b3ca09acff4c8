package project

import (
	"slices"
	"strconv"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/creatures"
)

// unloadableTemplates are the alpacas and the abstract templates, except Horse and Wolf, which the game loads.
var unloadableTemplates = []string{
	"Alpaca", "Alpaca_Shorn", "Alpaca_White",
	"Creature", "AICreature", "LandAnimal", "Bird", "FlightlessBird", "Fish", "Cetacean", "Bear", "Bull", "Cow", "Ray", "Shark",
}

// entityValueTypes maps a component name and a value name to the only type that the game accepts.
var entityValueTypes = map[string]map[string]string{
	"BlockEntity": {"Coordinates": "Point3"},
	"Body":        {"Position": "Vector3", "Velocity": "Vector3", "Rotation": "Quaternion"},
	"Clothes":     {"Head": "string", "Torso": "string", "Legs": "string", "Feet": "string"},
	"Creature":    {"ConstantSpawn": "bool"},
	"Health":      {"Health": "float", "Air": "float"},
	"OnFire":      {"FireDuration": "float"},
	"Player":      {"PlayerIndex": "int"},
	"Spawn":       {"SpawnTime": "double", "DespawnTime": "double", "AutoDespawn": "bool"},
	"VitalStats":  {"Food": "float", "Stamina": "float", "Sleep": "float", "Temperature": "float", "Wetness": "float"},
}

var (
	slotValueTypes       = map[string]string{"Contents": "int", "Count": "int"}
	spawnChunkValueTypes = map[string]string{"IsSpawned": "bool", "LastVisitedTime": "double"}
)

// checkEntities finds entities whose template or values the game cannot load.
func (v *validator) checkEntities() {
	for _, entity := range v.doc.Root.Find(entitiesPath...).Children() {
		if v.hasUnloadableTemplate(entity) {
			v.addDefect(
				message.New("The project has a creature of the kind %q, which the game cannot load.", entity.Name()),
				newRemovalRepair(entity, entity.Name()))
			continue
		}
		for _, component := range entity.Children() {
			v.checkEntityGroup(entity, component, entityValueTypes[component.Name()])
		}
	}
}

func (v *validator) hasUnloadableTemplate(entity *Node) bool {
	// A mod may complete a template, and some of the names are those of real animals before version 2.1.
	if v.game.HasMods || v.game.MayHaveMods || v.game.Blocks.Version() < voxel.Version21 || !slices.Contains(unloadableTemplates, entity.Name()) {
		return false
	}
	hasSameGUID := func(kind *creatures.Kind) bool { return strings.EqualFold(kind.GUID, entity.Attr("Guid")) }
	return !slices.ContainsFunc(creatures.List(v.game.Blocks.Version()), hasSameGUID) // Guid takes precedence over Name
}

// checkEntityGroup recursively finds the values in group that have a wrong type or text. expectedTypes is keyed by
// value name, and may be nil.
func (v *validator) checkEntityGroup(entity, group *Node, expectedTypes map[string]string) {
	for _, n := range group.Children() {
		switch {
		case n.tagName() == "Values" && group.Name() == "Slots" && (isPlayer(entity) || getTemplateKind(entity) != Machine):
			v.checkEntityGroup(entity, n, slotValueTypes)
		case n.tagName() == "Values":
			v.checkEntityGroup(entity, n, entityValueTypes[n.Name()])
		case n.tagName() == "Value" && (!isParsable(n) || hasWrongType(n, expectedTypes[n.Name()])):
			v.addDefect(describeInvalidValue(n), newEntityValueRepair(entity, group, n, expectedTypes[n.Name()]))
		}
	}
}

// newEntityValueRepair returns the [Defect.Repair] for value, a child of group, or nil if a fix would lose a player
// or a container. expectedType is empty if it is unknown.
func newEntityValueRepair(entity, group, value *Node, expectedType string) func(*Editor) message.Text {
	isPosition := value == entity.Find("Body", "Position")
	switch {
	case expectedType == "int" && isParsable(newValue("", "long", value.Text())) && !isInt32(value.Text()):
		return nil
	case isParsable(newValue("", expectedType, value.Text())):
		return newTypeRepair(value, expectedType)
	case isPosition && !isPlayer(entity):
		return newRemovalRepair(entity, entity.Name())
	case isPosition || group.Name() == "BlockEntity" || value.Name() == "PlayerIndex":
		return nil
	case expectedType != "" && slotValueTypes[value.Name()] != "": // a slot requires both of its values
		return newRemovalRepair(group, group.Name())
	}
	return newRemovalRepair(value, value.Name()) // the template provides a default
}

func isInt32(text string) bool {
	_, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
	return err == nil
}

// checkSpawnChunks finds spawn chunks that lack a required value, and invalid records of dormant creatures.
func (v *validator) checkSpawnChunks() {
	defaultTexts := map[string]string{"IsSpawned": "False", "LastVisitedTime": formatNumbers(v.doc.getElapsedTime())}
	for _, chunk := range v.doc.Root.Find(spawnChunksPath...).Children() {
		for _, name := range []string{"IsSpawned", "LastVisitedTime"} {
			value, expectedType := chunk.Find(name), spawnChunkValueTypes[name]
			if chunk.tagName() != "Values" || value != nil && isParsable(value) && !hasWrongType(value, expectedType) {
				continue
			}
			text := value.Text()
			if !isParsable(newValue("", expectedType, text)) {
				text = defaultTexts[name]
			}
			v.addDefect(
				message.New("The record of the animals in chunk %s has no valid %s, so the game cannot load the world.", chunk.Name(), name),
				func(e *Editor) message.Text {
					e.removeValues(chunk, name)
					e.addChild(chunk, newValue(name, expectedType, text))
					return message.New("Completed the records of animals that are far from the player.")
				})
		}
		v.checkDormantRecords(chunk)
	}
}

// checkDormantRecords checks the records "name,x,y,z,ConstantSpawn" of chunk. Only version 2.3 requires the last
// field.
func (v *validator) checkDormantRecords(chunk *Node) {
	list := chunk.Find(dormantListName)
	for i, text := range splitItems(list) {
		_, fields, _ := strings.Cut(text, ",")
		positionText, suffix := cutPosition(fields)
		_, hasPosition := ParseNumbers(positionText, 3)
		if text == "" || hasPosition && (suffix != "" || v.game.Blocks.Version() != voxel.Version23) {
			continue
		}
		v.addDefect(
			message.New("The record of an animal in chunk %s is incomplete, so the game cannot load the world.", chunk.Name()),
			func(e *Editor) message.Text {
				item := listItem{list, i, true}
				if !hasPosition {
					e.setItem(item, "")
					return message.New("Removed the record of an animal that had no position.")
				}
				e.setItem(item, text+",False")
				return message.New("Completed the records of animals that are far from the player.")
			})
	}
}
