package panels

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/workspace"
)

// formParent is the panel that displays the widgets of a formBuilder.
type formParent interface {
	Rebuild()
	SyncValues()
	refreshLayout()
	scrollToBottom()
}

// formBuilder collects the widgets of one tool's options, and the callbacks that keep them up to date.
type formBuilder struct {
	host    *ui.Host
	session *workspace.Workspace
	actions OptionActions
	parent  formParent

	rows   *fyne.Container
	footer *fyne.Container // controls that apply to the selection
	// syncCallbacks copy option values into the widgets.
	syncCallbacks []func()
	// refreshCallbacks update the widgets that depend on the workspace's state, such as the selection.
	refreshCallbacks []func()
	// getLayoutKey returns a comparable summary of the values that determine the rows. A change causes a rebuild.
	getLayoutKey func() any
	// isExpanded is the state of the More options button. It persists across rebuilds and tools.
	isExpanded bool
	blockList  openBlockList
	// initialFocus, if not nil, gets the focus when the tool is selected.
	initialFocus fyne.Focusable
}

func newFormBuilder(host *ui.Host, session *workspace.Workspace, actions OptionActions, parent formParent) *formBuilder {
	f := &formBuilder{host: host, session: session, actions: actions, parent: parent, rows: ui.NewCompactVBox(), footer: ui.NewCompactVBox()}
	f.reset()
	return f
}

// reset removes all widgets and callbacks.
func (f *formBuilder) reset() {
	f.rows.Objects, f.footer.Objects = nil, nil
	f.syncCallbacks, f.refreshCallbacks, f.initialFocus = nil, nil, nil
	f.getLayoutKey = func() any { return nil }
}

// addLayoutKey adds a comparable value whose change causes a rebuild.
func (f *formBuilder) addLayoutKey(getKey func() any) {
	getOtherKeys := f.getLayoutKey
	f.getLayoutKey = func() any { return [...]any{getOtherKeys(), getKey()} }
}

// notifyChanged must be called after a widget has changed an option.
func (f *formBuilder) notifyChanged() {
	f.parent.SyncValues()
	f.actions.OnChanged()
}

func (f *formBuilder) addRefreshCallback(refresh func()) {
	f.refreshCallbacks = append(f.refreshCallbacks, refresh)
}

func (f *formBuilder) addRow(object fyne.CanvasObject) {
	switch object.(type) {
	case *ui.Button, *ui.DropDown:
		object = ui.WithPadding(2, 2, 0, 0, object)
	}
	f.rows.Objects = append(f.rows.Objects, object)
}

func (f *formBuilder) addHint(text string) {
	if text != "" {
		f.addRow(ui.WithCaptionSize(ui.NewParagraph(text)))
	}
}

func (f *formBuilder) addSeparator() { f.addRow(ui.WithPadding(4, 4, 0, 0, widget.NewSeparator())) }

// addExpander adds a separator and the More options button, and reports whether the caller should add the advanced
// rows. With isForcedOpen it omits the button and returns true.
func (f *formBuilder) addExpander(isForcedOpen bool) bool {
	f.addRow(ui.WithPadding(4, 0, 0, 0, widget.NewSeparator()))
	if isForcedOpen {
		return true
	}
	expander := ui.NewFlatButton(ui.Tr("More options"), theme.NavigateNextIcon(), func() {
		f.isExpanded = !f.isExpanded
		f.parent.Rebuild()
	})
	expander.Alignment = widget.ButtonAlignLeading
	if f.isExpanded {
		expander.Icon = theme.MenuDropDownIcon()
	}
	f.addRow(expander)
	return f.isExpanded
}

// newCheckBoxFunc returns a check box that reads its value with getValue and writes it with setValue.
func (f *formBuilder) newCheckBoxFunc(label string, getValue func() bool, setValue func(bool)) *ui.CheckBox {
	isChecked := getValue()
	box := ui.NewCheckBox(label, &isChecked, func() {
		if isChecked != getValue() {
			setValue(isChecked)
			f.notifyChanged()
		}
	})
	f.syncCallbacks = append(f.syncCallbacks, func() { box.SetChecked(getValue()) })
	return box
}

func (f *formBuilder) newCheckBox(label string, value *bool) *ui.CheckBox {
	return f.newCheckBoxFunc(label, func() bool { return *value }, func(isChecked bool) { *value = isChecked })
}

func (f *formBuilder) newNumberField(label string, minValue, maxValue int, getValue func() int, setValue func(int)) *ui.NumberField {
	field := f.host.NewNumberFieldFunc(label, minValue, maxValue, getValue, func(n int) {
		setValue(n)
		f.notifyChanged()
	})
	f.syncCallbacks = append(f.syncCallbacks, field.SyncValue)
	return field
}

func (f *formBuilder) addNumberField(label string, value *int, minValue, maxValue int) *ui.NumberField {
	field := f.newNumberField(label, minValue, maxValue, func() int { return *value }, func(n int) { *value = n })
	f.addRow(field.Container)
	return field
}

// addNumberBox is [formBuilder.addNumberField] without the slider.
func (f *formBuilder) addNumberBox(label string, value *int, minValue, maxValue int) {
	f.addRow(f.newNumberField("", minValue, maxValue, func() int { return *value }, func(n int) { *value = n }).NewBoxLayout(label))
}

// newButton returns a button that calls action unless input is blocked. isEnabled, if not nil, is evaluated at each
// refresh.
func (f *formBuilder) newButton(text string, action func(), isEnabled func() bool) *ui.Button {
	button := ui.NewButton(text, nil, func() {
		if !f.host.IsInputBlocked() {
			action()
		}
	})
	if isEnabled != nil {
		f.addRefreshCallback(func() { ui.SetEnabled(button, isEnabled()) })
	}
	return button
}

// newPrimaryButton is [formBuilder.newButton] with a highlight, for the button that applies the tool.
func (f *formBuilder) newPrimaryButton(text string, action func(), isEnabled func() bool) fyne.CanvasObject {
	button := f.newButton(text, action, isEnabled)
	button.Importance = widget.HighImportance
	return ui.WithPadding(2, 0, 0, 0, button)
}
