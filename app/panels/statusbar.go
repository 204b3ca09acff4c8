package panels

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/render/tile"
	"terrace/view/view3d"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

const fieldSeparator = "   ·   "

// StatusBar has two rows: the latest message, and below it the column or block under the pointer and the size of
// the selection.
type StatusBar struct {
	Content  fyne.CanvasObject
	Messages *MessageLine

	host                       *ui.Host
	session                    *workspace.Workspace
	tiles                      *tile.Map
	hoverLabel, selectionLabel *widget.Label
	hoveredColumn              *voxel.ColumnPos
	// blockText describes the block under the pointer in the 3D view.
	blockText     string
	isSampling    bool // true while a column sample is being read in the background
	isSampleStale bool // true if another update was requested while isSampling was true
}

// NewStatusBar returns a status bar that samples columns from tiles.
func NewStatusBar(host *ui.Host, session *workspace.Workspace, tiles *tile.Map) *StatusBar {
	s := &StatusBar{Messages: NewMessageLine(host), host: host, session: session, tiles: tiles, hoverLabel: ui.NewTruncatedLabel(""), selectionLabel: ui.NewTruncatedLabel("")}
	s.selectionLabel.Alignment = fyne.TextAlignTrailing
	hoverRow := container.NewBorder(nil, nil, nil, ui.WithMinSize(270, 0, s.selectionLabel), s.hoverLabel)
	s.Content = ui.NewCompactVBox(widget.NewSeparator(), s.Messages.Content, ui.WithPadding(-6, -3, 0, 0, hoverRow))
	return s
}

// Refresh updates the selection size and the hint of s.Messages. With isSelecting, the shape being dragged takes
// precedence over the selection.
func (s *StatusBar) Refresh(isSelecting bool, hint string) {
	s.Messages.SetHint(hint)
	area := s.session.Selection.Bounds()
	if draggedShape := s.session.Selection.DragPreview; isSelecting && !draggedShape.Empty() {
		area = draggedShape.Bounds()
	}
	text := ""
	if !area.Empty() {
		text = ui.Trf("Selection: %d × %d blocks", area.Width, area.Depth)
	}
	if box, hasHeights := s.session.Selection.Box(); hasHeights && area == box.Area() {
		text = ui.Trf("Selection: %d × %d blocks, %d high", area.Width, area.Depth, box.Height())
	}
	ui.SetText(s.selectionLabel, text)
	s.updateHoverText()
}

// SetHoveredColumn sets the column under the pointer, or nil for none, and reports whether it changed.
func (s *StatusBar) SetHoveredColumn(pos *voxel.ColumnPos) bool {
	if pos == s.hoveredColumn || pos != nil && s.hoveredColumn != nil && *pos == *s.hoveredColumn {
		return false
	}
	s.hoveredColumn = pos
	s.updateHoverText()
	return true
}

// ShowCell describes the cross-section cell under the pointer.
func (s *StatusBar) ShowCell(pos voxel.BlockPos, cell voxel.Cell) {
	ui.SetText(s.hoverLabel, s.describeCell(pos, cell))
}

func (s *StatusBar) describeCell(pos voxel.BlockPos, cell voxel.Cell) string {
	return ui.FormatBlockPos(pos) + fieldSeparator + s.host.NewBlockPicker(s.session.World).FormatCellName(cell)
}

// SetHoveredBlock sets the block under the pointer in the 3D view. hit may be nil.
func (s *StatusBar) SetHoveredBlock(hit *view3d.PickResult) {
	text := ""
	if hit != nil && hit.Found {
		text = strings.Join([]string{
			s.describeCell(hit.Pos, hit.Cell), ui.Trf("Temperature %d", hit.Climate.Temperature()), ui.Trf("Humidity %d", hit.Climate.Humidity()),
		}, fieldSeparator)
	}
	if text != s.blockText {
		s.blockText = text
		s.updateHoverText()
	}
}

// updateHoverText samples the hovered column on another goroutine, because that may read from disk. At most one
// read is in progress.
func (s *StatusBar) updateHoverText() {
	s.isSampleStale = s.isSampling
	if s.isSampling {
		return
	}
	if s.hoveredColumn == nil {
		ui.SetText(s.hoverLabel, s.blockText)
		return
	}
	s.isSampling = true
	go func(pos voxel.ColumnPos) {
		sample := s.tiles.At(pos)
		s.session.Runner.Post(func() {
			ui.SetText(s.hoverLabel, describeColumn(pos, sample, s.session.World))
			s.isSampling = false
			if s.isSampleStale {
				s.updateHoverText()
			}
		})
	}(*s.hoveredColumn)
}

func describeColumn(pos voxel.ColumnPos, sample tile.Sample, w *world.World) string {
	parts := []string{ui.Trf("X %d   Z %d", pos.X, pos.Z)}
	switch sample.Source {
	case tile.Unsaved:
		parts = append(parts, ui.Tr("Not saved: the game grows this land from the seed"))
	case tile.Damaged:
		parts = append(parts, ui.Tr("Damaged chunk: see World > Check for damage"))
	default:
		parts = append(parts, ui.TranslateBlockName(w.Catalogue().Block(sample.TopBlock).Name), ui.Trf("Ground height %d", sample.GroundY),
			ui.Trf("Temperature %d", sample.Climate.Temperature()), ui.Trf("Humidity %d", sample.Climate.Humidity()))
	}
	blockCount := message.Count(int(sample.ChangedCellCount), "block")
	switch {
	case sample.Source == tile.Predicted && w.Prediction().IsExact:
		parts = append(parts, ui.Tr("Predicted exactly"))
	case sample.Source == tile.Predicted:
		parts = append(parts, ui.Tr("Predicted roughly"))
	case sample.Change == tile.Built:
		parts = append(parts, ui.Translate(message.New("%s built", blockCount)))
	case sample.Change == tile.Dug:
		parts = append(parts, ui.Translate(message.New("%s dug", blockCount)))
	}
	return strings.Join(parts, fieldSeparator)
}
