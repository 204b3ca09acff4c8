package panels

import (
	"testing"

	"fyne.io/fyne/v2"

	"terrace/app/internal/uitest"
	"terrace/voxel"
)

func TestMixInABlockOpensAListWithoutADialog(t *testing.T) {
	for _, toolID := range []string{RoomTool, "blocks", "road"} {
		f := newOptionsFixture(t, toolID)
		f.TapButton("Mix in a block")
		uitest.ExpectEqual(t, "top dialog", f.TopDialog(), nil)
		f.TypeText("marble")
		f.PressKey(fyne.KeyReturn)
		option, _ := f.panel.tool.FindBlockOption(f.session)
		expected := voxel.Mix{{Cell: voxel.Cobblestone.Cell(), Weight: 70}, {Cell: voxel.Marble.Cell(), Weight: 30}}
		uitest.ExpectEqual(t, "mix of "+toolID, option.Get(), expected)
		uitest.ExpectEqual(t, "first slot", f.session.Hotbar.Slots[0], expected)
	}
}

func TestHotbarSetsOnlyBlocksThatTheToolAccepts(t *testing.T) {
	const planksSlot, torchSlot = 1, 6
	f := newOptionsFixture(t, "surface")
	var selectedToolID string
	hotbar := NewHotbar(f.Host, f.session, func(id string) { selectedToolID = id }, func() {})
	hotbar.Refresh(f.panel.tool)
	hotbar.SelectSlot(planksSlot)
	hotbar.SelectSlot(torchSlot)
	option, _ := f.panel.tool.FindBlockOption(f.session)
	uitest.ExpectEqual(t, "surface block", option.Get(), voxel.NewMix(voxel.Planks.Cell()))
	uitest.ExpectEqual(t, "tool for the torch", selectedToolID, BuildTool)
	uitest.ExpectEqual(t, "its block", f.session.Build.Block[0].Cell.ID(), voxel.Torch)
	hotbar.Refresh(findTool(&f.state, "flatten"))
	uitest.ExpectEqual(t, "visible for Flatten", hotbar.IsVisible(), false)
}
