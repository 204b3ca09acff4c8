package dialogs

import (
	"context"

	"terrace/app/ui"
	"terrace/exchange"
	"terrace/tools"
	"terrace/voxel"
)

// describeArea returns the sentence that gives the inclusive bounds and the size of an exported area.
func describeArea(area voxel.Area) string {
	maxPos := area.Min.Add(area.Width-1, area.Depth-1)
	return ui.Trf("It takes X %d to %d and Z %d to %d: %d × %d blocks.", area.Min.X, maxPos.X, area.Min.Z, maxPos.Z, area.Width, area.Depth)
}

// describeRegion is like describeArea, with heights, which is nil for the full height. isPartial is true if the
// selection does not fill area.
func describeRegion(area voxel.Area, heights *tools.Range, isPartial bool) string {
	text := describeArea(area) + " " + ui.Tr("All heights.")
	if heights != nil {
		text = describeArea(area) + " " + ui.Trf("Heights %d to %d.", heights.Low, heights.High)
	}
	if isPartial {
		text += " " + ui.Tr("What is not selected there is left out.")
	}
	return text
}

func isRectangle(selection tools.Selection) bool {
	return selection.Count() == selection.Bounds().Width*selection.Bounds().Depth
}

// describeExportArea returns the sentences that state what request takes. It may read terrain, so it must not be
// called on the UI thread.
func describeExportArea(ctx context.Context, request exchange.ExportRequest) (string, error) {
	if request.CopyClip != nil {
		clip, err := request.CopyClip(ctx)
		if err != nil {
			return "", err
		}
		area, heights := clip.GetSourceBounds()
		return describeRegion(area, &heights, !isRectangle(request.Terrain)), nil
	}
	area := request.Terrain.Bounds()
	if request.Terrain.Empty() {
		chunks := request.World.Chunks()
		if !request.SavedOnly {
			chunks, _ = exchange.FillGaps(chunks) // the report has the note about scattered chunks
		}
		area = voxel.ComputeBounds(chunks)
	}
	text := describeRegion(area, nil, !isRectangle(request.Terrain))
	if request.SavedOnly {
		text += " " + ui.Tr("Land that the game has not saved is left out.")
	}
	return text, nil
}
