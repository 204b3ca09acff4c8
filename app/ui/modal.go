package ui

import (
	"slices"
	"strings"

	"terrace/internal/message"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Dialog widths, in Fyne units.
const (
	NarrowDialogWidth  = 400
	DefaultDialogWidth = 520
	WideDialogWidth    = 700
)

// Modal is a modal dialog. Unlike Fyne's dialogs, it handles Esc and Enter and adjusts its height to wrapped text.
type Modal struct {
	host    *Host
	title   string
	content fyne.CanvasObject
	width   float32
	popup   *widget.PopUp
	// PreferredHeight, if not 0, is the height of a dialog whose content can shrink to fit a small window.
	PreferredHeight float32
	// Dismiss is called on Esc. Accept, if not nil, is called on Enter.
	Dismiss, Accept func()
	// OnClosed, if not nil, is called once when the dialog closes, whatever the cause.
	OnClosed func()
}

func (h *Host) NewModal(title string, content fyne.CanvasObject, width float32) *Modal {
	m := &Modal{host: h, title: title, content: content, width: width}
	m.Dismiss = m.Close
	return m
}

// NewCloseButton returns a button that closes the dialog and then calls action, which may be nil.
func (m *Modal) NewCloseButton(text string, action func()) *widget.Button {
	return widget.NewButton(text, func() {
		m.Close()
		if action != nil {
			action()
		}
	})
}

// SetDefaultButton highlights button, makes Enter activate it while it is enabled, and returns it.
func (m *Modal) SetDefaultButton(button *widget.Button) *widget.Button {
	button.Importance = widget.HighImportance
	m.Accept = func() {
		if !button.Disabled() {
			button.OnTapped()
		}
	}
	return button
}

// NewDefaultCloseButton returns a [Modal.NewCloseButton] that is the default button.
func (m *Modal) NewDefaultCloseButton(text string, action func()) *widget.Button {
	return m.SetDefaultButton(m.NewCloseButton(text, action))
}

func (m *Modal) NewCancelButton() *widget.Button {
	return widget.NewButton(Tr("Cancel"), func() { m.Dismiss() })
}

func (m *Modal) Show(buttons ...fyne.CanvasObject) {
	title := widget.NewLabelWithStyle(m.title, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
	title.SizeName, title.Truncation = theme.SizeNameSubHeadingText, fyne.TextTruncateEllipsis
	buttonRow := container.NewHBox(layout.NewSpacer())
	for _, button := range buttons {
		buttonRow.Add(WithMinSize(84, 32, button))
	}
	body := container.NewBorder(title, WithPadding(8, 0, 0, 0, buttonRow), nil, nil, m.content)
	m.popup = widget.NewModalPopUp(WithPadding(6, 10, 10, 10, body), m.host.Canvas)
	m.host.dialogs = append(m.host.dialogs, m)
	m.popup.Show()
	m.ResizeToContent()
	registerWidgets(m.host.Canvas)
	m.host.SyncTextFocus()
	m.host.OnDialogShown()
}

// ResizeToContent sets the dialog's height to that of its content. It iterates because the height of wrapped text
// is known only after its width is set.
func (m *Modal) ResizeToContent() {
	if m.popup == nil {
		return // Show has not been called yet
	}
	for range 3 {
		height := m.popup.MinSize().Height
		m.popup.Resize(fyne.NewSize(m.width, max(height, m.PreferredHeight)))
		m.popup.Refresh()
		if m.popup.MinSize().Height == height {
			return
		}
	}
}

// TypedKey calls Dismiss for Esc and Accept for Enter.
func (m *Modal) TypedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEscape:
		m.Dismiss()
	case IsEnter(e.Name) && m.Accept != nil:
		m.Accept()
	}
}

// Close removes the dialog from the stack, leaving those above it open. Closing a closed dialog does nothing.
func (m *Modal) Close() {
	host := m.host
	index := slices.Index(host.dialogs, m)
	if index < 0 {
		return
	}
	focusedWidget := host.Canvas.Focused()
	m.popup.Hide() // Fyne also removes every overlay above it
	host.dialogs = slices.Delete(host.dialogs, index, index+1)
	for _, higherDialog := range host.dialogs[index:] {
		higherDialog.popup.Hide()
		higherDialog.popup.Show()
	}
	if input, isText := focusedWidget.(TextInput); isText && index < len(host.dialogs) {
		host.Canvas.Focus(input)
	}
	host.SyncTextFocus()
	if m.OnClosed != nil {
		m.OnClosed()
	}
}

// NewScrollableText returns a paragraph, in a scroll container if text is too long for a dialog.
func NewScrollableText(text string) fyne.CanvasObject {
	const maxRunes, maxLines = 900, 12
	if len([]rune(text)) < maxRunes && strings.Count(text, "\n") < maxLines {
		return NewParagraph(text)
	}
	return WithMinSize(0, 280, container.NewVScroll(NewParagraph(text)))
}

// ShowMessage shows a message box. It calls onClosed, which may be nil, when the user closes it.
func (h *Host) ShowMessage(title, text string, onClosed func()) {
	m := h.NewModal(title, NewScrollableText(text), DefaultDialogWidth)
	okButton := m.NewDefaultCloseButton(Tr("OK"), onClosed)
	m.Dismiss = okButton.OnTapped
	m.Show(okButton)
}

func (h *Host) ShowError(err error) { h.ShowMessage(Tr("That did not work"), FormatError(err), nil) }

func FormatError(err error) string { return FormatSentence(Translate(message.FromError(err))) }

// QuestionChoice is a button of [Host.ShowQuestion].
type QuestionChoice struct {
	label  string
	action func()
}

// NewQuestionChoice returns a choice that calls action. The label must already be translated.
func NewQuestionChoice(label string, action func()) QuestionChoice {
	return QuestionChoice{label, action}
}

// ShowQuestion shows a dialog with a Cancel button and one button for each of choices. The last choice is the
// default.
func (h *Host) ShowQuestion(title, question string, choices ...QuestionChoice) {
	m := h.NewModal(title, NewScrollableText(question), DefaultDialogWidth)
	buttons := []fyne.CanvasObject{m.NewCancelButton()}
	for i, choice := range choices {
		button := m.NewCloseButton(choice.label, choice.action)
		if i == len(choices)-1 {
			m.SetDefaultButton(button)
		}
		buttons = append(buttons, button)
	}
	m.Show(buttons...)
}

func JoinLines(lines []string) string { return strings.Join(lines, "\n") }
