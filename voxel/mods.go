package voxel

// WithMods returns a copy of c for a modded game. namesByID maps IDs to mod block names; empty names and IDs that the
// game defines are ignored. Mod blocks keep [KindUnknown].
func (c *Catalogue) WithMods(namesByID map[ID]string) *Catalogue {
	clone := *c
	clone.isModded = true
	for id, name := range namesByID {
		if block := &clone.blocks[id%IDCount]; block.Kind == KindUnknown && name != "" {
			block.Name, block.isNamedByMod = name, true
		}
	}
	return &clone
}

// IsMod reports whether id is a mod block, and whether [Catalogue.WithMods] assigned it a name. A mod can
// hard-code an ID above [Catalogue.MaxID] without registering a name in the world.
func (c *Catalogue) IsMod(id ID) (isMod, isNamed bool) {
	block := c.Block(id)
	return block.isNamedByMod || c.isModded && id > c.maxID, block.isNamedByMod
}
