// Package bedrock reads and writes the worlds and structures of Minecraft Bedrock Edition. It translates block
// states to and from Java Edition's, so that both editions share one mapping.
package bedrock

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"sync"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/nbt"
)

//go:generate node ../../../interop/bedrock-tables.js tables

// Release is the Bedrock version that this package writes. Later versions upgrade the files on load.
const Release = "1.21.110"

// stateVersion is the block state version that [Release] writes: 1.21.60.33, one byte per component.
const stateVersion = 18168865

//go:embed tables/states.txt
var statesText string

// tables holds the correspondence between Java and Bedrock blocks, items and biomes. It is immutable and safe for
// concurrent use.
type tables struct {
	javaRegistry *gamedata.Registry
	blocks       map[string]*block
	sortedBlocks []*block
	// stateByJava is indexed by Java state.
	stateByJava []state
	// itemsByJavaName is keyed by Java item name, and javaItemNames by Bedrock item name.
	itemsByJavaName map[string]item
	javaItemNames   map[string]string
	biomeNames      map[int]string
}

type block struct {
	name       string
	properties []property
	// javaStates lists the Java states that map to this block.
	javaStates []gamedata.State
}

type property struct {
	name, tagType string
	values        []string
}

// state is a Bedrock block state. index is a mixed-radix number with one digit per property.
type state struct {
	*block
	index int
}

type item struct {
	name    string
	isBlock bool
}

var loadTables = sync.OnceValues(func() (*tables, error) {
	registry, err := gamedata.Load(gamedata.FileRelease)
	if err != nil {
		return nil, err
	}
	t := &tables{javaRegistry: registry, blocks: map[string]*block{}, itemsByJavaName: map[string]item{}, javaItemNames: map[string]string{}, biomeNames: map[int]string{}}
	for line := range strings.Lines(statesText) {
		t.addRow(strings.Fields(line))
	}
	if len(t.stateByJava) != len(registry.Traits) {
		return nil, fmt.Errorf("tables/states.txt has %d Java states, but Java %s has %d; run go generate ./minecraft/... to regenerate it",
			len(t.stateByJava), registry.Name, len(registry.Traits))
	}
	return t, nil
})

func (t *tables) addRow(fields []string) {
	switch fields[0] {
	case "block":
		b := &block{name: fields[1]}
		for _, text := range fields[2:] {
			parts := strings.Split(text, "=")
			b.properties = append(b.properties, property{parts[0], parts[1], strings.Split(parts[2], ",")})
		}
		t.blocks[b.name] = b
		t.sortedBlocks = append(t.sortedBlocks, b)
	case "java":
		b := t.blocks[fields[1]]
		for _, token := range fields[2:] {
			if token[0] > '9' {
				b = t.blocks[token]
				continue
			}
			stateIndex, _ := strconv.Atoi(token) // the generated table is well-formed
			b.javaStates = append(b.javaStates, gamedata.State(len(t.stateByJava)))
			t.stateByJava = append(t.stateByJava, state{b, stateIndex})
		}
	case "item":
		t.itemsByJavaName[fields[1]] = item{fields[2], len(fields) > 3}
		if t.javaItemNames[fields[2]] == "" {
			t.javaItemNames[fields[2]] = fields[1]
		}
	case "biome":
		id, _ := strconv.Atoi(fields[1])
		t.biomeNames[id] = fields[2]
	}
}

// propertyValues returns the value of each of s.properties, in order.
func (s state) propertyValues() []string {
	values := make([]string, len(s.properties))
	for i, rest := len(values)-1, s.index; i >= 0; i-- {
		allowedValues := s.properties[i].values
		values[i], rest = allowedValues[rest%len(allowedValues)], rest/len(allowedValues)
	}
	return values
}

// encode writes the fields of the palette entry for s, followed by the compound's end tag.
func (s state) encode(b *nbt.Writer) {
	b.PutString("name", gamedata.Namespace+s.name)
	b.BeginCompound("states")
	for i, value := range s.propertyValues() {
		intValue, _ := strconv.Atoi(value) // unused for a string property
		switch p := s.properties[i]; p.tagType {
		case "byte":
			b.PutByte(p.name, intValue)
		case "int":
			b.PutInt(p.name, intValue)
		default:
			b.PutString(p.name, value)
		}
	}
	b.EndCompound()
	b.PutInt("version", stateVersion)
	b.EndCompound()
}

// isWaterlogged reports whether the Java state s needs water in Bedrock's second storage layer.
func (t *tables) isWaterlogged(s gamedata.State) bool {
	if !t.javaRegistry.Traits[s].Fluid {
		return false
	}
	name := t.javaRegistry.BlockName(s)
	return name != "water" && name != "lava"
}
