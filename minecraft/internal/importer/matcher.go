package importer

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terrace/minecraft/internal/gamedata"
	"terrace/minecraft/internal/ledger"
	"terrace/minecraft/internal/mapping"
	"terrace/voxel"
)

// maxNameLength truncates block names from files, in bytes, to bound matching time and report length.
const maxNameLength = 80

// renamedBlocks maps block names of older releases to their current names.
var renamedBlocks = map[string]string{"grass": "short_grass", "grass_path": "dirt_path", "sign": "oak_sign", "wall_sign": "oak_wall_sign", "chain": "iron_chain"}

var naturalRockNames = []string{"granite", "diorite", "tuff", "dripstone_block", "pointed_dripstone", "magma_block", "red_sandstone", "cinnabar", "sulfur"}

// hostRockNames lists the blocks that form Minecraft's underground, where ore can replace them.
var hostRockNames = []string{"stone", "deepslate", "granite", "diorite", "andesite", "tuff", "sandstone", "red_sandstone", "infested_stone", "infested_deepslate"}

// blockMatch is the result of mapping one Minecraft state.
type blockMatch struct {
	cell voxel.Cell
	// sourceName is the Minecraft block name. substituteName is the Survivalcraft name, or empty if the blocks are
	// equivalent.
	sourceName, substituteName string
	// isUnknown is set if no known release has the block, or no rule matches it.
	isUnknown bool
	// isBuilt is set for a block that Minecraft's landscapes do not consist of.
	isBuilt bool
	// isRockSubstitute is set if cell is plain rock but the source block, such as smooth stone, is not.
	isRockSubstitute bool
	// isAir is set if the source block is air. isDrained is set if it was waterlogged and cell holds no water.
	isAir, isDrained bool
}

// count adds cellCount cells of m to counts. outcome is ledger.Kept, or the reason why they are lost.
func (m *blockMatch) count(counts ledger.Ledger, outcome ledger.Outcome, cellCount int64) {
	if m.isAir || cellCount == 0 {
		return
	}
	entry := ledger.Entry{Category: ledger.Block, Outcome: outcome, From: m.sourceName, IsMinor: !m.isBuilt}
	switch {
	case outcome.IsLoss():
	case m.cell == voxel.Air.Cell():
		entry.Outcome = ledger.NoMatch
	case m.substituteName == "":
	case m.isUnknown:
		entry.Outcome, entry.To = ledger.Guessed, m.substituteName
	default:
		entry.Outcome, entry.To = ledger.Substituted, m.substituteName
	}
	counts.Add(entry, cellCount)
	if m.isDrained && !outcome.IsLoss() {
		counts.AddLostDetail("water inside stairs, fences and the like", cellCount)
	}
}

// BlockMatcher maps Minecraft states to the blocks of one target world. It is not safe for concurrent use.
type BlockMatcher struct {
	*ruleSet
	targetCatalog *voxel.Catalogue
	palette       voxel.Palette
	registry      *gamedata.Registry
	// exportMapper maps candidate cells to Minecraft states, which orientCell compares with the source state.
	exportMapper     *mapping.BlockMapper
	orientationCache map[voxel.Cell][]orientation
	itemsByName      map[string]voxel.Cell
	// forTerrain leaves natural rock unpainted, because painted blocks are classified as player builds.
	forTerrain bool
}

// NewBlockMatcher returns a matcher for a world with the given block catalog and palette.
func NewBlockMatcher(catalog *voxel.Catalogue, palette voxel.Palette) (*BlockMatcher, error) {
	rules, err := loadRules()
	if err != nil {
		return nil, err
	}
	exportRules, err := mapping.LoadBuiltIn()
	if err != nil {
		return nil, err
	}
	b := &BlockMatcher{ruleSet: rules, targetCatalog: catalog, palette: palette, orientationCache: map[voxel.Cell][]orientation{}}
	b.itemsByName = exportRules.InvertItemRules(voxel.NewCatalogue(max(catalog.Version(), voxel.Version129)))
	if b.registry, err = gamedata.Load(gamedata.Releases[0].Name); err != nil {
		return nil, err
	}
	b.exportMapper, err = mapping.NewBlockMapper(exportRules, b.registry, mapping.Source{Catalog: b.canonicalCatalog, Palette: palette})
	return b, err
}

