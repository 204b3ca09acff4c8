package tools

import "terrace/world"

// The progress values at the end of the mask pass, the operation and the commit.
const (
	progressAfterMask  = 100
	progressAfterApply = 900
	progressTotal      = 1000
)

// progressBar maps the progress of consecutive stages to one monotonic value from 0 to progressTotal.
type progressBar struct {
	callback                    world.Progress // may be nil
	stageStart, stageEnd, value int
}

// startStage starts a stage that runs from b.value to endValue.
func (b *progressBar) startStage(endValue int) { b.stageStart, b.stageEnd = b.value, endValue }

func (b *progressBar) reportProgress(done, total int) {
	if b.callback != nil {
		b.value = max(b.value, b.stageStart+(b.stageEnd-b.stageStart)*done/total)
		b.callback(b.value, progressTotal)
	}
}
