package blockmodel

import (
	"maps"
	"slices"
	"sync"

	"terrace/voxel"
)

// Cache builds the model of each distinct cell value once. It is safe for concurrent use.
type Cache struct {
	Blocks      *voxel.Catalogue
	Palette     voxel.Palette
	loadDesigns func() map[int]voxel.Design

	mu     sync.Mutex
	models map[voxel.Cell]*Model
	// loadedDesigns is the last result of loadDesigns. usedDesigns holds the designs from which cached models were
	// built.
	loadedDesigns, usedDesigns map[int]voxel.Design
}

// NewCache returns an empty cache. It calls loadDesigns for each furniture cell whose design is not yet loaded.
func NewCache(blocks *voxel.Catalogue, palette voxel.Palette, loadDesigns func() map[int]voxel.Design) *Cache {
	return &Cache{
		Blocks:      blocks,
		Palette:     palette,
		loadDesigns: loadDesigns,
		models:      map[voxel.Cell]*Model{0: Air},
		usedDesigns: map[int]voxel.Design{},
	}
}

// Model returns the model of cell. When the cache is full, an uncached cell gets the model of its ID with no data.
func (c *Cache) Model(cell voxel.Cell) *Model {
	const maxModels = 1 << 15 // only corrupt terrain exceeds this number of distinct cell values
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.models) > maxModels && c.models[cell] == nil {
		cell = cell.ID().Cell()
	}
	if c.models[cell] == nil {
		c.models[cell] = c.buildModel(cell)
	}
	return c.models[cell]
}

// IsStale reports whether a design has changed since a model was built from it. After an undo, a design's index
// can be reassigned.
func (c *Cache) IsStale() bool {
	c.mu.Lock()
	usedDesigns := maps.Clone(c.usedDesigns)
	c.mu.Unlock()
	if len(usedDesigns) == 0 {
		return false
	}
	currentDesigns := c.loadDesigns()
	for index, design := range usedDesigns {
		if currentDesigns[index].Resolution != design.Resolution || !slices.Equal(currentDesigns[index].Runs, design.Runs) {
			return true
		}
	}
	return false
}

func (c *Cache) buildModel(cell voxel.Cell) *Model {
	b := newBlock(c.Blocks, cell)
	model := &Model{Cell: cell, Emission: c.Blocks.LightEmission(cell), CullGroup: b.cullGroup(), Ports: b.buildPorts()}
	design, isFurniture := c.lookupDesign(cell)
	if isFurniture {
		model.Faces = buildFurnitureFaces(c.Blocks, design, cell.Data(), nearResolution)
	} else {
		model.Faces = b.buildFaces()
	}
	if !b.Transparent || b.hasOpaqueFaces() {
		model.OccludingSides = computeOccludingSides(model.Faces)
	}
	if c.Blocks.ContainsWater(cell) {
		model.WaterHeight = computeFluidHeight(b.data, 7)
	}
	model.Attenuation = b.computeAttenuation(model)
	switch {
	case isFurniture:
		model.Far = model.withFaces(buildFurnitureFaces(c.Blocks, design, cell.Data(), farResolution))
	case b.Kind == voxel.KindSign:
		model.TextFace = b.buildSignTextFace()
	case b.Kind == voxel.KindDoor:
		model.Upper = model.withFaces(buildBoxFaces(b.buildDoor(true)))
	case b.Kind == voxel.KindLeaves && !b.isLeafless():
		model.Far = model.buildFarLeaves()
	}
	return model
}

func (c *Cache) lookupDesign(cell voxel.Cell) (voxel.Design, bool) {
	if cell.ID() != voxel.Furniture {
		return voxel.Design{}, false
	}
	if _, found := c.loadedDesigns[cell.DesignIndex()]; !found {
		c.loadedDesigns = c.loadDesigns()
	}
	design, found := c.loadedDesigns[cell.DesignIndex()]
	c.usedDesigns[cell.DesignIndex()] = design
	return design, found && design.Resolution >= 1 && design.Resolution <= maxResolution
}
