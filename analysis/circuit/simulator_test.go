package circuit

import (
	"math/rand/v2"
	"slices"
	"testing"

	"terrace/voxel"
	"terrace/voxel/electric"
)

var (
	floorWire   = voxel.NewCell(voxel.Wire, 1<<voxel.Up)
	floorLED    = voxel.NewCell(voxel.FourLED, uint32(voxel.Up))
	floorSwitch = voxel.NewCell(voxel.Switch, uint32(voxel.Up)<<1)
	floorButton = voxel.NewCell(voxel.Button, uint32(voxel.Up))
)

// newChip returns a chip on the floor whose Top pin points east, and whose Right pin points south.
func newChip(id voxel.ID) voxel.Cell {
	return electric.MountChip(id.Cell(), electric.AimMounting(voxel.Up, voxel.East))
}

// newRow returns cells from the origin towards the east.
func newRow(cells ...voxel.Cell) Layout {
	layout := Layout{Cells: map[voxel.BlockPos]voxel.Cell{}, Version: voxel.Version24}
	for x, cell := range cells {
		layout.Cells[voxel.BlockPos{X: x}] = cell
	}
	return layout
}

func runSteps(s *Simulator, count int) {
	for range count {
		s.Step()
	}
}

// listChangeSteps operates the origin of the settled layout, and returns the steps after which a load changes.
func listChangeSteps(layout Layout, stepCount int) (steps []int) {
	s := NewSimulator(New(layout), Options{})
	runSteps(s, SettlingStepCount)
	s.OnLoadChanged = func(int) { steps = append(steps, s.StepCount()-SettlingStepCount) }
	s.Operate(voxel.BlockPos{})
	runSteps(s, stepCount)
	return steps
}

func TestSignalTiming(t *testing.T) {
	delay := newChip(voxel.DelayGate)
	for name, c := range map[string]struct {
		layout   Layout
		expected []int
	}{
		"a net takes one step":       {newRow(floorSwitch, floorWire, floorWire, floorWire, floorLED), []int{3}},
		"a button lasts ten steps":   {newRow(floorButton, floorLED), []int{2, 12}},
		"a delay keeps a pulse":      {newRow(floorButton, electric.Delay.Set(newChip(voxel.AdjustableDelayGate), 255), floorLED), []int{258, 268}},
		"a row of delays":            {newRow(floorSwitch, delay, delay, delay, delay, floorLED), []int{2 + 21 + 81 + 401 + 401}},
		"delays joined by wire":      {newRow(floorSwitch, delay, floorWire, delay, floorLED), []int{2 + 21 + 1 + 21}},
		"a gate has no pin in front": {newRow(floorSwitch, newChip(voxel.OrGate), floorLED), nil},
	} {
		if steps := listChangeSteps(c.layout, 1000); !slices.Equal(steps, c.expected) {
			t.Errorf("%s: the LED changes after %v steps, expected %v", name, steps, c.expected)
		}
	}
}

func TestSensorGivesTheLevelThatIsSet(t *testing.T) {
	s := NewSimulator(New(newRow(voxel.NewCell(voxel.Photodiode, uint32(voxel.Up)), floorWire, floorLED)), Options{})
	if !s.SetSensor(voxel.BlockPos{}, 11) || s.SetSensor(voxel.BlockPos{X: 2}, 11) || s.Operate(voxel.BlockPos{}) {
		t.Fatal("expected only the photodiode to take a level, and no press")
	}
	runSteps(s, 3)
	if s.GetLevel(1) != 11 || s.GetNetLevel(0) != 11 || s.GetPinLevel(Terminal{1, electric.Left}) != 11 || s.GetPinLevel(Terminal{1, electric.Right}) != 0 {
		t.Errorf("the LED has level %d and the net %d, expected 11 on the left pin", s.GetLevel(1), s.GetNetLevel(0))
	}
}

func TestSoundGeneratorIgnoresEarlyTrigger(t *testing.T) {
	s := NewSimulator(New(newRow(floorSwitch, newChip(voxel.SoundGenerator))), Options{})
	var notes []Note
	s.OnNote = func(note Note) { notes = append(notes, note) }
	runSteps(s, SettlingStepCount)
	for range 6 { // it rises every 4 steps
		s.Operate(voxel.BlockPos{})
		runSteps(s, 2)
	}
	if expected := []Note{{22, 72, electric.DefaultPiano}, {30, 72, electric.DefaultPiano}}; !slices.Equal(notes, expected) {
		t.Errorf("the notes are %v, expected %v", notes, expected)
	}
}

func TestUnclockedRandomGeneratorKeepsChanging(t *testing.T) {
	if count := len(listChangeSteps(newRow(newChip(voxel.RandomGenerator), floorLED), 5000)); count < 5000/75*3/4 || count > 5000/25 {
		t.Errorf("it changed %d times in 5000 steps, expected a draw every 25 to 75", count)
	}
}

func TestClockTicks4096TimesPerDay(t *testing.T) {
	if count := len(listChangeSteps(newRow(newChip(voxel.RealTimeClock), floorLED), 1200*electric.StepsPerSecond)); count != 4096 {
		t.Errorf("the lowest digit changed %d times", count)
	}
}

func TestNetListsTerminalsAndOpenInputs(t *testing.T) {
	c := New(newRow(floorSwitch, floorWire, floorWire, newChip(voxel.MemoryBank), 0, floorLED))
	netIndex, isFound := c.FindNet(voxel.BlockPos{X: 2}, voxel.Up)
	if expected := []Terminal{{0, electric.Right}, {1, electric.Bottom}}; !isFound || !slices.Equal(c.Nets[netIndex].Terminals, expected) {
		t.Errorf("the nets are %v, expected the terminals %v", c.Nets, expected)
	}
	for partIndex, expected := range []int{0, 3, 1} {
		if ports := c.ListOpenInputs(partIndex); len(ports) != expected {
			t.Errorf("part %d has the open inputs %v, expected %d", partIndex, ports, expected)
		}
	}
}

// Any data, including faces that do not exist, gives a circuit that runs and whose links are mutual.
func TestRandomBlocksHaveMutualLinks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		layout := Layout{Cells: map[voxel.BlockPos]voxel.Cell{}}
		for len(layout.Cells) < 400 {
			if id := voxel.ID(random.IntN(voxel.IDCount)); electric.HasPorts(id) {
				layout.Cells[voxel.BlockPos{X: random.IntN(8), Y: random.IntN(8), Z: random.IntN(8)}] = voxel.NewCell(id, random.Uint32())
			}
		}
		c := New(layout)
		runSteps(NewSimulator(c, Options{ShuffleSeed: 3}), 600)
		for partIndex, part := range c.Parts {
			for _, link := range part.Links {
				isReverse := func(other Link) bool { return other.NetIndex < 0 && other.Peer == Terminal{partIndex, link.Port.Pin} }
				if link.NetIndex < 0 && !slices.ContainsFunc(c.Parts[link.Peer.PartIndex].Links, isReverse) {
					t.Fatalf("the link %+v of %v has no reverse", link, part.Pos)
				}
			}
		}
	}
}
