package project

import (
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
)

// settingTypes maps each GameInfo setting to the only type that the game accepts for it.
var settingTypes = map[string]string{
	"WorldName": "string", "WorldSeedString": "string", "OriginalSerializationVersion": "string", "BlockTextureName": "string",
	"WorldSeed": "int", "TerrainLevel": "int", "TerrainBlockIndex": "int", "TerrainOceanBlockIndex": "int", "SeaLevelOffset": "int",
	"ShoreRoughness": "float", "TemperatureOffset": "float", "HumidityOffset": "float", "BiomeSize": "float",
	"YearDays": "float", "TimeOfYear": "float", "TotalElapsedGameTime": "double", "IslandSize": "Vector2",
	"AreSeasonsChanging": "bool", "AreWeatherEffectsEnabled": "bool", "IsAdventureRespawnAllowed": "bool",
	"AreAdventureSurvivalMechanicsEnabled": "bool", "AreSupernaturalCreaturesEnabled": "bool", "IsFriendlyFireEnabled": "bool",
}

// checkGroup recursively finds the elements and values in group that the game cannot parse.
func (v *validator) checkGroup(group *Node) {
	for _, n := range group.Children() {
		switch {
		case n.tagName() == "Values":
			v.checkGroup(n)
		case n.tagName() != "Value":
			v.addDefect(
				message.New("The project has an element %q that the game does not know, so it cannot load the world.", n.tagName()),
				newRemovalRepair(n, n.tagName()))
		case group.Name() == "GameInfo" && settingTypes[n.Name()] != "": // see checkSettings
		case spawnChunkValueTypes[n.Name()] != "": // see checkSpawnChunks
		case !isParsable(n):
			var repair func(*Editor) message.Text
			if _, isKnownType := componentCounts[n.Attr("Type")]; !isKnownType || group.Name() == "GameInfo" {
				repair = newRemovalRepair(n, n.Name()) // the game may require any other value
			}
			v.addDefect(describeInvalidValue(n), repair)
		}
	}
}

// checkSettings finds settings with a wrong type or text, a game mode that is too new, and palettes of a wrong size.
func (v *validator) checkSettings() {
	settings := v.doc.Subsystem("GameInfo")
	for _, n := range settings.Children() {
		expectedType, actualType := settingTypes[n.Name()], n.Attr("Type")
		if expectedType == "" || n.tagName() != "Value" || strings.Contains(actualType, ".") || actualType == expectedType && isParsable(n) {
			continue
		}
		var repair func(*Editor) message.Text
		if isParsable(newValue("", expectedType, n.Text())) {
			repair = newTypeRepair(n, expectedType)
		} else if n.Name() != "WorldSeed" { // without its seed, the world would generate different terrain
			repair = newRemovalRepair(n, n.Name())
		}
		v.addDefect(describeInvalidValue(n), repair)
	}
	if mode := settings.Find("GameMode"); mode.Text() == "Survival" && v.game.Blocks.Version() < voxel.Version23 {
		v.addDefect(describeInvalidValue(mode), newValueRepair(mode, "Challenging"))
	}
	const paletteSize = 16
	for _, n := range settings.Find("Palette").Children() {
		fields := splitItems(n)
		if (n.Name() == "Colors" || n.Name() == "Names") && len(fields) != paletteSize {
			paddedFields := slices.Concat(fields, make([]string, paletteSize))
			v.addDefect(describeInvalidValue(n), newValueRepair(n, strings.Join(paddedFields[:paletteSize], ";")))
		}
	}
}

// hasWrongType reports whether value has a built-in type other than expectedType, which is empty if it is unknown.
func hasWrongType(value *Node, expectedType string) bool {
	actualType := shortenTypeName(value.Attr("Type"))
	return expectedType != "" && actualType != expectedType && !strings.Contains(actualType, ".")
}

// newTypeRepair returns a [Defect.Repair] that sets the type of the value n to typeName.
func newTypeRepair(n *Node, typeName string) func(*Editor) message.Text {
	return func(e *Editor) message.Text {
		e.SetAttr(n, "Type", typeName)
		return message.New("Corrected the setting %s.", n.Name())
	}
}

func describeInvalidValue(n *Node) message.Text {
	return message.New("The project's value %s has a type or a text that the game cannot read, so it cannot load the world.", n.Name())
}

// newRemovalRepair returns a [Defect.Repair] that removes n, and reports it as name.
func newRemovalRepair(n *Node, name string) func(*Editor) message.Text {
	return func(e *Editor) message.Text {
		e.RemoveNode(n)
		return message.New("Removed %q from the project.", name)
	}
}

// newValueRepair returns a [Defect.Repair] that sets the value of the setting n to text.
func newValueRepair(n *Node, text string) func(*Editor) message.Text {
	return func(e *Editor) message.Text {
		e.updateValue(n, text)
		return message.New("Corrected the setting %s.", n.Name())
	}
}
