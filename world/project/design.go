package project

import (
	"slices"
	"strconv"
	"strings"

	"terrace/voxel"
	"terrace/voxel/furniture"
)

const maxResolution = 256

var designsPath = []string{"Subsystems", "FurnitureBlockBehavior", "FurnitureDesigns"}

// Designs returns the valid furniture designs, by index.
func (d *Document) Designs() map[int]voxel.Design {
	designs := map[int]voxel.Design{}
	for _, n := range d.Root.Find(designsPath...).Children() {
		index, err := strconv.Atoi(n.Name())
		if design, ok := readDesign(n); ok && err == nil {
			designs[index] = design
		}
	}
	return designs
}

func readDesign(n *Node) (voxel.Design, bool) {
	design := voxel.Design{
		Name: n.Text("Name"), Resolution: int(n.Number("Resolution", 0)),
		Interaction: n.Text("InteractionMode"), Linked: int(n.Number("LinkedDesign", -1)),
	}
	if design.Resolution < 1 || design.Resolution > maxResolution {
		return design, false
	}
	remainingCount := design.Resolution * design.Resolution * design.Resolution
	for field := range strings.FieldsFuncSeq(n.Text("Values"), func(r rune) bool { return r == ',' }) {
		countText, cellText, _ := strings.Cut(field, "*")
		count, countErr := strconv.Atoi(countText)
		cell, cellErr := strconv.ParseInt(cellText, 10, 64)
		if countErr != nil || cellErr != nil || count < 1 || count > remainingCount {
			return design, false
		}
		remainingCount -= count
		design.Runs = append(design.Runs, voxel.Run{Cell: voxel.Cell(cell).WithData(voxel.Cell(cell).Data()), Count: count})
	}
	if remainingCount > 0 { // the game fills the rest with air
		design.Runs = append(design.Runs, voxel.Run{Count: remainingCount})
	}
	return design, !furniture.IsEmpty(design)
}

// ListUsedDesignIndices returns the set of indices for which [Document.HasDesign] is true.
func (d *Document) ListUsedDesignIndices() map[int]bool {
	isUsed := map[int]bool{}
	for _, n := range d.Root.Find(designsPath...).Children() {
		if index, err := strconv.Atoi(n.Name()); err == nil {
			isUsed[index] = true
		}
	}
	return isUsed
}

// findDesign returns the group of the design at index, or nil.
func (d *Document) findDesign(index int) *Node {
	return d.Root.Find(designsPath...).Find(strconv.Itoa(index))
}

// HasDesign reports whether index is in use, even by an invalid design.
func (d *Document) HasDesign(index int) bool {
	return d.findDesign(index) != nil
}

// DesignEditor changes the furniture designs and their sets.
type DesignEditor struct{ tree *Editor }

// AddDesign adds design at index, which must be unused. useCount is the number of terrain cells that refer to it.
func (e *DesignEditor) AddDesign(index int, design voxel.Design, useCount int) {
	e.tree.addChild(e.tree.ensureGroup(e.tree.doc.Root, designsPath...), newDesignNode(index, design, useCount))
}

const interactionTypeName = "Game.FurnitureInteractionMode"

func formatRuns(runs []voxel.Run) string {
	var text []byte
	for _, run := range runs {
		text = append(strconv.AppendInt(text, int64(run.Count), 10), '*')
		text = append(strconv.AppendInt(text, int64(int32(run.Cell)), 10), ',')
	}
	return string(text)
}

func newDesignNode(index int, design voxel.Design, useCount int) *Node {
	n := newGroup(strconv.Itoa(index))
	if design.Name != "" {
		n.appendChildren(newValue("Name", "string", design.Name))
	}
	n.appendChildren(newValue("TerrainUseCount", "int", strconv.Itoa(useCount)), newValue("Resolution", "int", strconv.Itoa(design.Resolution)))
	if design.Interaction != "" {
		n.appendChildren(newValue("InteractionMode", interactionTypeName, design.Interaction))
	}
	n.appendChildren(newValue("Values", "string", formatRuns(design.Runs)))
	if design.Linked >= 0 {
		n.appendChildren(newValue("LinkedDesign", "int", strconv.Itoa(design.Linked)))
	}
	return n
}

// ReplaceDesign writes the fields of design that differ from those of the existing design at index, and sets its
// TerrainUseCount to useCount.
func (e *DesignEditor) ReplaceDesign(index int, design voxel.Design, useCount int) {
	n := e.tree.doc.findDesign(index)
	oldDesign, _ := readDesign(n)
	setValue := func(isChanged bool, name, typeName, value string) {
		if isChanged {
			e.tree.SetValue(n, nil, name, typeName, value)
		}
	}
	setValue(design.Name != oldDesign.Name, "Name", "string", design.Name)
	setValue(true, "TerrainUseCount", "int", strconv.Itoa(useCount))
	setValue(true, "Resolution", "int", strconv.Itoa(design.Resolution))
	setValue(design.Interaction != oldDesign.Interaction, "InteractionMode", interactionTypeName, design.Interaction)
	setValue(!slices.Equal(design.Runs, oldDesign.Runs), "Values", "string", formatRuns(design.Runs))
	setValue(design.Linked != oldDesign.Linked, "LinkedDesign", "int", strconv.Itoa(design.Linked))
}

// GetDesignUseCount returns the stored TerrainUseCount of the design at index.
func (d *Document) GetDesignUseCount(index int) int {
	return int(d.findDesign(index).Number("TerrainUseCount", 0))
}

// RemoveDesignUses decreases the TerrainUseCount of the design at index by useCount, if that is positive. It never
// writes 0, at which the game discards a design, and keeps a count below useCount: other cells may still use the design.
func (e *DesignEditor) RemoveDesignUses(index, useCount int) {
	if storedCount := e.tree.doc.GetDesignUseCount(index); useCount > 0 && storedCount >= useCount {
		e.tree.updateValue(e.tree.doc.findDesign(index).Find("TerrainUseCount"), strconv.Itoa(max(storedCount-useCount, 1)))
	}
}

// AddDesignUses increases the TerrainUseCount of the design at index by useCount, if that is positive. The game
// discards a design whose count reaches zero, whereas a count that is too high is harmless.
func (e *DesignEditor) AddDesignUses(index, useCount int) {
	if n := e.tree.doc.findDesign(index); n != nil && useCount > 0 {
		e.tree.SetValue(n, nil, "TerrainUseCount", "int", strconv.Itoa(max(e.tree.doc.GetDesignUseCount(index), 0)+useCount))
	}
}
