package panels

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"terrace/app/ui"
	"terrace/internal/message"
	"terrace/render/tile"
	"terrace/tools"
	"terrace/view"
	"terrace/voxel"
	"terrace/workspace"
)

// CrossSection is the card that displays a cross-section, which it loads in the background.
type CrossSection struct {
	Card *ui.Card

	session     *workspace.Workspace
	onToggled   func()
	titleLabel  *widget.Label
	sectionView *view.SectionView
	from, to    voxel.ColumnPos
	lineColumns tools.Selection // empty while the card is hidden
	loadJob     ui.LatestJob
}

// NewCrossSection returns a hidden card. It calls onHover with the cell under the pointer, and onToggled when the
// card opens or closes.
func NewCrossSection(session *workspace.Workspace, onHover func(voxel.BlockPos, voxel.Cell), onToggled func()) *CrossSection {
	s := &CrossSection{session: session, onToggled: onToggled, titleLabel: ui.NewTruncatedLabel(""), sectionView: view.NewSectionView()}
	s.sectionView.OnHover = onHover
	var showsAllHeights bool
	allHeightsCheckBox := ui.NewCheckBox(ui.Tr("All heights"), &showsAllHeights, func() { s.sectionView.SetFullHeight(showsAllHeights) })
	closeButton := ui.NewFlatButton("", theme.CancelIcon(), s.closeSection)
	titleRow := container.NewBorder(nil, nil, nil, container.NewHBox(allHeightsCheckBox, closeButton), s.titleLabel)
	s.Card = ui.NewCard(container.NewBorder(titleRow, nil, nil, nil, s.sectionView))
	s.Card.Hide()
	return s
}

// OpenSection shows the cross-section between from and to. The views highlight the columns in line.
func (s *CrossSection) OpenSection(from, to voxel.ColumnPos, line tools.Selection) {
	if to.X < from.X || to.X == from.X && to.Z < from.Z {
		from, to = to, from // west is on the left, as on the map
	}
	s.from, s.to, s.lineColumns = from, to, line
	s.titleLabel.SetText(ui.Trf("Cross-section from %s to %s", ui.FormatColumn(from), ui.FormatColumn(to)))
	s.Card.Show()
	s.onToggled()
	s.ReloadSection()
}

func (s *CrossSection) closeSection() {
	s.loadJob.Cancel()
	s.lineColumns = tools.Selection{}
	s.Card.Hide()
	s.onToggled()
}

// SectionLine returns the columns of the cross-section. It is empty while the card is hidden.
func (s *CrossSection) SectionLine() tools.Selection { return s.lineColumns }

// RestoreFrom opens the cross-section that is open in oldSection, which s replaces, and cancels its loading.
func (s *CrossSection) RestoreFrom(oldSection *CrossSection) {
	oldSection.loadJob.Cancel()
	if !oldSection.lineColumns.Empty() {
		s.OpenSection(oldSection.from, oldSection.to, oldSection.lineColumns)
	}
}

// ReloadSection reads the cross-section again. Call it after each edit.
func (s *CrossSection) ReloadSection() {
	s.loadJob.Cancel()
	if s.lineColumns.Empty() {
		return
	}
	ctx := s.loadJob.Restart()
	source, from, to := s.session.VisibleTerrain(), s.from, s.to
	go func() {
		section, err := tile.RenderSection(ctx, source, from, to)
		s.session.Runner.Post(func() {
			switch {
			case ctx.Err() != nil:
			case err != nil:
				s.closeSection()
				s.session.Notify(message.FromError(err))
			default:
				s.sectionView.SetSection(section, source.Catalogue())
			}
		})
	}()
}

func buildSectionPanel(form *formBuilder, state *ToolState) {
	form.addRow(form.newCheckBox(ui.Tr("Cut the map at a height"), &state.IsCutEnabled))
	form.addRow(form.newNumberField(ui.Tr("Height"), 0, tools.WorldHeightRange(form.session.World).High, func() int { return state.CutY }, func(y int) {
		state.IsCutEnabled, state.CutY = true, y
	}).Container)
	form.addHint(ui.Tr("A cut hides all that is above it, to show caves and rooms. It changes nothing."))
}
