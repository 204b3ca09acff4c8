package ui

import (
	"slices"

	"terrace/render/tile"
	"terrace/tools/spec"
	"terrace/voxel"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// NewCheckBox returns a check box bound to *value. onChanged may be nil.
func NewCheckBox(label string, value *bool, onChanged func()) *CheckBox {
	checkBox := &CheckBox{widget.Check{Text: label, Checked: *value, OnChanged: func(isChecked bool) {
		*value = isChecked
		if onChanged != nil {
			onChanged()
		}
	}}}
	checkBox.ExtendBaseWidget(checkBox)
	return checkBox
}

// Option is a selectable value with its display label.
type Option[T comparable] struct {
	value T
	label string
}

// NewOption returns an option. The label must already be translated.
func NewOption[T comparable](value T, label string) Option[T] { return Option[T]{value, label} }

func (option Option[T]) Value() T      { return option.value }
func (option Option[T]) Label() string { return option.label }

// ListChoiceOptions returns the options of choice that are available in version. Each value is an index into
// choice.Options.
func ListChoiceOptions(choice spec.Choice, version voxel.Version) (options []Option[int]) {
	for i, option := range choice.Options {
		if option.IsAvailable == nil || option.IsAvailable(version) {
			options = append(options, NewOption(i, capitalizeText(Tr(option.Label))))
		}
	}
	return options
}

// NewDropDown returns a drop-down list bound to *value. If *value matches none of options, it is set to the first.
// onChanged may be nil.
func NewDropDown[T comparable](value *T, onChanged func(), options ...Option[T]) *DropDown {
	dropDown := new(DropDown)
	dropDown.ExtendBaseWidget(dropDown)
	for _, option := range options {
		dropDown.Options = append(dropDown.Options, option.label)
	}
	currentOption := options[max(slices.IndexFunc(options, func(option Option[T]) bool { return option.value == *value }), 0)]
	*value, dropDown.Selected, dropDown.PlaceHolder = currentOption.value, currentOption.label, " "
	dropDown.OnChanged = func(string) {
		*value = options[dropDown.SelectedIndex()].value
		if onChanged != nil {
			onChanged()
		}
	}
	return dropDown
}

// SegmentedControl is a row of mutually exclusive buttons bound to a variable.
type SegmentedControl[T comparable] struct {
	*fyne.Container
	value   *T
	options []Option[T]
}

func NewSegmentedControl[T comparable](value *T, onChanged func(), options ...Option[T]) *SegmentedControl[T] {
	s := &SegmentedControl[T]{container.NewGridWithRows(1), value, options}
	for _, option := range options {
		s.Add(NewButton(option.label, nil, func() {
			*value = option.value
			s.SyncValue()
			if onChanged != nil {
				onChanged()
			}
		}))
	}
	s.SyncValue()
	return s
}

// SyncValue highlights the button of the bound variable's current value.
func (s *SegmentedControl[T]) SyncValue() {
	for i, option := range s.options {
		button := s.Objects[i].(*Button)
		button.Importance = widget.MediumImportance
		if option.value == *s.value {
			button.Importance = widget.HighImportance
		}
		button.Refresh()
	}
}

// FormatLayerName returns the translated name of a map layer.
func FormatLayerName(layer tile.Layer) string {
	return []string{Tr("Terrain"), Tr("Height"), Tr("Temperature"), Tr("Humidity"), Tr("Changes")}[layer]
}

// ListLayerOptions returns an option for each map layer.
func ListLayerOptions() (options []Option[tile.Layer]) {
	for i := range tile.LayerNames() {
		options = append(options, NewOption(tile.Layer(i), FormatLayerName(tile.Layer(i))))
	}
	return options
}
