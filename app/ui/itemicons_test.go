package ui

import (
	"bytes"
	"encoding/xml"
	"testing"

	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"terrace/tools/parse"
	"terrace/voxel"
	"terrace/voxel/items"
)

func TestEveryItemHasValidColoredIcon(t *testing.T) {
	test.NewTempApp(t)
	for _, version := range []voxel.Version{voxel.Version21, voxel.Version24} {
		catalog := ItemCatalog{ItemIndex: parse.ItemIndex{Blocks: voxel.NewCatalogue(version)}}
		for _, kind := range catalog.ListKinds() {
			block := items.LookupBlock(catalog.Blocks, kind.Item)
			if block.Kind != voxel.KindItem && block.ID != voxel.Sapling {
				continue
			}
			if newItemIcon(block.Name, "") == nil {
				t.Errorf("block %s has no icon for unknown variants", block.Name)
			}
			target := new(canvas.Image)
			catalog.DrawIcon(kind.Item, target)
			img := target.Resource
			if img == nil || !bytes.Contains(img.Content(), []byte(" fill=")) || bytes.Contains(img.Content(), []byte(`"#"`)) || xml.Unmarshal(img.Content(), new(any)) != nil {
				t.Errorf("item %s: the icon is missing, has no fill color or is invalid XML", kind.Name)
			}
		}
	}
}
