package panels

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/voxel"
	"terrace/workspace"
)

// Hotbar is the row of nine blocks at the bottom of the view. It is visible while the tool places blocks.
type Hotbar struct {
	// Content fills the view, and is transparent to the mouse outside the row.
	Content fyne.CanvasObject

	host      *ui.Host
	session   *workspace.Workspace
	onChanged func()
	// selectTool activates the tool with an ID.
	selectTool func(id string)
	card       *ui.Card
	row        *fyne.Container
	option     BlockOption
	// displayedState is what row was built for.
	displayedState hotbarState
}

type hotbarState struct {
	slots         [workspace.HotbarSize]voxel.Mix
	isAccepted    [workspace.HotbarSize]bool
	selectedIndex int
	icons         *scene.IconCache
}

// NewHotbar returns a hidden hotbar. It calls onChanged after it has changed the tool's block.
func NewHotbar(host *ui.Host, session *workspace.Workspace, selectTool func(id string), onChanged func()) *Hotbar {
	const margin = 8
	h := &Hotbar{host: host, session: session, selectTool: selectTool, onChanged: onChanged, row: container.New(layout.NewCustomPaddedHBoxLayout(2))}
	h.card = ui.NewCard(h.row)
	h.card.Hide()
	h.Content = ui.WithMinWidthOverride(0, container.NewBorder(nil, ui.WithPadding(0, margin, 0, 0, container.NewCenter(h.card)), nil, nil))
	return h
}

// Refresh shows the hotbar for tool, or hides it.
func (h *Hotbar) Refresh(tool Tool) {
	option, hasBlock := tool.FindBlockOption(h.session)
	h.option = option
	state := hotbarState{}
	if hasBlock {
		state = hotbarState{slots: h.session.Hotbar.Slots, selectedIndex: h.session.Hotbar.FindSlot(option.Get()), icons: h.host.BlockIcons()}
		for i, mix := range state.slots {
			state.isAccepted[i] = option.accepts(h.session.World.Catalogue(), mix)
		}
	}
	if state == h.displayedState {
		return
	}
	h.displayedState, h.row.Objects = state, nil
	for i := 0; i < workspace.HotbarSize && hasBlock; i++ {
		h.row.Objects = append(h.row.Objects, h.newSlot(i))
	}
	ui.SetVisible(h.card, hasBlock)
	h.Content.Refresh()
}

func (h *Hotbar) newSlot(index int) fyne.CanvasObject {
	const slotSize, secondIconSize, unacceptedTranslucency = 42, 18, 0.4
	picker, mix := h.host.NewBlockPicker(h.session.World), h.displayedState.slots[index]
	button := ui.NewButton("", nil, func() { h.SelectSlot(index) })
	icon, number := picker.NewIcon(mix[0].Cell), canvas.NewText(strconv.Itoa(index+1), nil)
	number.TextSize, number.TextStyle.Bold = 10, true
	if index == h.displayedState.selectedIndex {
		button.Importance = widget.HighImportance
	}
	if !h.displayedState.isAccepted[index] {
		icon.Translucency = unacceptedTranslucency
	}
	slot := container.NewStack(button, container.NewCenter(icon), container.NewVBox(ui.WithPadding(0, 0, 2, 0, number)))
	if mix.Len() > 1 {
		secondIcon := picker.NewIcon(mix[1].Cell)
		secondIcon.SetMinSize(fyne.NewSquareSize(secondIconSize))
		slot.Add(container.NewBorder(nil, container.NewBorder(nil, nil, nil, secondIcon), nil, nil))
	}
	return ui.WithMinSize(slotSize, slotSize, slot)
}

// IsVisible reports whether the number keys belong to the hotbar.
func (h *Hotbar) IsVisible() bool { return h.card.Visible() }

// SelectSlot gives the tool the blocks of the slot at index. If it cannot use them, the Build tool takes over.
func (h *Hotbar) SelectSlot(index int) {
	switch {
	case h.host.IsInputBlocked():
		return
	case h.displayedState.isAccepted[index]:
		h.option.Set(h.session.Hotbar.SelectSlot(index))
	default:
		h.session.Build.UseBlock(h.session.Hotbar.SelectSlot(index))
		h.selectTool(BuildTool)
	}
	h.onChanged()
}
