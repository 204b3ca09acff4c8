//go:build interop

package minecraft

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"terrace/dev/samples"
	"terrace/minecraft/internal/gamedata"
	"terrace/voxel"
)

// npmChunk is a packet as decoded by interop/decode.js.
type npmChunk struct {
	X, Z            int32
	MinY, Height    int
	States          map[gamedata.State]string
	Biomes          map[int]string
	UndefinedStates []gamedata.State
	Entities        []decodedEntity
	cells           []byte
}

// decodedEntity is a block entity as decoded by a third-party reader. In modern packets, ID is a decimal number.
type decodedEntity struct {
	ID      string
	X, Y, Z int
	Tags    map[string]any
}

type npmCell struct {
	state             gamedata.State
	biome, sky, block int
}

func (c *npmChunk) cell(x, y, z int) npmCell {
	b := c.cells[4*((y-c.MinY)*256+z&15*16+x&15):]
	return npmCell{gamedata.State(binary.LittleEndian.Uint16(b)), int(b[2]), int(b[3] >> 4), int(b[3] & 15)}
}

func newNodeCommand(t *testing.T, script string, args ...string) *exec.Cmd {
	t.Helper()
	path := filepath.Join(samples.FindModuleRoot(t), "interop", script)
	_, err := os.Stat(path) // also makes the go test cache depend on the script
	must(t, err)
	cmd := exec.CommandContext(t.Context(), "node", append([]string{path}, args...)...)
	cmd.Stderr = os.Stderr
	return cmd
}

// readWithNPM decodes the packet of each chunk with the npm readers and passes it to visit. It first checks that
// every cell matches the strict decoder, and every state name matches registry.
func readWithNPM(t *testing.T, registry *gamedata.Registry, dir string, chunks []voxel.ChunkPos, visit func(voxel.ChunkPos, *npmChunk)) {
	t.Helper()
	args := []string{registry.Name}
	for _, pos := range chunks {
		args = append(args, packetPath(dir, pos))
	}
	cmd := newNodeCommand(t, "decode.js", args...)
	pipe, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	output := bufio.NewReader(pipe)
	for _, pos := range chunks {
		line, err := output.ReadBytes('\n')
		if err != nil {
			t.Fatalf("decode.js stopped at chunk %v: %v; has npm ci been run in interop/?", pos, cmd.Wait())
		}
		chunk := new(npmChunk)
		must(t, json.Unmarshal(line, chunk))
		if chunk.X != pos.X || chunk.Z != pos.Z || chunk.MinY != registry.MinY || chunk.Height != registry.Height {
			t.Fatalf("chunk %v was read as %s", pos, line)
		}
		chunk.cells = make([]byte, 4*256*chunk.Height)
		_, err = io.ReadFull(output, chunk.cells)
		must(t, err)
		for state, text := range chunk.States {
			if expectedText := registry.Format(state); expectedText != text {
				t.Fatalf("state %d is %s in the registry, but %s in the reader", state, expectedText, text)
			}
		}
		strictChunk := decodePacketFile(t, registry, dir, pos)
		for i := range 256 * chunk.Height {
			x, y, z := i&15, chunk.MinY+i>>8, i>>4&15
			sky, block := strictChunk.Light(x, y, z)
			if actual, expected := chunk.cell(x, y, z), (npmCell{strictChunk.State(x, y, z), strictChunk.Biome(x, y, z), sky, block}); actual != expected {
				t.Fatalf("chunk %v, cell %d,%d,%d: the reader has %+v, the strict decoder %+v", pos, x, y, z, actual, expected)
			}
		}
		visit(pos, chunk)
	}
	must(t, cmd.Wait())
}
