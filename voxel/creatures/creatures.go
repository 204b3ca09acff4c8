// Package creatures describes the game's animals, and its boat, which is stored like one.
package creatures

import (
	"slices"
	"strings"

	"terrace/voxel"
)

// Habitat is the medium in which a creature lives.
type Habitat int

// Values of [Habitat].
const (
	Land Habitat = iota
	Air          // birds that fly; they rest on land
	Water
	WaterSurface
)

// Kind is an entity template of the game that may be instantiated.
type Kind struct {
	// Template is the game's name, such as "Cow_Brown". Name is the English one, such as "brown cow".
	Template, Name, GUID string
	// Width and Height are the size of the body's collision box, in blocks. Its depth equals Width.
	Width, Height float64
	Habitat       Habitat
	IsHunter      bool
	// MinVersion is 0 for a template that is older than version 2.1.
	MinVersion voxel.Version
	rgb        uint32
}

// Color returns the dominant color of the body.
func (k *Kind) Color() voxel.RGB { return voxel.UnpackRGB(k.rgb) }

// IsSaddled reports whether k is the saddled form of a mount.
func (k *Kind) IsSaddled() bool { return strings.HasSuffix(k.Template, "_Saddled") }

// List returns the kinds that version has, sorted by template.
func List(version voxel.Version) (available []*Kind) {
	for i := range kinds {
		if version >= kinds[i].MinVersion {
			available = append(available, &kinds[i])
		}
	}
	return available
}

// Lookup returns the kind of template, or nil if it is abstract or from a mod. It also accepts the names that versions
// up to 2.0 store.
func Lookup(template string) *Kind {
	template = strings.TrimSuffix(template, "_NonVisited")
	if template == "Shark" {
		template = "Shark_Bull"
	}
	index, found := slices.BinarySearchFunc(kinds, template, func(k Kind, template string) int { return strings.Compare(k.Template, template) })
	if !found {
		return nil
	}
	return &kinds[index]
}

// GetName returns the English name of template. For an unknown one that is its first word, in lower case.
func GetName(template string) string {
	if kind := Lookup(template); kind != nil {
		return kind.Name
	}
	return voxel.GetSpecies(template)
}
