package dialogs

import (
	"context"

	"fyne.io/fyne/v2/container"

	"terrace/analysis/diff"
	"terrace/app/ui"
	"terrace/voxel"
	"terrace/workspace"
	"terrace/world"
)

// ShowBuildSites lists the clusters of cells that players have built or dug. Selecting one moves the camera there
// and calls setMarker.
func ShowBuildSites(c Context, setMarker func(pos voxel.BlockPos, caption string)) {
	w := c.Session.World
	ui.RunTask(c.Host, ui.Tr("Build sites"), func(ctx context.Context, progress world.Progress) (diff.Overview, error) {
		return w.Prediction().Baseline.FindClusters(ctx, w.ReadChunk, w.Chunks(), progress)
	}, func(overview diff.Overview) { showSiteList(c, overview, setMarker) }, nil)
}

func showSiteList(c Context, overview diff.Overview, setMarker func(voxel.BlockPos, string)) {
	const maxSiteCount, margin = 500, 40 // margin is in blocks
	var dialog *ui.Modal
	list := newLocationList(workspace.FindHomePosition(c.Session.World).Column(), func(i int) {
		dialog.Close()
		site := overview.Clusters[i]
		c.Camera.Fit(site.Area.Expand(margin))
		setMarker(site.Anchor, ui.Tr("Build site"))
		c.Notify(ui.Translate(site.DescribeSize()), ui.FormatBlockPos(site.Anchor))
	})
	for _, site := range overview.Clusters[:min(len(overview.Clusters), maxSiteCount)] {
		list.locations = append(list.locations, location{pos: site.Anchor, text: ui.Translate(site.DescribeSize())})
	}
	notes := ui.TranslateAll(overview.Notes(maxSiteCount))
	if len(list.locations) == 0 {
		c.ShowMessage(ui.Tr("Build sites"), ui.JoinLines(notes), nil)
		return
	}
	notes = append([]string{ui.Tr("Click one to go there. Distances are from the player.")}, notes...)
	dialog = c.NewModal(ui.Tr("Build sites"), container.NewBorder(nil, ui.WithCaptionSize(ui.NewParagraph(ui.JoinLines(notes))), nil, nil, ui.WithMinSize(0, 300, list)), ui.WideDialogWidth+90)
	dialog.Accept = func() { list.Select(0) }
	dialog.Show(dialog.NewCloseButton(ui.Tr("Close"), nil))
}
