package project

import (
	"slices"
	"strconv"
	"strings"
)

// DefaultDesignSetName is the name of the set for the designs that come from no pack.
const DefaultDesignSetName = "Terrace"

var designSetsPath = getSubsystemPath("FurnitureBlockBehavior", "FurnitureSets")

// GetDesignSetNames returns the name of the set of each design index that is in one. The last set that lists an index
// has it.
func (d *Document) GetDesignSetNames() map[int]string {
	setNames := map[int]string{}
	for _, set := range d.Root.Find(designSetsPath...).Children() {
		for _, field := range splitNonEmptyItems(set.Find("Indices")) {
			if index, err := strconv.Atoi(field); err == nil {
				setNames[index] = set.Text("Name")
			}
		}
	}
	return setNames
}

// AddDesignsToSet adds indices to the set setName, which it creates if necessary. The game keeps the designs of a set
// even if nothing uses them. Call it at most once for each editor.
func (e *DesignEditor) AddDesignsToSet(setName string, indices []int) {
	if len(indices) == 0 {
		return
	}
	list := e.tree.ensureGroup(e.tree.doc.Root, designSetsPath...)
	var set *Node
	if i := slices.IndexFunc(list.Children(), func(n *Node) bool { return n.Text("Name") == setName }); i >= 0 {
		set = list.Children()[i]
	} else {
		setNumber := 0
		for list.Find(strconv.Itoa(setNumber)) != nil {
			setNumber++
		}
		set = newGroup(strconv.Itoa(setNumber), newValue("Name", "string", setName))
		e.tree.addChild(list, set)
	}
	fields := splitNonEmptyItems(set.Find("Indices"))
	for _, index := range slices.Sorted(slices.Values(indices)) {
		if field := strconv.Itoa(index); !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	e.tree.SetValue(set, nil, "Indices", "string", strings.Join(fields, ";")) // a trailing separator stops the load
}
