package project

import (
	"slices"

	"terrace/voxel"
	"terrace/voxel/rle"
)

// Kind is the type of an [Entry].
type Kind string

// The entry kinds. The values are user-visible names.
const (
	None          Kind = ""
	Chest         Kind = "chest"
	Furnace       Kind = "furnace"
	Dispenser     Kind = "dispenser"
	CraftingTable Kind = "crafting table"
	Machine       Kind = "machine" // a block entity added by a mod
	Sign          Kind = "sign"
	Sapling       Kind = "sapling"
	MemoryBank    Kind = "memory bank"
	TruthTable    Kind = "truth table"
	Voltage       Kind = "voltage"
	Magnet        Kind = "magnet"
	Fuse          Kind = "fuse"
	LeafCheck     Kind = "leaf check"
)

// Role is the type of a [PositionedEntity].
type Role int

// The roles. Player, Respawn and WorldSpawn must stay first; see [Document.ListPlayersAndSpawns].
const (
	Player Role = iota
	Respawn
	WorldSpawn
	Creature // active or dormant
	Boat
	DroppedItem // a pickable or a projectile
	MovingBlocks
)

// Rule specifies how a terrain edit affects an [Entry] or a [PositionedEntity].
type Rule int

const (
	// FollowBlock entries are moved, copied and removed with their block.
	FollowBlock Rule = iota
	// FollowBlockMoves entries are moved and removed with their block, but not copied.
	FollowBlockMoves
	// DropOnChange entries are removed when their cell changes.
	DropOnChange
	// MoveAndRelocate entities move with the terrain, and are relocated to safe ground when it changes.
	MoveAndRelocate
	// MoveOnly entities move with the terrain, and are unaffected by other edits.
	MoveOnly
)

// listSpec describes one list in the project whose elements have positions. Exactly one of format and readEntities
// is set.
type listSpec struct {
	rule Rule
	path []string // of the list, from the root node

	kind   Kind
	format entryFormat
	// blockIDs are the blocks that get an entry when placed. The entry is kept when one of them replaces another.
	blockIDs []voxel.ID
	// template and guid identify the game's entity template for a block entity.
	template, guid string

	role         Role
	readEntities entityReader
}

func getSubsystemPath(path ...string) []string { return append([]string{"Subsystems"}, path...) }

var (
	entitiesPath      = []string{"Entities"}
	blockEntityFormat = groupFormat{posPath: []string{"BlockEntity", "Coordinates"}, numberAttr: "Id"}
	pointGroupFormat  = groupFormat{posPath: []string{"Point"}, numberAttr: "Name"}
	spawnChunksPath   = getSubsystemPath("Spawn", "Chunks")
	movingSetsPath    = getSubsystemPath("MovingBlocks", "MovingBlockSets")
)

