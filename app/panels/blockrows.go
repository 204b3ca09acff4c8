package panels

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/render/scene"
	"terrace/tools/spec"
	"terrace/voxel"
	"terrace/workspace"
)

// BlockOption is a tool's option that holds blocks.
type BlockOption struct {
	Get func() voxel.Mix
	Set func(voxel.Mix)
	// param has the key and the restrictions.
	param            spec.Block
	acceptsFurniture bool
}

func newBuildingBlockOption(session *workspace.Workspace) BlockOption {
	return BlockOption{Get: func() voxel.Mix { return session.Build.Block }, Set: session.Build.UseBlock, acceptsFurniture: true}
}

func newWallBlockOption(session *workspace.Workspace) BlockOption {
	return BlockOption{Get: func() voxel.Mix { return session.Build.WallBlock }, Set: session.Build.UseWallBlock, param: spec.Block{Filter: workspace.IsWallBlock}}
}

func newParamBlockOption(param spec.Block, values spec.Values) BlockOption {
	return BlockOption{Get: func() voxel.Mix { return param.Get(values) }, Set: func(mix voxel.Mix) { param.Set(values, mix) }, param: param}
}

// FindBlockOption returns the option that holds the blocks that t places.
func (t Tool) FindBlockOption(session *workspace.Workspace) (option BlockOption, found bool) {
	if t.ID == RoomTool || t.ID == CorridorTool || t.ID == TextTool {
		return newWallBlockOption(session), true
	}
	if t.Spec == nil {
		return newBuildingBlockOption(session), t.IsBuildingTool()
	}
	values := session.Tools.Values(t.Spec)
	for _, param := range t.Spec.Action(values).Params {
		if blockParam, isBlock := param.(spec.Block); isBlock && !blockParam.IsPattern {
			return newParamBlockOption(blockParam, values), true
		}
	}
	return option, false
}

// accepts reports whether o can hold each block of mix.
func (o BlockOption) accepts(catalog *voxel.Catalogue, mix voxel.Mix) bool {
	return !slices.ContainsFunc(slices.Collect(mix.Cells()), func(cell voxel.Cell) bool {
		return cell.ID() == voxel.Furniture && !o.acceptsFurniture || o.param.Filter != nil && !o.param.Filter(catalog.Block(cell.ID()))
	})
}

// openBlockList is the list of blocks that is unfolded in the panel. It outlives a rebuild, so it keeps its search text and
// scroll position.
type openBlockList struct {
	optionKey string
	partIndex int
	content   fyne.CanvasObject
	// icons identifies the palette and the designs that content shows.
	icons *scene.IconCache
}

// blockRows builds the rows of one [BlockOption].
type blockRows struct {
	BlockOption
	form   *formBuilder
	picker ui.BlockPicker
}

// addBlockRows adds a button for each block of option, which unfolds a list, and the controls of a mix.
func addBlockRows(form *formBuilder, option BlockOption) {
	r, mix := blockRows{option, form, form.host.NewBlockPicker(form.session.World)}, option.Get()
	r.picker.ListsFurniture = option.acceptsFurniture
	form.addLayoutKey(func() any {
		var cells [voxel.MaxMixSize]voxel.Cell
		copy(cells[:], slices.Collect(option.Get().Cells()))
		return [...]any{cells, option.Get().Len(), form.host.BlockIcons()} // the icons change with the palette and the designs
	})
	for i := range mix.Len() {
		r.addPart(mix, i)
	}
	if option.param.IsPattern || mix.Len() == voxel.MaxMixSize {
		return
	}
	mixButton := ui.NewFlatButton(ui.Tr("Mix in a block"), theme.ContentAddIcon(), r.appendPart)
	mixButton.Alignment = widget.ButtonAlignLeading
	form.addRow(mixButton)
}

func (r blockRows) isListOpen(partIndex int) bool {
	list := r.form.blockList
	return list.icons == r.form.host.BlockIcons() && list.optionKey == r.param.Key && list.partIndex == partIndex
}

func (r blockRows) addPart(mix voxel.Mix, index int) {
	row := r.picker.NewFoldButton(mix[index].Cell, r.isListOpen(index), func() { r.toggleList(index) })
	if mix.Len() > 1 {
		row = container.NewBorder(nil, nil, nil, ui.NewFlatButton("", theme.CancelIcon(), func() { r.removePart(index) }), row)
	}
	r.form.addRow(ui.WithPadding(2, 2, 0, 0, row))
	if r.isListOpen(index) {
		r.addRecentBlocks(index)
		r.form.addRow(r.form.blockList.content)
	}
	if mix.Len() > 1 {
		r.form.addRow(r.form.newNumberField(ui.Tr("How much of it"), 1, voxel.DefaultMixWeight, func() int { return r.Get()[index].Weight }, func(weight int) {
			r.modifyMix(func(mix *voxel.Mix) { mix[index].Weight = weight })
		}).Container)
	}
}

func (r blockRows) addRecentBlocks(partIndex int) {
	row := container.NewHBox()
	for _, cell := range r.form.session.Hotbar.RecentCells {
		if r.accepts(r.form.session.World.Catalogue(), voxel.NewMix(cell)) {
			row.Add(container.NewStack(ui.NewButton("", nil, func() { r.setCell(partIndex, cell) }), ui.WithPadding(2, 2, 2, 2, r.picker.NewIcon(cell))))
		}
	}
	r.form.addRow(ui.WithPadding(0, 2, 0, 0, row))
}

// modifyMix changes the option, and the hotbar with it.
func (r blockRows) modifyMix(modify func(*voxel.Mix)) {
	oldMix := r.Get()
	newMix := oldMix
	modify(&newMix)
	if !r.param.IsPattern {
		r.form.session.Hotbar.Replace(oldMix, newMix)
	}
	r.Set(newMix)
}

func (r blockRows) setCell(partIndex int, cell voxel.Cell) {
	r.modifyMix(func(mix *voxel.Mix) { mix[min(partIndex, mix.Len()-1)].Cell = cell })
	r.form.host.Canvas.Unfocus() // so that the number keys reach the hotbar
	r.form.notifyChanged()
}

func (r blockRows) toggleList(partIndex int) {
	const listHeight = 200
	if r.isListOpen(partIndex) {
		r.form.blockList = openBlockList{}
		r.form.parent.Rebuild()
		return
	}
	list := r.picker.NewBlockList(r.param.Filter, listHeight, func(cell voxel.Cell) { r.setCell(partIndex, cell) })
	r.form.blockList = openBlockList{r.param.Key, partIndex, list.Content, r.form.host.BlockIcons()}
	r.form.parent.Rebuild()
	r.form.host.Canvas.Focus(list.SearchField)
}

func (r blockRows) appendPart() {
	const mainWeight, addedWeight = 70, 30
	index := r.Get().Len()
	r.modifyMix(func(mix *voxel.Mix) {
		if index == 1 {
			mix[0].Weight = mainWeight
		}
		mix[index] = voxel.MixPart{Cell: mix[0].Cell, Weight: addedWeight}
	})
	r.form.blockList = openBlockList{}
	r.toggleList(index)
	r.form.actions.OnChanged()
}

func (r blockRows) removePart(index int) {
	r.modifyMix(func(mix *voxel.Mix) {
		copy(mix[index:], mix[index+1:])
		mix[len(mix)-1] = voxel.MixPart{}
		if mix.Len() == 1 {
			*mix = voxel.NewMix(mix[0].Cell)
		}
	})
	r.form.blockList = openBlockList{}
	r.form.notifyChanged()
}
