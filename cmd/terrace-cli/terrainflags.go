package main

import (
	"slices"

	"github.com/spf13/cobra"

	"terrace/tools"
	"terrace/world"
)

func addMaskFlags(cmd *cobra.Command) func(*world.World) (tools.Mask, error) {
	heightFlag := addTupleFlag(cmd, "only-height", "LOW,HIGH", "only where the ground is between these heights")
	slopeFlag := addTupleFlag(cmd, "only-slope", "LOW,HIGH", "only where the slope is between these angles, in degrees")
	surfaceFlag := addBlockFlag(cmd, "only-on", "only where the ground is this block")
	return func(w *world.World) (tools.Mask, error) {
		mask := tools.Mask{Height: heightFlag.toRange(), Slope: slopeFlag.toRange()}
		if s := mask.Slope; s != nil && (s.Low < 0 || s.High > 90) {
			return mask, newUsageErrorf("--only-slope must be from 0 to 90 degrees")
		}
		if surfaceFlag.text == "" {
			return mask, nil
		}
		cell, err := surfaceFlag.parseForWorld(w)
		mask.Surface = new(cell.ID())
		return mask, err
	}
}

// unsavedFlag is the value of --unsaved: "skip" or "predict".
type unsavedFlag struct{ *choiceFlag }

func addUnsavedFlag(cmd *cobra.Command, defaultValue string) unsavedFlag {
	flag := addChoiceFlag(cmd, "unsaved", "what happens to chunks that the game has not saved", "skip", "predict")
	flag.value, cmd.Flag("unsaved").DefValue = defaultValue, defaultValue
	return unsavedFlag{flag}
}

func (f unsavedFlag) isPredict() bool { return f.value == "predict" }

// selectSource returns w, or its predicted view for "predict". In that case it warns if the prediction is
// untrusted.
func (f unsavedFlag) selectSource(c *console, w *world.World) tools.Source {
	if !f.isPredict() {
		return w
	}
	c.warnOfUntrustedPrediction(w)
	return w.PredictedView()
}

func (c *console) warnOfUntrustedPrediction(w *world.World) {
	if notice := w.Prediction().Notice(); !notice.IsEmpty() {
		c.printNotes(notice)
	}
}

// warnOfInexactPrediction warns that blocks counted or found in unsaved chunks may differ from the game's.
func (c *console) warnOfInexactPrediction(w *world.World) {
	c.warnOfUntrustedPrediction(w)
	if caveat := w.Prediction().Caveat(); !caveat.IsEmpty() {
		c.printWarnings("This world's unsaved land is not known exactly. " + caveat.String())
	}
}

func hasMask(cmd *cobra.Command) bool {
	return slices.ContainsFunc([]string{"only-height", "only-slope", "only-on"}, cmd.Flags().Changed)
}
