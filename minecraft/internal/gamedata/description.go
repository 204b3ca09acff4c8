package gamedata

import "strings"

// Namespace is the prefix of vanilla resource names.
const Namespace = "minecraft:"

// Description is a block state with the block and property names of modern releases. It is not validated: the
// block may exist in no release.
type Description struct {
	// Name excludes the [Namespace] prefix.
	Name       string
	Properties map[string]string
}

// ParseDescription parses "name[property=value,...]" without validating it.
func ParseDescription(text string) Description {
	name, propertyList, _ := strings.Cut(strings.TrimPrefix(text, Namespace), "[")
	d := Description{name, map[string]string{}}
	for pair := range strings.SplitSeq(strings.TrimSuffix(propertyList, "]"), ",") {
		if key, value, ok := strings.Cut(pair, "="); ok {
			d.Properties[key] = value
		}
	}
	return d
}

// Describe returns the modern description of s, for a registry of either era. Name is empty if s is unassigned.
func (r *Registry) Describe(s State) Description {
	if r.Era == Legacy {
		return ParseDescription(r.modernEquivalents[s])
	}
	return ParseDescription(r.Format(s))
}
