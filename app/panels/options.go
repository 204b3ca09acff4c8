// Package panels implements the toolbox, the tool options, the status bar and the other panels around and over the
// views.
package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/tools"
	"terrace/voxel"
	"terrace/workspace"
)

// optionsPanelWidth is the width of the [OptionsPanel], in Fyne units.
const optionsPanelWidth = 236

// OptionsPanel displays the options of the active tool.
type OptionsPanel struct {
	Content fyne.CanvasObject

	tool            Tool
	form            *formBuilder
	scrollContainer *container.Scroll
	// builtLayoutKey is the form's layout key at the time of the last rebuild.
	builtLayoutKey any
}

// OptionActions holds the callbacks from the options panel to the window.
type OptionActions struct {
	// OnChanged is called after the user changes an option.
	OnChanged              func()
	SelectTool             func(id string)
	StartPicking           func()
	SelectByCoordinates    func()
	OpenFile               func(exchange.Format)
	OpenSchematicDirectory func()
	OpenLibrary            func()
	SaveToLibrary          func()
	OpenBrushImage         func()
	Copy                   func(isCut bool)
	Paste                  func()
	EditMemory             func(voxel.BlockPos)
	CountBlocks            func(heights tools.Range)
}

// NewOptionsPanel returns an empty panel. Call [OptionsPanel.ShowTool] to populate it.
func NewOptionsPanel(host *ui.Host, session *workspace.Workspace, actions OptionActions) *OptionsPanel {
	p := new(OptionsPanel)
	p.form = newFormBuilder(host, session, actions, p)
	p.scrollContainer = container.NewVScroll(ui.WithPadding(0, 4, 0, 10, p.form.rows))
	footer := ui.WithPadding(0, 4, 0, 10, p.form.footer)
	p.Content = ui.WithMinSize(optionsPanelWidth, 0, container.NewBorder(nil, footer, nil, nil, p.scrollContainer))
	return p
}

// ShowTool replaces the panel's content with the options of tool.
func (p *OptionsPanel) ShowTool(tool Tool) {
	p.tool, p.form.blockList = tool, openBlockList{}
	p.Rebuild()
	p.scrollContainer.ScrollToTop()
	if p.form.initialFocus != nil {
		p.form.host.Canvas.Focus(p.form.initialFocus)
	}
}

// Rebuild recreates the widgets of the active tool. Unless a dialog is open, it clears the focus first.
func (p *OptionsPanel) Rebuild() {
	if host := p.form.host; host.TopDialog() == nil {
		host.Canvas.Unfocus()
	}
	p.form.reset()
	p.addToolButtons()
	p.form.addHint(p.tool.Hint)
	if p.tool.buildPanel != nil {
		p.tool.buildPanel(p.form)
	}
	p.builtLayoutKey = p.form.getLayoutKey()
	p.Refresh()
	p.Content.Refresh()
}

// addToolButtons adds a button for each tool of the active entry, or a heading if there is only one.
func (p *OptionsPanel) addToolButtons() {
	var options []ui.Option[string]
	for _, tool := range FindEntry(p.tool.ID).Tools {
		options = append(options, ui.NewOption(tool.ID, tool.Name))
	}
	if len(options) == 1 {
		p.form.addRow(ui.WithPadding(4, -8, 0, 0, ui.NewHeading(p.tool.Name)))
		return
	}
	selectedID := p.tool.ID
	p.form.addRow(ui.WithPadding(6, 0, 0, 0, newButtonGrid(&selectedID, func() { p.form.actions.SelectTool(selectedID) }, options)))
}

// newButtonGrid returns a segmented control in two columns, or in one if a label is too long for that.
func newButtonGrid[T comparable](value *T, onChanged func(), options []ui.Option[T]) fyne.CanvasObject {
	const margin = 14
	control := ui.NewSegmentedControl(value, onChanged, options...)
	control.Layout = layout.NewGridLayoutWithColumns(2)
	if control.MinSize().Width > optionsPanelWidth-margin {
		control.Layout = layout.NewGridLayoutWithColumns(1)
	}
	return control.Container
}

// Refresh updates the widgets that depend on the workspace's state. The footer is visible only while there is a
// selection.
func (p *OptionsPanel) Refresh() {
	for _, refresh := range p.form.refreshCallbacks {
		refresh()
	}
	showsFooter := len(p.form.footer.Objects) > 0 && p.form.session.Selection.IsActive()
	if p.form.footer.Visible() != showsFooter {
		ui.SetVisible(p.form.footer, showsFooter)
		p.Content.Refresh()
	}
}

// SyncValues copies the current option values into the widgets. It rebuilds the panel first if the layout key has
// changed.
func (p *OptionsPanel) SyncValues() {
	if p.form.getLayoutKey() != p.builtLayoutKey {
		p.Rebuild()
	}
	for _, syncValue := range p.form.syncCallbacks {
		syncValue()
	}
}

func (p *OptionsPanel) refreshLayout() { p.Content.Refresh() }

func (p *OptionsPanel) scrollToBottom() { p.scrollContainer.ScrollToBottom() }
