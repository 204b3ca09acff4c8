package app

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"terrace/app/ui"
)

// command is a user action with a menu item and, optionally, a shortcut and toolbar buttons.
type command struct {
	window *window
	item   *fyne.MenuItem
	action func()
	// isEnabled, isChecked and getLabel are evaluated at each refresh, and may be nil.
	isEnabled, isChecked func() bool
	getLabel             func() string
	// key is a single-character shortcut, or 0. Fyne's own shortcuts require a modifier.
	key         rune
	functionKey fyne.KeyName
	buttons     []*ui.Button
}

func (m *menus) newCommand(label string, action func()) *command {
	c := &command{window: m.window, action: action}
	c.item = fyne.NewMenuItem(label, c.handleMenuAction)
	m.commands = append(m.commands, c)
	return c
}

// newEditorCommand returns a command that is enabled while a world is open and the optional predicate isEnabled
// holds.
func (m *menus) newEditorCommand(label string, action func(*editor), isEnabled ...func(*editor) bool) *command {
	w := m.window
	c := m.newCommand(label, func() { action(w.editor) })
	c.isEnabled = func() bool { return w.editor != nil && (len(isEnabled) == 0 || isEnabled[0](w.editor)) }
	return c
}

// newToggleCommand returns a checkable command that inverts *setting.
func (m *menus) newToggleCommand(label string, setting *bool) *command {
	c := m.newEditorCommand(label, func(e *editor) {
		*setting = !*setting
		e.handleSettingsChange()
	})
	c.isChecked = func() bool { return *setting }
	return c
}

// withEditorCheck makes the menu item checked while a world is open and isChecked holds.
func (c *command) withEditorCheck(isChecked func(*editor) bool) *command {
	c.isChecked = func() bool { return c.window.editor != nil && isChecked(c.window.editor) }
	return c
}

func (c *command) withControlShortcut(key fyne.KeyName, extraModifiers fyne.KeyModifier) *command {
	return c.withShortcut(&desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | extraModifiers})
}

func (c *command) withShortcut(shortcut fyne.Shortcut) *command {
	c.item.Shortcut = shortcut
	return c
}

// withKey assigns the single-character shortcut key. name is only displayed in the menu: Fyne never fires a
// shortcut without a modifier, so menus.handleTypedRune dispatches it.
func (c *command) withKey(key rune, name fyne.KeyName) *command {
	c.key = key
	return c.withShortcut(&desktop.CustomShortcut{KeyName: name})
}

// withFunctionKey is [command.withKey] for a key that produces no character.
func (c *command) withFunctionKey(name fyne.KeyName) *command {
	c.functionKey = name
	return c.withShortcut(&desktop.CustomShortcut{KeyName: name})
}

func (m *menus) handleFunctionKey(name fyne.KeyName) {
	if i := slices.IndexFunc(m.commands, func(c *command) bool { return c.functionKey == name }); i >= 0 && name != "" {
		m.commands[i].execute()
	}
}

func (c *command) handleMenuAction() {
	if textBox := c.findShortcutReceiver(); textBox != nil {
		textBox.TypedShortcut(c.item.Shortcut)
		return
	}
	c.execute()
}

// findShortcutReceiver returns the focused text box if it should handle the command's shortcut, and otherwise nil.
// Fyne routes Copy, Undo and similar shortcuts to the menu even while a text box has the focus.
func (c *command) findShortcutReceiver() fyne.Shortcutable {
	textBox, _ := c.window.Canvas.Focused().(fyne.Shortcutable)
	numberBox, isNumberBox := textBox.(*ui.NumberBox)
	switch c.item.Shortcut.(type) {
	case nil, *desktop.CustomShortcut:
		return nil
	case *fyne.ShortcutUndo, *fyne.ShortcutRedo:
		if isNumberBox && numberBox.IsInPanel() {
			return nil
		}
	}
	if c.window.IsMenuOpen() {
		return nil
	}
	return textBox
}

func (c *command) execute() {
	if !c.window.IsInputBlocked() && (c.isEnabled == nil || c.isEnabled()) {
		c.window.TypingGuard.Stop()
		if e := c.window.editor; e != nil {
			e.views.EndGesture()
		}
		c.action()
	}
}

func (m *menus) handleTypedRune(r rune) {
	layout := ui.GetKeyboardLayout()
	r = layout.ToShortcut(r)
	if e := m.window.editor; e != nil && e.isFlightKeyActive(layout.FindPosition(r)) {
		return
	}
	if m.window.TypingGuard.Extend() {
		return
	}
	if e := m.window.editor; e != nil && e.hotbar.IsVisible() && r >= '1' && r <= '9' { // these keys otherwise select the layer
		e.hotbar.SelectSlot(int(r - '1'))
		return
	}
	if r == '=' {
		r = '+' // the unshifted character of the + key
	}
	if i := slices.IndexFunc(m.commands, func(c *command) bool { return c.key == r }); i >= 0 {
		m.commands[i].execute()
	}
}

// releaseButtons drops the references to the toolbar buttons of a closed editor.
func (m *menus) releaseButtons() {
	for _, c := range m.commands {
		c.buttons = nil
	}
	m.textHasFocus = false
}

func (c *command) newButton(label string, icon fyne.Resource) *ui.Button {
	button := ui.NewFlatButton(label, icon, c.execute)
	c.buttons = append(c.buttons, button)
	return button
}

// isTextCommand reports whether the command also applies to a focused text box.
func (c *command) isTextCommand() bool {
	switch c.item.Shortcut.(type) {
	case *fyne.ShortcutCut, *fyne.ShortcutCopy, *fyne.ShortcutPaste, *fyne.ShortcutSelectAll:
		return true
	}
	return false
}

func (m *menus) setTextFocus(textHasFocus bool) {
	if m.textHasFocus != textHasFocus {
		m.textHasFocus = textHasFocus
		m.refresh()
	}
}

func (m *menus) refresh() {
	isChanged := false
	for _, c := range m.commands {
		previousItem := *c.item
		c.item.Disabled = c.isEnabled != nil && !c.isEnabled() && (!m.textHasFocus || !c.isTextCommand())
		c.item.Checked = c.isChecked != nil && c.isChecked()
		if c.getLabel != nil {
			c.item.Label = c.getLabel()
		}
		isChanged = isChanged || previousItem.Disabled != c.item.Disabled || previousItem.Checked != c.item.Checked || previousItem.Label != c.item.Label
		for _, button := range c.buttons {
			ui.SetEnabled(button, !c.item.Disabled)
		}
	}
	if isChanged {
		m.window.fyneWindow.MainMenu().Refresh()
	}
}
