package gamestate

import (
	"cmp"
	"slices"
	"strings"

	"terrace/internal/message"
	"terrace/voxel"
	"terrace/voxel/items"
	"terrace/world/project"
)

// Up to version 1.28, a slot value has the item ID in its low 8 bits and the data from bit 12.
const (
	oldItemIDMask    = 255
	oldItemDataShift = 12
)

// NewItemCodec returns the conversion between canonical cells and the slot values of blocks.Version().
func NewItemCodec(blocks *voxel.Catalogue) project.ItemCodec {
	return project.ItemCodec{
		Decode: func(value int64) voxel.Cell {
			item := voxel.Cell(value).WithData(voxel.Cell(value).Data())
			if blocks.Version() < voxel.Version129 {
				item = blocks.ToCanonical(voxel.NewCell(voxel.ID(value&oldItemIDMask), uint32(value>>oldItemDataShift)))
			}
			return items.ToCanonicalEgg(blocks, item)
		},
		Encode: func(item voxel.Cell) (int64, bool) {
			nativeItem := blocks.FromCanonical(item)
			isMod, _ := blocks.IsMod(item.ID())
			isKnown := nativeItem.ID() != voxel.Air && blocks.ToCanonical(nativeItem).ID() == item.ID() && blocks.Kind(nativeItem) != voxel.KindUnknown
			return EncodeItem(blocks, item), isKnown && !items.IsMissingEgg(blocks.Version(), item) || isMod
		},
	}
}

// EncodeItem returns the slot value of item, without checking that blocks' version has the item.
func EncodeItem(blocks *voxel.Catalogue, item voxel.Cell) int64 {
	nativeItem := items.FromCanonical(blocks, item)
	if blocks.Version() < voxel.Version129 {
		return int64(nativeItem.ID()) | int64(nativeItem.Data())<<oldItemDataShift
	}
	return int64(int32(nativeItem))
}

// ItemCount is the number of items with one name.
type ItemCount struct {
	Name  string
	Count int
}

// SortItemCounts returns the positive elements of countsByName, by descending count and then by name.
func SortItemCounts(countsByName map[string]int) []ItemCount {
	var counts []ItemCount
	for name, count := range countsByName {
		if count > 0 {
			counts = append(counts, ItemCount{name, count})
		}
	}
	slices.SortFunc(counts, func(a, b ItemCount) int { return cmp.Or(b.Count-a.Count, strings.Compare(a.Name, b.Name)) })
	return counts
}

// FormatItemCounts returns counts as a list such as "bread × 3, bow × 1".
func FormatItemCounts(counts []ItemCount) message.Text {
	parts := make([]message.Text, len(counts))
	for i, item := range counts {
		parts[i] = message.New("%s × %d", message.FromName(item.Name), item.Count)
	}
	return message.JoinList(parts...)
}

// FormatLostItems returns the note that reports counts as lost.
func FormatLostItems(counts []ItemCount) message.Text {
	totalCount := 0
	for _, item := range counts {
		totalCount += item.Count
	}
	return message.New("Lost %s: %s.", message.Count(totalCount, "item"), FormatItemCounts(counts))
}
