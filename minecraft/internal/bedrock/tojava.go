package bedrock

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
	"terrace/minecraft/internal/paletted"
)

// translator converts Bedrock block states of any release to Java descriptions. It is safe for concurrent use.
type translator struct {
	*tables
	*upgrader
}

func newTranslator() (translator, error) {
	t, err := loadTables()
	if err != nil {
		return translator{}, err
	}
	u, err := loadUpgrader()
	return translator{t, u}, err
}

// decodeState converts a Bedrock palette entry. A missing block name becomes "?".
func (t translator) decodeState(entry nbt.Tag) paletted.State {
	const maxNameLength = 200
	name := strings.TrimPrefix(entry.Get("name").Text(), gamedata.Namespace)
	d := gamedata.Description{Name: cmp.Or(name[:min(len(name), maxNameLength)], "?"), Properties: map[string]string{}}
	version := entry.Get("version").Int()
	for key, value := range entry.Get("states").Fields() {
		d.Properties[string(key)] = value.Text()
		if value.Type != nbt.TypeString {
			d.Properties[string(key)] = strconv.Itoa(value.Int())
		}
	}
	if value := entry.Get("val"); value.Exists() {
		if text := cmp.Or(t.legacyStates[fmt.Sprint(name, ":", value.Int())], t.legacyStates[name+":0"]); text != "" {
			d, version = gamedata.ParseDescription(text), legacyStatesVersion
		}
	}
	corner, hasCorner := d.Properties["minecraft:corner"]
	maps.DeleteFunc(d.Properties, func(key, _ string) bool {
		return key == "minecraft:corner" || strings.HasPrefix(key, "minecraft:connection_")
	})
	d = connectAllSides(t.toJavaState(t.upgradeToKnownState(d, version)))
	if hasCorner && corner != "none" {
		d.Properties["shape"] = corner
	}
	return paletted.State{Description: d, HasStairShape: hasCorner}
}

// upgradeToKnownState upgrades d from version. If that gives no current state, it tries earlier versions, because
// programs and the game itself write old states with later version numbers.
func (t translator) upgradeToKnownState(d gamedata.Description, version int) gamedata.Description {
	upgradedState := t.upgradeState(d, version)
	if t.isCurrentState(upgradedState) {
		return upgradedState
	}
	for i := range slices.Backward(t.schemas) {
		if earlierVersion := t.schemas[i].getVersion(); earlierVersion < version {
			if candidate := t.upgradeState(d, earlierVersion); t.isCurrentState(candidate) {
				return candidate
			}
		}
	}
	return upgradedState
}

// isCurrentState reports whether d is a block of [Release] and has no property that the block lacks.
func (t translator) isCurrentState(d gamedata.Description) bool {
	b := t.blocks[d.Name]
	if b == nil {
		return false
	}
	for key := range d.Properties {
		if !slices.ContainsFunc(b.properties, func(p property) bool { return p.name == key }) {
			return false
		}
	}
	return true
}

func (t translator) toJavaState(d gamedata.Description) gamedata.Description {
	if fluid := strings.TrimPrefix(d.Name, "flowing_"); fluid == "water" || fluid == "lava" {
		return gamedata.Description{Name: fluid, Properties: map[string]string{"level": cmp.Or(d.Properties["liquid_depth"], "0")}}
	}
	if b := t.blocks[d.Name]; b != nil && len(b.javaStates) > 0 {
		return t.findClosestJavaState(b, d.Properties)
	}
	// For an unknown block, use a known one with the same name suffix: poplar_door has the properties of
	// acacia_door.
	for suffixStart := range len(d.Name) {
		if suffixStart == 0 || d.Name[suffixStart-1] != '_' && d.Name[suffixStart-1] != ':' {
			continue
		}
		if similarBlock := t.findBlockBySuffix(d.Name[suffixStart:], d.Properties); similarBlock != nil {
			javaState := t.findClosestJavaState(similarBlock, d.Properties)
			rest, found := strings.CutPrefix(javaState.Name, strings.TrimSuffix(similarBlock.name, d.Name[suffixStart:]))
			javaState.Name = d.Name
			if found {
				javaState.Name = d.Name[:suffixStart] + rest
			}
			return javaState
		}
	}
	return gamedata.Description{Name: d.Name, Properties: map[string]string{}}
}

// findBlockBySuffix returns a block with a Java equivalent whose name ends in the words of suffix and whose
// properties are all in values. It returns nil if there is none.
func (t translator) findBlockBySuffix(suffix string, values map[string]string) *block {
	for _, b := range t.sortedBlocks {
		isMissing := func(p property) bool { return values[p.name] == "" }
		if len(b.javaStates) > 0 && strings.HasSuffix("_"+b.name, "_"+suffix) && !slices.ContainsFunc(b.properties, isMissing) {
			return b
		}
	}
	return nil
}

// findClosestJavaState returns the Java state of b whose Bedrock properties best match values. Ties prefer the
// same block name, then default property values.
func (t translator) findClosestJavaState(b *block, values map[string]string) (bestState gamedata.Description) {
	const valueMatchScore, nameMatchScore = 64, 32
	bestScore := -1
	for _, candidate := range b.javaStates {
		score := 0
		for i, value := range t.stateByJava[candidate].propertyValues() {
			if values[b.properties[i].name] == value {
				score += valueMatchScore
			}
		}
		if score+valueMatchScore <= bestScore {
			continue
		}
		d := t.javaRegistry.Describe(candidate)
		if d.Name == b.name {
			score += nameMatchScore
		}
		defaultState, _ := t.javaRegistry.Parse(d.Name) // d.Name comes from the registry
		for key, value := range d.Properties {
			if key == "waterlogged" && value == "false" || key != "waterlogged" && t.javaRegistry.Property(defaultState, key) == value {
				score++
			}
		}
		if score > bestScore {
			bestState, bestScore = d, score
		}
	}
	return bestState
}

// connectAllSides sets all four connections of a fence or bars, which Bedrock computes only when rendering. The
// importer later removes those without a neighbor.
func connectAllSides(d gamedata.Description) gamedata.Description {
	if strings.HasSuffix(d.Name, "_fence") || strings.HasSuffix(d.Name, "_bars") {
		maps.Copy(d.Properties, map[string]string{"north": "true", "south": "true", "east": "true", "west": "true"})
	}
	return d
}

// addWater returns d with waterlogged=true, or a water source if d is air.
func addWater(d gamedata.Description) gamedata.Description {
	if d.Name == "air" {
		return gamedata.ParseDescription("water[level=0]")
	}
	d.Properties = maps.Clone(d.Properties)
	d.Properties["waterlogged"] = "true"
	return d
}