// matchState maps the state d. A fence gets every connection that it may have; [neighborResolver.pruneConnections]
// removes those without a neighbor.
func (b *BlockMatcher) matchState(d gamedata.Description, isLegacy bool) blockMatch {
	d = b.normalizeState(d)
	cell := b.matchBlock(d)
	m := blockMatch{sourceName: d.Name, isUnknown: !b.isBlockName(d.Name) || b.findCells(d.Name) == nil, isAir: slices.Contains([]string{"air", "cave_air", "void_air", "structure_void"}, d.Name)}
	m.cell = b.restrictToVersion(b.applyColor(b.orientCell(cell, d), d.Name))
	if cell.ID() == voxel.Torch && d.Properties["hanging"] == "true" && b.restrictToVersion(hangingLampCell) == hangingLampCell {
		m.cell = hangingLampCell
	}
	isRock := m.cell == voxel.Granite.Cell() || m.cell == voxel.Basalt.Cell() || m.cell == voxel.Sandstone.Cell()
	m.isRockSubstitute = isRock && !slices.Contains(hostRockNames, m.sourceName)
	m.isBuilt = !m.isAir && !b.naturalPattern.MatchString(d.Name) && (m.cell == voxel.Air.Cell() || m.isRockSubstitute || b.canonicalCatalog.IsCrafted(m.cell))
	if b.canonicalCatalog.Kind(m.cell) == voxel.KindFence {
		m.cell = m.cell.WithData(m.cell.Data() | readConnectionBits(d, isLegacy))
	}
	if d.Properties["waterlogged"] == "true" && !b.canonicalCatalog.ContainsWater(m.cell) {
		m.isDrained = m.cell != voxel.Air.Cell() && b.canonicalCatalog.Kind(m.cell) != voxel.KindPlant
		if !m.isDrained {
			m.cell = voxel.Water.Cell() // replace a dropped waterlogged block or a plant with water, so that no air cell remains under water
		}
	}
	exportResult := b.exportCell(m.cell)
	if b.registry.BlockName(exportResult.State) != strings.TrimSuffix(d.Name, "_plant") || exportResult.IsSubstitute() {
		m.substituteName = b.formatCellName(m.cell)
	}
	if strings.Replace(d.Name, "_log", "_wood", 1) == m.substituteName { // oak_log to oak_wood is not reported as a substitution
		m.substituteName = ""
	}
	if d.Properties["type"] == "double" {
		m.sourceName = "double_" + m.sourceName
	}
	// Drop the upper half of a tall plant, since Survivalcraft requires ground below every plant.
	if d.Properties["half"] == "upper" && b.canonicalCatalog.Kind(m.cell) == voxel.KindPlant {
		m.cell, m.sourceName = voxel.Air.Cell(), "upper half of tall plants"
	}
	return m
}

func (b *BlockMatcher) formatCellName(cell voxel.Cell) string {
	if _, isPainted := b.canonicalCatalog.PaintIndex(cell); isPainted {
		return "painted_" + b.canonicalCatalog.Block(cell.ID()).Name
	}
	return b.canonicalCatalog.Block(cell.ID()).Name
}

func truncateName(name string) string {
	return strings.ToValidUTF8(name[:min(len(name), maxNameLength)], "")
}

// isBlockName reports whether the newest known release has a block with that name.
func (b *BlockMatcher) isBlockName(name string) bool {
	if name == "" { // avoids the cost of an error
		return false
	}
	_, err := b.registry.Parse(name)
	return err == nil
}

