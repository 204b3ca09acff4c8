package anvil

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"terrace/dev/worldtest"
	"terrace/minecraft/internal/staging"
	"terrace/voxel"
)

func TestRegionWriterKeepsChunksOfReopenedRegions(t *testing.T) {
	const regionCount, chunksPerRegion = maxOpenFiles + 1, 3
	worldPath := filepath.Join(t.TempDir(), "world")
	directory, err := staging.New(worldPath, false)
	worldtest.Must(t, err)
	makePayload := func(regionX, slot int) []byte {
		return bytes.Repeat([]byte{byte(regionX), byte(slot)}, 1+slot*sectorSize)
	}
	writer := NewRegionWriter(directory, RegionDirectory, time.Now())
	for slot := range chunksPerRegion { // each write closes the region that is needed next
		for regionX := range regionCount {
			worldtest.Must(t, writer.WriteChunk(voxel.ChunkPos{X: int32(32*regionX + slot)}, makePayload(regionX, slot)))
		}
	}
	worldtest.Must(t, writer.Close())
	worldtest.Must(t, directory.Commit())
	worldtest.Must(t, directory.Close())
	for regionX := range regionCount {
		data, err := os.ReadFile(filepath.Join(worldPath, RegionDirectory, fmt.Sprintf("r.%d.0.mca", regionX)))
		worldtest.Must(t, err)
		for slot := range chunksPerRegion {
			record := data[binary.BigEndian.Uint32(data[4*slot:])>>8*sectorSize:]
			if expected := makePayload(regionX, slot); !bytes.HasPrefix(record[5:], expected) || int(binary.BigEndian.Uint32(record)) != len(expected)+1 {
				t.Errorf("region %d, slot %d: the record differs from the written payload", regionX, slot)
			}
		}
	}
}
