package tile

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/gamestate"
)

// createFullWorld writes a sparse Chunks32h.dat of 17 GB with 256 × 256 chunks, and returns its directory. Only
// the records of the last 16 × 16 chunks are written.
func createFullWorld(t *testing.T) string {
	const directorySize, recordSize = 786444, 263184
	dir, byteOrder := t.TempDir(), binary.LittleEndian
	file, err := os.Create(filepath.Join(dir, "Chunks32h.dat"))
	worldtest.Must(t, err)
	var directory []byte
	for i := range uint32(1 << 16) {
		positionBytes := byteOrder.AppendUint32(byteOrder.AppendUint32(nil, i%256), i/256)
		directory = byteOrder.AppendUint32(append(directory, positionBytes...), i)
		if i%256 >= 240 && i/256 >= 240 {
			record := append(byteOrder.AppendUint64(nil, 0xFFFFFFFE_DEADBEEF), positionBytes...)
			_, err := file.WriteAt(byteOrder.AppendUint32(record, uint32(voxel.Bedrock)), directorySize+int64(i)*recordSize)
			worldtest.Must(t, err)
		}
	}
	_, err = file.WriteAt(append(directory, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255), 0)
	worldtest.Must(t, errors.Join(err, file.Truncate(directorySize+recordSize<<16), file.Close()))
	return dir
}

func TestMapShowsEditInWorldWithFullChunkDirectory(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the file would not be sparse")
	}
	worldtest.SetTempHome(t)
	w := worldtest.Open(t, createFullWorld(t), false)
	m, corner := newTestMap(t, w), voxel.ColumnPos{X: 4095, Z: 4095}
	selection, _ := tools.SelectArea(corner.Area())
	_, err := tools.Apply(t.Context(), w, tools.Fill{Block: voxel.NewMix(voxel.Sand.Cell()), Heights: tools.Range{Low: 9, High: 9}}, selection, tools.Options{})
	worldtest.Must(t, err)
	_, err = w.Save(t.Context(), nil)
	worldtest.Must(t, err)
	for _, left := range []float64{3900, 3990} {
		if pixelColor := m.drawUntilComplete(Viewport{Left: left, Top: 3900, Scale: 1}, Terrain).RGBAAt(corner.X-int(left), 195); pixelColor.R < 200 || len(w.Chunks()) != 1<<16 {
			t.Errorf("the saved block has color %v, expected sand", pixelColor)
		}
	}
}

// measureAllocatedBytes returns the bytes that run allocates. Unlike the elapsed time, this is reproducible.
func measureAllocatedBytes(run func()) uint64 {
	var statsBefore, statsAfter runtime.MemStats
	runtime.ReadMemStats(&statsBefore)
	run()
	runtime.ReadMemStats(&statsAfter)
	return statsAfter.TotalAlloc - statsBefore.TotalAlloc
}

func TestAllocationIsIndependentOfChunkDistance(t *testing.T) {
	worldtest.SetTempHome(t)
	measureWorkflowBytes := func(secondPos voxel.ChunkPos) uint64 {
		w, err := world.New(gamestate.InitialSettings{Version: voxel.Version22})
		worldtest.Must(t, err)
		defer func() { worldtest.Must(t, w.Close()) }()
		selection := tools.SelectChunks([]voxel.ChunkPos{{}, secondPos})
		return measureAllocatedBytes(func() {
			for _, op := range []tools.Operation{tools.Generate{OmitVegetation: true}, tools.Climate{Humidity: new(1)}} {
				_, err := tools.Apply(t.Context(), w, op, selection, tools.Options{})
				worldtest.Must(t, err)
			}
			_, err := w.SaveAs(t.Context(), filepath.Join(t.TempDir(), "World"), false, nil)
			worldtest.Must(t, err)
			m := newTestMap(t, w)
			width := float64(selection.Bounds().Width)
			if m.drawUntilComplete(Viewport{Scale: 200 / width}, Terrain).RGBAAt(0, 0).G < 60 {
				t.Error("the first chunk is not visible")
			}
			m.Close()
		})
	}
	if adjacentBytes, distantBytes := measureWorkflowBytes(voxel.ChunkPos{X: 1}), measureWorkflowBytes(voxel.ChunkPos{X: 62_500}); distantBytes > 2*adjacentBytes {
		t.Errorf("allocated %d bytes for distant chunks and %d for adjacent ones", distantBytes, adjacentBytes)
	}
}
