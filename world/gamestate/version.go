package gamestate

import (
	"cmp"
	"maps"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"terrace/voxel"
	"terrace/world/project"
)

// ReadVersion returns the unsanitized Version attribute of doc. Like the game, it defaults to "1.0".
func ReadVersion(doc *project.Document) string { return cmp.Or(doc.Root.Attr("Version"), "1.0") }

// IsModded reports whether doc was written by a fork, a mod loader or a game version newer than [voxel.Version24].
func IsModded(doc *project.Document) bool {
	version, isOfficial := voxel.ParseVersion(ReadVersion(doc))
	return !isOfficial || doc.IsJSON() || version > voxel.Version24 || doc.Root.Attr("APIVersion") != "" || doc.Subsystem("BlocksManager") != nil
}

// NewCatalogue returns the blocks of version, with the mod blocks and the flat-world ground block that doc declares.
func NewCatalogue(version voxel.Version, doc *project.Document) *voxel.Catalogue {
	blocks := new(*voxel.NewCatalogue(version)) // a copy, because clips identify their world by this address
	if IsModded(doc) {
		blocks = blocks.WithMods(readModBlockNames(doc))
	}
	if isMultiplayerFork(doc) {
		blocks = blocks.WithEggVersion(ReadEggVersion(doc, version))
	}
	if terrain := ReadTerrainSettings(doc); terrain.IsFlat() {
		return blocks.WithGround(terrain.GroundBlock)
	}
	return blocks
}

// readModBlockNames omits names that are not valid class names, so that each result is safe to print and to type.
func readModBlockNames(doc *project.Document) map[voxel.ID]string {
	const maxRuneCount = 64
	isInvalidRune := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	names := doc.ModBlocks()
	maps.DeleteFunc(names, func(_ voxel.ID, name string) bool {
		return strings.ContainsFunc(name, isInvalidRune) || utf8.RuneCountInString(name) > maxRuneCount
	})
	return names
}

// LatestCatalogue returns the blocks of the newest unmodded game version.
var LatestCatalogue = sync.OnceValue(func() *voxel.Catalogue { return voxel.NewCatalogue(voxel.Version24) })

// IsModCell reports whether cell has an ID that no unmodded game version defines.
func IsModCell(cell voxel.Cell) bool { return cell.ID() > LatestCatalogue().MaxID() }
