package gamedata

import (
	"embed"
	"errors"
	"fmt"
	"iter"
	"maps"
	"strconv"
	"strings"
	"sync"
)

//go:embed tables/*.txt
var tableFiles embed.FS

// Biome holds the vanilla ID and base temperature of a biome.
type Biome struct {
	ID          uint8
	Temperature float64
}

// Item is an item type.
type Item struct {
	// Name is the name in this release. ID and Damage are set only in a legacy release.
	Name       string
	ID, Damage int
	StackSize  int
}

// Registry holds the blocks, items and biomes of a release. It is immutable and safe for concurrent use.
type Registry struct {
	Release
	// Traits is indexed by [State].
	Traits []Traits

	blocksByName      map[string]*block
	blockByState      []*block // indexed by state; nil for an unassigned legacy ID
	biomes            map[string]Biome
	biomeNames        [256]string
	items             map[string]Item  // keyed by modern name
	modernEquivalents map[State]string // the modern state text of each legacy state
}

var registryCache sync.Map // maps a release name to its *Registry

// Load returns the registry of the named release. It parses the embedded table on first use and caches the result.
func Load(name string) (*Registry, error) {
	if r, ok := registryCache.Load(name); ok {
		return r.(*Registry), nil
	}
	release, err := FindRelease(name)
	if err != nil {
		return nil, err
	}
	path := "tables/" + release.Name + ".txt"
	if release.MaxBlockID > 0 {
		path = "tables/" + LastLegacy + ".txt"
	}
	text, err := tableFiles.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%w; run go generate ./minecraft/... to generate it", err)
	}
	r := &Registry{Release: release, blocksByName: map[string]*block{}, biomes: map[string]Biome{}, items: map[string]Item{}, modernEquivalents: map[State]string{}}
	for i, line := range strings.Split(string(text), "\n") {
		if err := r.addRow(strings.Fields(line)); err != nil {
			return nil, fmt.Errorf("%s:%d: %w; run go generate ./minecraft/... to regenerate it", path, i+1, err)
		}
	}
	registryCache.Store(name, r)
	return r, nil
}

// Biome returns the biome with the given name.
func (r *Registry) Biome(name string) (Biome, error) {
	biome, ok := r.biomes[name]
	if !ok {
		return Biome{}, fmt.Errorf("there is no biome %q in Minecraft %s", name, r.Name)
	}
	return biome, nil
}

// BiomeName returns the name of the biome with the given id, or "" if there is none.
func (r *Registry) BiomeName(id uint8) string { return r.biomeNames[id] }

// Item returns the item with the given modern name.
func (r *Registry) Item(name string) (Item, bool) {
	item, ok := r.items[name]
	return item, ok
}

// Items yields every item with its modern name, in unspecified order.
func (r *Registry) Items() iter.Seq2[string, Item] { return maps.All(r.items) }

func (r *Registry) addRow(fields []string) error {
	switch {
	case len(fields) == 0 || fields[0] == "#":
		return nil
	case fields[0] == "biome" && len(fields) == 4:
		id, idErr := strconv.ParseUint(fields[2], 10, 8)
		temperature, temperatureErr := strconv.ParseFloat(fields[3], 64)
		r.biomes[fields[1]] = Biome{uint8(id), temperature}
		r.biomeNames[uint8(id)] = fields[1]
		return errors.Join(idErr, temperatureErr)
	case fields[0] == "block" && len(fields) >= 7:
		return r.addBlock(fields[1], fields[2:7], fields[7:])
	case fields[0] == "means" && len(fields) == 3:
		state, err := strconv.ParseUint(fields[1], 10, 16)
		r.modernEquivalents[State(state)] = fields[2]
		return err
	case fields[0] == "item" && len(fields) == 3:
		return r.addItem(fields[1], fields[2], fields[1], "0", "0")
	case fields[0] == "item" && len(fields) == 6:
		return r.addItem(fields[1], fields[2], fields[3], fields[4], fields[5])
	}
	return fmt.Errorf("unknown row type %q with %d fields", fields[0], len(fields))
}

func (r *Registry) addItem(modernName, stackText, name, idText, damageText string) error {
	stackSize, stackErr := strconv.Atoi(stackText)
	id, idErr := strconv.Atoi(idText)
	damage, damageErr := strconv.Atoi(damageText)
	if _, exists := r.items[modernName]; !exists && !r.lacksID(id) {
		r.items[modernName] = Item{name, id, damage, max(stackSize, 1)}
	}
	return errors.Join(stackErr, idErr, damageErr)
}

func (r *Registry) addBlock(name string, numericFields, properties []string) error {
	var parsedFields [5]uint16
	for i, text := range numericFields {
		value, err := strconv.ParseUint(text, 10, 16)
		if err != nil {
			return err
		}
		parsedFields[i] = uint16(value)
	}
	if r.lacksID(int(parsedFields[0]) / metadataCount) {
		return nil
	}
	b := &block{name: name, firstState: State(parsedFields[0]), defaultState: State(parsedFields[0] + parsedFields[1]), stateCount: 1, isCube: parsedFields[4] == 2}
	b.properties = make([]property, len(properties))
	// The last property is the least significant digit of a state ID.
	for i := len(properties) - 1; i >= 0; i-- {
		key, values, _ := strings.Cut(properties[i], "=")
		b.properties[i] = property{key, strings.Split(values, ","), b.stateCount}
		b.stateCount *= len(b.properties[i].values)
	}
	if r.Era == Legacy {
		b.stateCount = metadataCount
	}
	r.blocksByName[name] = b

	if missingCount := int(b.firstState) + b.stateCount - len(r.blockByState); missingCount > 0 {
		r.blockByState = append(r.blockByState, make([]*block, missingCount)...)
		r.Traits = append(r.Traits, make([]Traits, missingCount)...)
	}
	blockTraits := deriveBlockTraits(r.Era, name, Traits{Opacity: uint8(parsedFields[2]), Emission: uint8(parsedFields[3]), Solid: parsedFields[4] > 0})
	for i := range b.stateCount {
		state := b.firstState + State(i)
		r.blockByState[state] = b
		r.Traits[state] = b.deriveStateTraits(state, blockTraits)
	}
	return nil
}