// listSpecs describes everything in a project that an edit must keep consistent with the terrain. Four positions
// are omitted because they are not bound to a cell: the intro ship, death records, the scanner's cursor, and the
// falling blocks of 1.x.
var listSpecs = []listSpec{
	{kind: Chest, path: entitiesPath, format: blockEntityFormat, blockIDs: []voxel.ID{voxel.Chest}, template: "Chest", guid: "08550017-af17-4955-81fa-aafaf97b92bd"},
	{kind: Furnace, path: entitiesPath, format: blockEntityFormat, blockIDs: []voxel.ID{voxel.Furnace, voxel.LitFurnace}, template: "Furnace", guid: "f4a43056-d37d-455f-9a43-803260a915a9"},
	{kind: Dispenser, path: entitiesPath, format: blockEntityFormat, blockIDs: []voxel.ID{voxel.Dispenser}, template: "Dispenser", guid: "4f1a989d-f12c-4ed5-9334-eacf21815b74"},
	{kind: CraftingTable, path: entitiesPath, format: blockEntityFormat, blockIDs: []voxel.ID{voxel.CraftingTable}, template: "CraftingTable", guid: "7fa6384c-5fa2-4df6-bb98-5878b645f215"},
	{kind: Machine, path: entitiesPath, format: blockEntityFormat},
	{kind: Sign, path: getSubsystemPath("SignBlockBehavior", "Texts"), format: pointGroupFormat, blockIDs: []voxel.ID{voxel.WoodenPostedSign, voxel.WoodenAttachedSign, voxel.IronPostedSign, voxel.IronAttachedSign}},
	{kind: Sapling, path: getSubsystemPath("SaplingBlockBehavior", "Saplings"), format: saplingFormat{}, blockIDs: []voxel.ID{voxel.Sapling}},
	{kind: MemoryBank, path: getSubsystemPath("MemoryBankBlockBehavior", "Blocks"), format: namedFormat{}, blockIDs: []voxel.ID{voxel.MemoryBank}},
	{kind: TruthTable, path: getSubsystemPath("TruthTableCircuitBlockBehavior", "Blocks"), format: namedFormat{}, blockIDs: []voxel.ID{voxel.TruthTableCircuit}},
	{kind: Voltage, path: getSubsystemPath("Electricity", "VoltagesByCell"), format: textFormat{isTerminated: true}},
	{kind: Magnet, path: getSubsystemPath("MagnetBlockBehavior", "Magnets"), format: textFormat{}, blockIDs: []voxel.ID{voxel.Magnet}},
	{kind: Fuse, rule: FollowBlockMoves, path: getSubsystemPath("ExplosivesBlockBehavior", "Explosives"), format: pointGroupFormat},
	{kind: LeafCheck, rule: DropOnChange, path: getSubsystemPath("WoodBlockBehavior", "LeavesToCheck"), format: textFormat{}},
	{kind: LeafCheck, rule: DropOnChange, path: getSubsystemPath("WoodBehavior", "LeavesToCheck"), format: textFormat{}}, // 1.x

	{role: Player, rule: MoveAndRelocate, path: entitiesPath, readEntities: readBodies},
	{role: Respawn, rule: MoveAndRelocate, path: getSubsystemPath("Players", "Players"), readEntities: readRespawns},
	{role: WorldSpawn, rule: MoveAndRelocate, path: getSubsystemPath("Player", "SpawnPosition"), readEntities: readSpawn}, // up to 2.0
	{role: WorldSpawn, rule: MoveAndRelocate, path: getSubsystemPath("Players", "GlobalSpawnPosition"), readEntities: readSpawn},
	{role: Creature, rule: MoveAndRelocate, path: entitiesPath, readEntities: readBodies},
	{role: Boat, rule: MoveAndRelocate, path: entitiesPath, readEntities: readBodies},
	{role: Creature, rule: MoveAndRelocate, path: spawnChunksPath, readEntities: readDormantCreatures},
	{role: DroppedItem, rule: MoveAndRelocate, path: getSubsystemPath("Pickables", "Pickables"), readEntities: readDroppedItems},
	{role: DroppedItem, rule: MoveAndRelocate, path: getSubsystemPath("Projectiles", "Projectiles"), readEntities: readDroppedItems},
	{role: MovingBlocks, rule: MoveOnly, path: movingSetsPath, readEntities: readMovingSets},
}

var kindsByBlockID = func() (kinds [voxel.IDCount]Kind) {
	for _, spec := range listSpecs {
		for _, id := range spec.blockIDs {
			kinds[id] = spec.kind
		}
	}
	return kinds
}()

// KindOf returns the kind of entry that the unmodded block id gets when it is placed, or [None].
func KindOf(id voxel.ID) Kind { return kindsByBlockID[id%voxel.IDCount] }

// RecordedBlocks has the blocks that the project file must record: those with an entry, and furniture.
var RecordedBlocks = rle.NewFilter(func(cell voxel.Cell) bool { return KindOf(cell.ID()) != None || cell.ID() == voxel.Furniture })

func (k Kind) findSpec() *listSpec {
	return &listSpecs[slices.IndexFunc(listSpecs, func(spec listSpec) bool { return spec.kind == k })]
}

// IsEntity reports whether entries of kind k are block entities. The game allows only one of those per position.
func (k Kind) IsEntity() bool { return k == Machine || k != None && k.findSpec().guid != "" }

// Rule returns the edit rule for entries of kind k, which must not be [None].
func (k Kind) Rule() Rule { return k.findSpec().rule }

// IsValidAfterChange reports whether an entry of kind k remains valid when its cell changes from before to after.
func (k Kind) IsValidAfterChange(before, after voxel.Cell) bool {
	if k == Sapling {
		return before == after // the entry stores the tree type, which is in the cell data
	}
	return before.ID() == after.ID() || KindOf(before.ID()) == k && KindOf(after.ID()) == k
}

// DefaultBlock returns the first block that has entries of kind k, or false if there is none.
func (k Kind) DefaultBlock() (voxel.ID, bool) {
	if blocks := k.findSpec().blockIDs; len(blocks) > 0 {
		return blocks[0], true
	}
	return voxel.Air, false
}
