package dialogs

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/voxel/electric"
)

// digitTable holds the read-only cells of a [digitGrid].
type digitTable struct {
	// columnTitles is the first row. It includes the columns of rowTitles.
	columnTitles []string
	// rowTitles has the cells to the left of the digits of each row.
	rowTitles [][]string
}

func (t digitTable) countTitleColumns() int { return len(t.rowTitles[0]) }
func (t digitTable) countDigitColumns() int { return len(t.columnTitles) - t.countTitleColumns() }

// digitGrid is a table of hexadecimal digits with a cursor. A typed digit overwrites the one at the cursor.
type digitGrid struct {
	widget.BaseWidget
	digitTable
	// levels is in row-major order.
	levels          []electric.Level
	cursorIndex     int
	isFocused       bool
	onCopy, onPaste func()
	// onOtherKey receives the keys that neither move the cursor nor clear a digit.
	onOtherKey func(*fyne.KeyEvent)
}

func newDigitGrid(table digitTable, levels []electric.Level) *digitGrid {
	g := &digitGrid{digitTable: table, levels: levels}
	g.ExtendBaseWidget(g)
	return g
}

func (g *digitGrid) getCellSize() fyne.Size {
	return fyne.NewSize(g.Size().Width/float32(len(g.columnTitles)), g.Size().Height/float32(len(g.rowTitles)+1))
}

// getCellPosition returns the top left corner of a cell. column and row count the titles too.
func (g *digitGrid) getCellPosition(column, row int) fyne.Position {
	return fyne.NewPos(float32(column)*g.getCellSize().Width, float32(row)*g.getCellSize().Height)
}

// moveCursor moves the cursor to index unless that is out of range, and redraws the grid.
func (g *digitGrid) moveCursor(index int) {
	if index >= 0 && index < len(g.levels) {
		g.cursorIndex = index
	}
	g.Refresh()
}

// Tapped implements [fyne.Tappable]. A tap on a title selects the nearest digit.
func (g *digitGrid) Tapped(e *fyne.PointEvent) {
	column := int(e.Position.X/g.getCellSize().Width) - g.countTitleColumns()
	row := int(e.Position.Y/g.getCellSize().Height) - 1
	g.moveCursor(max(row, 0)*g.countDigitColumns() + min(max(column, 0), g.countDigitColumns()-1))
	if gridCanvas := fyne.CurrentApp().Driver().CanvasForObject(g); gridCanvas != nil {
		gridCanvas.Focus(g)
	}
}

// FocusGained implements [fyne.Focusable].
func (g *digitGrid) FocusGained() {
	g.isFocused = true
	g.Refresh()
}

// FocusLost implements [fyne.Focusable].
func (g *digitGrid) FocusLost() {
	g.isFocused = false
	g.Refresh()
}

// TypedRune implements [fyne.Focusable].
func (g *digitGrid) TypedRune(character rune) {
	if level, isDigit := electric.ParseLevel(character); isDigit {
		g.levels[g.cursorIndex] = level
		g.moveCursor(g.cursorIndex + 1)
	}
}

// TypedKey implements [fyne.Focusable].
func (g *digitGrid) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft:
		g.moveCursor(g.cursorIndex - 1)
	case fyne.KeyRight:
		g.moveCursor(g.cursorIndex + 1)
	case fyne.KeyUp:
		g.moveCursor(g.cursorIndex - g.countDigitColumns())
	case fyne.KeyDown:
		g.moveCursor(g.cursorIndex + g.countDigitColumns())
	case fyne.KeyBackspace:
		g.cursorIndex = max(g.cursorIndex-1, 0)
		fallthrough
	case fyne.KeyDelete:
		g.levels[g.cursorIndex] = 0
		g.Refresh()
	default:
		g.onOtherKey(e)
	}
}

// TypedShortcut implements [fyne.Shortcutable].
func (g *digitGrid) TypedShortcut(shortcut fyne.Shortcut) {
	switch shortcut.(type) {
	case *fyne.ShortcutCopy:
		g.onCopy()
	case *fyne.ShortcutPaste:
		g.onPaste()
	}
}

// CreateRenderer implements [fyne.Widget].
func (g *digitGrid) CreateRenderer() fyne.WidgetRenderer {
	r := &digitGridRenderer{grid: g, background: &canvas.Rectangle{CornerRadius: 4}, cursor: &canvas.Rectangle{CornerRadius: 4, StrokeWidth: 2}}
	r.objects = []fyne.CanvasObject{r.background, r.cursor}
	cellTexts := slices.Clone(g.columnTitles)
	for _, titles := range g.rowTitles {
		cellTexts = slices.Concat(cellTexts, titles, make([]string, g.countDigitColumns()))
	}
	for _, cellText := range cellTexts {
		text := &canvas.Text{Text: cellText, Alignment: fyne.TextAlignCenter, TextSize: theme.TextSize()}
		r.cells = append(r.cells, text)
		r.objects = append(r.objects, text)
	}
	r.Refresh()
	return r
}

type digitGridRenderer struct {
	grid               *digitGrid
	background, cursor *canvas.Rectangle
	// cells is in row-major order, and includes the titles.
	cells   []*canvas.Text
	objects []fyne.CanvasObject
}

func (r *digitGridRenderer) Destroy()                     {}
func (r *digitGridRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *digitGridRenderer) MinSize() fyne.Size           { return fyne.NewSquareSize(400) }

func (r *digitGridRenderer) Layout(size fyne.Size) {
	g := r.grid
	for i, text := range r.cells {
		text.Move(g.getCellPosition(i%len(g.columnTitles), i/len(g.columnTitles)))
		text.Resize(g.getCellSize())
	}
	r.background.Move(g.getCellPosition(g.countTitleColumns(), 1))
	r.background.Resize(size.Subtract(r.background.Position()))
	r.cursor.Move(g.getCellPosition(g.countTitleColumns()+g.cursorIndex%g.countDigitColumns(), 1+g.cursorIndex/g.countDigitColumns()))
	r.cursor.Resize(g.getCellSize())
}

func (r *digitGridRenderer) Refresh() {
	g := r.grid
	for i, text := range r.cells {
		column, row := i%len(g.columnTitles)-g.countTitleColumns(), i/len(g.columnTitles)-1
		isEmphasized := row == g.cursorIndex/g.countDigitColumns() || column == g.cursorIndex%g.countDigitColumns()
		if column >= 0 && row >= 0 {
			level := g.levels[row*g.countDigitColumns()+column]
			text.Text, isEmphasized = level.String(), level != 0
		}
		text.TextStyle.Bold, text.Color = isEmphasized, theme.Color(theme.ColorNamePlaceHolder)
		if isEmphasized {
			text.Color = theme.Color(theme.ColorNameForeground)
		}
	}
	r.background.FillColor = theme.Color(theme.ColorNameInputBackground)
	r.cursor.StrokeColor = theme.Color(theme.ColorNameDisabled)
	if g.isFocused {
		r.cursor.StrokeColor = theme.Color(theme.ColorNamePrimary)
	}
	r.Layout(g.Size())
	canvas.Refresh(g)
}
