package project

import (
	"iter"
	"strconv"
	"strings"
)

// itemValueNodes yields each value node that stores one item: those of all slots, dropped items and projectiles.
func (d *Document) itemValueNodes() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		yieldValues := func(list *Node, valueName string) bool {
			for _, group := range list.Children() {
				if n := group.Find(valueName); n != nil && !yield(n) {
					return false
				}
			}
			return true
		}
		for _, entity := range d.Root.Find(entitiesPath...).Children() {
			for _, slots := range findSlotLists(entity) {
				if !yieldValues(slots, "Contents") {
					return
				}
			}
		}
		if yieldValues(d.Subsystem("Pickables", "Pickables"), "Value") {
			yieldValues(d.Subsystem("Projectiles", "Projectiles"), "Value")
		}
	}
}

// ListItemValues returns the encoded value of everything that d stores outside the terrain: the items in all slots,
// on the ground and in flight, the worn garments, and the moving blocks.
func (d *Document) ListItemValues() (values []int64) {
	addValue := func(text string) {
		if value, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
			values = append(values, value)
		}
	}
	for n := range d.itemValueNodes() {
		addValue(n.Text())
	}
	for _, entity := range d.Root.Find(entitiesPath...).Children() {
		for _, bodyPart := range entity.Find(clothesPath...).Children() {
			for text := range strings.SplitSeq(bodyPart.Text(), ";") {
				addValue(text)
			}
		}
	}
	for _, set := range d.Root.Find(movingSetsPath...).Children() {
		for _, block := range splitItems(set.Find("Blocks")) {
			text, _, _ := strings.Cut(block, ",")
			addValue(text)
		}
	}
	return values
}

// MapItemValues replaces the encoded value of each item in a slot, on the ground or in flight, and of each moving
// block, with the result of mapValue.
func (e *ItemEditor) MapItemValues(mapValue func(int64) int64) {
	mapText := func(text string) (mappedText string, isChanged bool) {
		value, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		if err != nil {
			return text, false
		}
		mappedValue := mapValue(value)
		return strconv.FormatInt(mappedValue, 10), mappedValue != value
	}
	for n := range e.tree.doc.itemValueNodes() {
		if text, isChanged := mapText(n.Text()); isChanged {
			e.tree.updateValue(n, text)
		}
	}
	for _, set := range e.tree.doc.Root.Find(movingSetsPath...).Children() {
		list := set.Find("Blocks")
		for i, block := range splitItems(list) {
			valueText, offsetText, _ := strings.Cut(block, ",")
			if text, isChanged := mapText(valueText); isChanged {
				e.tree.setItem(listItem{list, i, strings.HasSuffix(list.Text(), ";")}, text+","+offsetText)
			}
		}
	}
}
