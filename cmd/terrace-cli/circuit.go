package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"terrace/analysis/circuit"
	"terrace/tools"
	"terrace/tools/circuits"
	"terrace/voxel"
	"terrace/voxel/electric"
	"terrace/world"
)

const (
	// maxCircuitStepCount is an hour of the game's time.
	maxCircuitStepCount = 3600 * electric.StepsPerSecond
	// maxCircuitRowCount bounds the memory of a report.
	maxCircuitRowCount = 2_000_000
)

type circuitReport struct {
	// FourLEDs is separate because only that kind shows all of its level, so it serves as a probe.
	FourLEDs  []ledRow  `json:"leds"`
	OtherLEDs []ledRow  `json:"otherLeds"`
	Notes     []noteRow `json:"notes"`
}

type ledRow struct {
	Step  int            `json:"step"`
	X     int            `json:"x"`
	Y     int            `json:"y"`
	Z     int            `json:"z"`
	Level electric.Level `json:"level"`
}

type noteRow struct {
	Step       int                 `json:"step"`
	Note       int                 `json:"note"`
	Instrument electric.Instrument `json:"instrument"`
}

// circuitInput is an action of the player at step 0.
type circuitInput func(*circuit.Simulator) error

func newCircuitCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use: "circuit WORLD --steps N", Short: "Run the circuits, and list what LEDs show and what is played", Args: requireWorldArg,
		Long:    "Simulate the world's circuits without changing it. Step 0 is 20 steps after loading, when the levels have settled.",
		Example: "  terrace-cli circuit MyWorld.scworld --steps 500 --press 10,70,-20",
	}
	var stepCount int
	addIntFlag(cmd, &stepCount, "steps", "how many steps of 0.01 s to run").maxValue = maxCircuitStepCount
	markFlagsRequired(cmd, "steps")
	area, inputs := addAreaFlag(cmd), addCircuitInputFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print a JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if stepCount < 0 {
			return newUsageErrorf("--steps must be from 0 to %d", maxCircuitStepCount)
		}
		return c.withSelection(cmd, args[0], area, func(w *world.World, selection tools.Selection) error {
			layout, err := circuits.NewReader(w).ReadLayout(cmd.Context(), selection)
			if err != nil {
				return err
			}
			loadedCircuit := circuit.New(layout)
			report, err := runCircuit(cmd.Context(), loadedCircuit, stepCount, *inputs)
			if err != nil {
				return err
			}
			if *asJSON {
				return c.printJSON(report)
			}
			c.printCircuitReport(report)
			c.printf("Ran %d steps. Parts: %d. Nets: %d.", stepCount, len(loadedCircuit.Parts), len(loadedCircuit.Nets))
			return nil
		})
	}
	return cmd
}

// tupleListFlag is a tupleFlag that may be repeated.
type tupleListFlag struct {
	tupleFlag
	onSet func(tupleFlag) error
}

func (f *tupleListFlag) Set(text string) error {
	if err := f.tupleFlag.Set(text); err != nil {
		return err
	}
	return f.onSet(f.tupleFlag)
}

func addCircuitInputFlags(cmd *cobra.Command) *[]circuitInput {
	var inputs []circuitInput
	cmd.Flags().Var(&tupleListFlag{tupleFlag{syntax: "X,Y,Z"}, func(f tupleFlag) error {
		inputs = append(inputs, func(s *circuit.Simulator) error {
			return checkPartFound(s.Operate(f.toBlockPos()), "switch or button", f.toBlockPos())
		})
		return nil
	}}, "press", "flip a switch or press a button at step 0; may be repeated")
	cmd.Flags().Var(&tupleListFlag{tupleFlag{syntax: "X,Y,Z,LEVEL"}, func(f tupleFlag) error {
		pos, level := voxel.BlockPos{X: f.values[0], Y: f.values[1], Z: f.values[2]}, f.values[3]
		if level < 0 || level > int(electric.MaxLevel) {
			return fmt.Errorf("LEVEL must be from 0 to %d", electric.MaxLevel)
		}
		inputs = append(inputs, func(s *circuit.Simulator) error {
			return checkPartFound(s.SetSensor(pos, electric.Level(level)), "sensor", pos)
		})
		return nil
	}}, "sensor", "what a sensor gives from step 0, instead of 0; may be repeated")
	return &inputs
}

func checkPartFound(isFound bool, partName string, pos voxel.BlockPos) error {
	if !isFound {
		return fmt.Errorf("there is no %s at %v", partName, pos)
	}
	return nil
}

// runCircuit lists every LED at step 0, and then its changes. A note of the settling steps has a step below 1.
func runCircuit(ctx context.Context, c *circuit.Circuit, stepCount int, inputs []circuitInput) (circuitReport, error) {
	report := circuitReport{FourLEDs: []ledRow{}, OtherLEDs: []ledRow{}, Notes: []noteRow{}}
	simulator := circuit.NewSimulator(c, circuit.Options{})
	simulator.OnNote = func(note circuit.Note) {
		report.Notes = append(report.Notes, noteRow{note.Step - circuit.SettlingStepCount, note.Note, note.Instrument})
	}
	for range circuit.SettlingStepCount {
		simulator.Step()
	}
	simulator.OnLoadChanged = func(partIndex int) {
		part := &c.Parts[partIndex]
		row := ledRow{simulator.StepCount() - circuit.SettlingStepCount, part.Pos.X, part.Pos.Y, part.Pos.Z, simulator.GetLevel(partIndex)}
		if part.Cell.ID() == voxel.FourLED {
			report.FourLEDs = append(report.FourLEDs, row)
		} else if electric.IsLED(part.Cell.ID()) {
			report.OtherLEDs = append(report.OtherLEDs, row)
		}
	}
	for partIndex := range c.Parts {
		simulator.OnLoadChanged(partIndex)
	}
	for _, applyInput := range inputs {
		if err := applyInput(simulator); err != nil {
			return report, err
		}
	}
	for step := 1; step <= stepCount && ctx.Err() == nil; step++ {
		simulator.Step()
		if len(report.FourLEDs)+len(report.OtherLEDs)+len(report.Notes) > maxCircuitRowCount {
			return report, fmt.Errorf("more than %d changes by step %d; give fewer --steps or a smaller --area", maxCircuitRowCount, step)
		}
	}
	slices.SortFunc(report.FourLEDs, compareLEDRows)
	slices.SortFunc(report.OtherLEDs, compareLEDRows)
	return report, ctx.Err()
}

func compareLEDRows(a, b ledRow) int {
	return cmp.Or(a.Step-b.Step, a.X-b.X, a.Y-b.Y, a.Z-b.Z)
}

func (c *console) printCircuitReport(report circuitReport) {
	for _, row := range slices.SortedFunc(slices.Values(slices.Concat(report.FourLEDs, report.OtherLEDs)), compareLEDRows) {
		c.printf("step %d: the LED at %d,%d,%d has level %d", row.Step, row.X, row.Y, row.Z, row.Level)
	}
	for _, row := range report.Notes {
		c.printf("step %d: instrument %d plays note %d", row.Step, row.Instrument, row.Note)
	}
}