// normalizeState returns d with its current block name, and with default values for the missing properties.
func (b *BlockMatcher) normalizeState(d gamedata.Description) gamedata.Description {
	name := truncateName(d.Name)
	normalizedState := gamedata.Description{Name: cmp.Or(renamedBlocks[name], name), Properties: map[string]string{}}
	if defaultState, err := b.registry.Parse(normalizedState.Name); err == nil {
		normalizedState.Properties = b.registry.Describe(defaultState).Properties
	}
	maps.Copy(normalizedState.Properties, d.Properties)
	return normalizedState
}

// restrictToVersion returns the canonical form of the cell that the target world's version stores for cell.
func (b *BlockMatcher) restrictToVersion(cell voxel.Cell) voxel.Cell {
	return b.targetCatalog.ToCanonical(b.targetCatalog.FromCanonical(cell))
}

// matchBlock returns the cell for d without orientation or paint. If the name of an unknown block gives a cube, its
// properties may give another shape.
func (b *BlockMatcher) matchBlock(d gamedata.Description) voxel.Cell {
	cell := b.matchName(d)
	if block := b.canonicalCatalog.Block(cell.ID()); block.HoldsSand && block.Kind != voxel.KindLeaves && !b.isBlockName(d.Name) {
		if shapeWord := inferShapeWord(d); shapeWord != "" {
			d.Name += "_" + shapeWord
			return b.matchName(d)
		}
	}
	return cell
}

// matchName returns granite if no rule matches a part of d.Name.
func (b *BlockMatcher) matchName(d gamedata.Description) voxel.Cell {
	cells := b.findCells(d.Name)
	if cells == nil {
		return voxel.Granite.Cell()
	}
	index := slices.IndexFunc(cells, func(c voxel.Cell) bool { return b.restrictToVersion(c).ID() == c.ID() })
	return applyFamilyShape(cells[max(index, 0)], d)
}

// applyColor paints cell to match the Minecraft block name. It returns cell unchanged if the block has no color
// rule or cannot be painted in the target version.
func (b *BlockMatcher) applyColor(cell voxel.Cell, name string) voxel.Cell {
	rule, hasColorRule := b.findColorRule(name, !b.isBlockName(name))
	withPaint := func(paint int) voxel.Cell {
		cell, _ := mapping.ApplyPaint(b.canonicalCatalog, cell, paint)
		return cell
	}
	// Versions before 1.29 have separate IDs for the few blocks that can be painted.
	hasLegacyPaint := b.targetCatalog.Version() < voxel.Version129
	if _, isAlwaysPainted := b.canonicalCatalog.PaintIndex(cell); !hasColorRule || b.forTerrain && slices.Contains(naturalRockNames, name) || hasLegacyPaint && !isAlwaysPainted && b.targetCatalog.FromCanonical(withPaint(0)).ID() == cell.ID() {
		return cell
	}
	if rule.dyeIndex >= 0 {
		for paint := range b.palette {
			if cell.ID() == voxel.Granite && b.registry.BlockName(b.exportCell(withPaint(paint)).State) == name {
				return withPaint(paint)
			}
		}
		return withPaint(mapping.NearestPaint(b.palette, rule.dyeIndex))
	}
	bestCell := cell
	distanceToTarget := func(c voxel.Cell) int {
		return computeColorDistance(b.canonicalCatalog.MapColor(c, 0, 0, &b.palette), rule.color)
	}
	for paint := range b.palette {
		if distanceToTarget(withPaint(paint)) < distanceToTarget(bestCell) {
			bestCell = withPaint(paint)
		}
	}
	return bestCell
}

// computeColorDistance returns a squared distance that weights hue differences above brightness differences.
func computeColorDistance(a, b voxel.RGB) int {
	redDelta, greenDelta, blueDelta := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	brightnessDelta := (3*redDelta + 6*greenDelta + blueDelta) / 10
	return brightnessDelta*brightnessDelta + (redDelta-greenDelta)*(redDelta-greenDelta) + (greenDelta-blueDelta)*(greenDelta-blueDelta)
}
