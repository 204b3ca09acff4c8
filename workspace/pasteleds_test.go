package workspace

import (
	"image"
	"testing"

	"terrace/dev/worldtest"
	"terrace/exchange"
	"terrace/internal/message"
	"terrace/tools"
	"terrace/tools/artwork"
	"terrace/tools/voxelize"
	"terrace/voxel"
)

func TestLEDPictureHangsOnClickedWallWithItsLEDsOutward(t *testing.T) {
	f, wallPos := newFixture(t, tools.FlatTerrain), newBlockPos(10, 82, 10)
	picture := voxelize.Picture{Image: image.NewGray(image.Rect(0, 0, 1, 1))}
	result, err := artwork.Convert(t.Context(), picture, artwork.Options{Size: 64, Material: artwork.LEDs}, artwork.Target{Blocks: f.World.Catalogue()})
	worldtest.Must(t, err)
	f.Paste.setClipboard(newClipboard(exchange.NewArtworkClip(result), message.Report{}), false)
	for face := range voxel.Up {
		f.Paste.PlaceAt(Pointer{Column: wallPos.Column(), Y: wallPos.Y, HasY: true, Face: voxel.BlockPos{}.Step(face, 1), Cell: voxel.Bricks.Cell()})
		offset := wallPos.Step(face, 3).Add(-f.Paste.Origin.X, 0, -f.Paste.Origin.Z)
		if cell := f.Paste.Clipboard().Clip.Column(offset.X, offset.Z)[0]; cell != voxel.NewCell(voxel.OneLED, uint32(face)) {
			t.Errorf("on face %v, the third cell from the wall is %d:%d, expected an LED with that face", face, cell.ID(), cell.Data())
		}
	}
}
