package workspace

import (
	"testing"

	"terrace/dev/worldtest"
	"terrace/tools"
	"terrace/voxel"
	"terrace/voxel/electric"
)

func (f *fixture) loadCircuits() *Playback {
	oldPlayback := f.Circuits.Playback
	f.Circuits.Update(true)
	f.waitUntil(func() bool { return f.Circuits.Playback != oldPlayback })
	return f.Circuits.Playback
}

func TestCircuitRunsWithoutChangingTheWorldAndFollowsEdits(t *testing.T) {
	f := newFixture(t, tools.FlatTerrain)
	switchPos := voxel.BlockPos{X: 14, Y: 81, Z: 3}
	bankPos, bank := switchPos.Add(2, 0, 0), electric.MountChip(voxel.MemoryBank.Cell(), electric.AimMounting(voxel.Up, voxel.South))
	tx := f.World.Begin("Circuit")
	tx.EnableChunkGeneration()
	tx.SetCell(switchPos, voxel.NewCell(voxel.Switch, uint32(voxel.Up)<<1))
	tx.SetCell(switchPos.Add(1, 0, 0), voxel.NewCell(voxel.Wire, 1<<voxel.Up))
	tx.SetCell(bankPos, bank)
	tx.SetDetail(bankPos, voxel.Detail{Memory: "5000000000000009"})
	_, err := tx.Commit(t.Context(), nil)
	worldtest.Must(t, err)
	digest, playback := worldtest.ComputeDigest(t, f.World), f.loadCircuits()

	f.completeGesture(f.Circuits.StartClick(newMapPointer(15, 3), voxel.MaxHeight))
	if selection := f.Circuits.Selection; selection.Part != nil || len(selection.NetIndices) != 1 {
		t.Errorf("a click on the wire selects %+v", selection)
	}
	playback.Play()
	f.waitUntil(func() bool { return playback.Simulator.GetLevel(1) == 5 })
	f.completeGesture(f.Circuits.StartClick(newMapPointer(14, 3), voxel.MaxHeight))
	f.waitUntil(func() bool { return playback.Simulator.GetLevel(1) == 9 })
	if worldtest.ComputeDigest(t, f.World) != digest {
		t.Error("running the circuit has changed the world")
	}

	f.Circuits.ConfigurePart(bankPos, electric.MountChip(bank, electric.AimMounting(voxel.Up, voxel.West)))
	f.waitForIdle()
	if c := f.loadCircuits().Circuit; playback.IsPlaying() || !c.IsConnected(1, electric.Top) || f.World.Details()[bankPos].Memory != "5000000000000009" || f.notification.IsWarning {
		t.Errorf("after a turn the bank has the links %v and %+v, expected its output on the wire, its digits and no warning", c.Parts[1].Links, f.World.Details()[bankPos])
	}
	f.History.Undo()
	f.waitForIdle()
	if c := f.loadCircuits().Circuit; !c.IsConnected(1, electric.Right) {
		t.Errorf("after an undo the bank has the links %v", c.Parts[1].Links)
	}
	f.selectArea(newArea(0, 0, 15, 15))
	if c := f.loadCircuits().Circuit; len(c.Parts) != 1 {
		t.Errorf("the selection has the parts %v, expected only the switch", c.Parts)
	}
}
