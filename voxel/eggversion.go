package voxel

import "cmp"

// WithEggVersion returns a copy of c whose eggs have the creature numbers of version.
func (c *Catalogue) WithEggVersion(version Version) *Catalogue {
	clone := *c
	clone.eggVersion = version
	return &clone
}

// EggVersion returns the version whose creature numbers the eggs have. It differs from c.Version() in a fork.
func (c *Catalogue) EggVersion() Version { return cmp.Or(c.eggVersion, c.version) }
