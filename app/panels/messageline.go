package panels

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
)

// maxLineLength limits the text that is measured and drawn, in runes. No window is wide enough for more.
const maxLineLength = 400

// Message is the content of a [MessageLine]. Its texts must already be translated.
type Message struct {
	Headline string
	Notes    []string
	// IsEmphasized draws the text in bold, for the reason why an edit had no effect.
	IsEmphasized bool
	// OnAction, if not nil, is called by a button with ActionLabel.
	ActionLabel string
	OnAction    func()
}

// MessageLine is the row of the status bar that shows the latest message, or a hint while there is none. Its height
// is constant. A button opens a message that does not fit.
type MessageLine struct {
	Content *fyne.Container

	label                       *widget.Label
	actionButton, showAllButton *ui.Button
	message                     Message
	hint                        string
}

// NewMessageLine returns an empty line.
func NewMessageLine(host *ui.Host) *MessageLine {
	l := &MessageLine{label: ui.NewTruncatedLabel("")}
	l.actionButton = ui.NewButton("", nil, func() { l.message.OnAction() })
	l.showAllButton = ui.NewButton(ui.Tr("Show all…"), nil, func() { showFullText(host, ui.JoinLines(l.listSentences())) })
	l.Content = container.New(l, l.label, l.actionButton, l.showAllButton)
	l.Clear()
	return l
}

func showFullText(host *ui.Host, text string) {
	host.ShowMessage(ui.Tr("The whole message"), text, nil)
}

// ShowMessage replaces the current message.
func (l *MessageLine) ShowMessage(message Message) {
	l.message = message
	l.label.Text = cmp.Or(ui.TruncateText(strings.Join(strings.Fields(strings.Join(l.listSentences(), " ")), " "), maxLineLength), l.hint)
	l.label.TextStyle.Bold = message.IsEmphasized
	l.actionButton.Text = message.ActionLabel
	ui.SetVisible(l.actionButton, message.OnAction != nil)
	l.Content.Refresh()
}

// Clear replaces the current message with the hint.
func (l *MessageLine) Clear() { l.ShowMessage(Message{}) }

// SetHint sets the text that is shown while there is no message.
func (l *MessageLine) SetHint(hint string) {
	if hint != l.hint {
		l.hint = hint
		l.ShowMessage(l.message)
	}
}

// listSentences returns the headline and the notes, each with final punctuation so that they can share a line.
func (l *MessageLine) listSentences() (sentences []string) {
	for _, text := range slices.Concat([]string{l.message.Headline}, l.message.Notes) {
		switch {
		case text == "":
		case strings.TrimRight(text, ".。!！?？…") != text:
			sentences = append(sentences, text)
		default:
			sentences = append(sentences, ui.FormatSentence(text))
		}
	}
	return sentences
}

// MinSize implements [fyne.Layout].
func (*MessageLine) MinSize([]fyne.CanvasObject) fyne.Size {
	const height = 26
	return fyne.NewSize(0, height)
}

// Layout implements [fyne.Layout]. The buttons follow the text.
func (l *MessageLine) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	textWidth := fyne.MeasureText(l.label.Text, theme.TextSize(), l.label.TextStyle).Width + 3*theme.InnerPadding()
	freeWidth := size.Width
	var buttons []*ui.Button
	addButton := func(button *ui.Button) {
		buttons = append(buttons, button)
		freeWidth -= button.MinSize().Width + theme.Padding()
	}
	if l.actionButton.Visible() {
		addButton(l.actionButton)
	}
	ui.SetVisible(l.showAllButton, l.message.Headline != "" && textWidth > freeWidth)
	if l.showAllButton.Visible() {
		addButton(l.showAllButton)
	}
	x, labelHeight := max(min(textWidth, freeWidth), 0), l.label.MinSize().Height
	l.label.Resize(fyne.NewSize(x, labelHeight))
	l.label.Move(fyne.NewPos(0, (size.Height-labelHeight)/2))
	for _, button := range buttons {
		button.Resize(fyne.NewSize(button.MinSize().Width, size.Height-2))
		button.Move(fyne.NewPos(x, 2))
		x += button.Size().Width + theme.Padding()
	}
}
