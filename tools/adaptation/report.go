package adaptation

import "terrace/internal/message"

// Report counts the cells that [Repair] has changed, by cause.
type Report struct {
	// SolidifiedCount counts the blocks that became walls, and FloodedCount those that became fluid.
	SolidifiedCount, FloodedCount int
	// PlugCount counts the walls that replaced air or fluid, and DeepenedCount the floor cells that became fluid.
	PlugCount, DeepenedCount int
	// FlowCount counts the cells of streams that were added, removed or given another level.
	FlowCount int
	// HardenedCount counts the sand and gravel that became rock.
	HardenedCount                                   int
	ReplacedIceCount, CarpetCount, RemovedSnowCount int
	CooledColumnCount                               int
	CampfireCount, RemovedFireCount                 int
	RemovedPlantCount                               int
}

// change describes one count of a [Report], as a sentence and as a table row.
type change struct {
	count            int
	noun, format     string
	fromText, toText string
	severity         message.Severity
}

func (r Report) listChanges() []change {
	return []change{
		{r.SolidifiedCount, "block", "Stairs, slabs, fences, leaves and the like do not hold water or magma here, so they become whole blocks: %s.", "stairs, slabs and the like that hold water or magma", "whole blocks", message.Substitution},
		{r.FloodedCount, "block", "Left out what water or magma would wash away: %s.", "blocks that water or magma would wash away", "left out", message.MajorLoss},
		{r.PlugCount, "block", "Added earth, rock or glass to hold water or magma: %s.", "gaps that would let water or magma out", "earth, rock or glass", message.Substitution},
		{r.DeepenedCount, "block", "Made water or magma one block deeper where it would run out or wash something away: %s.", "ground under water or magma that would run out", "water or magma", message.Substitution},
		{r.FlowCount, "block", "Changed running water or magma to flow as it does in this game: %s.", "running water or magma", "flows as in this game", message.Substitution},
		{r.HardenedCount, "block", "Sand or gravel that would fall becomes rock: %s.", "sand or gravel that would fall", "rock", message.Substitution},
		{r.ReplacedIceCount, "block", "Ice that would melt becomes marble: %s.", "ice that would melt", "marble", message.Substitution},
		{r.CarpetCount, "block", "Snow that would melt becomes white carpet: %s.", "snow that would melt", "white carpet", message.Substitution},
		{r.RemovedSnowCount, "block", "Left out snow that would melt: %s.", "snow that would melt", "left out", message.MinorLoss},
		{r.CooledColumnCount, "place", "Made the climate colder where snow or ice would melt: %s.", "columns where snow or ice would melt", "a colder climate", message.Substitution},
		{r.CampfireCount, "block", "Fire would burn what it stands on, so it becomes a campfire: %s.", "fire that would spread", "campfire", message.Substitution},
		{r.RemovedFireCount, "block", "Left out fire that would spread: %s.", "fire that would spread", "left out", message.MinorLoss},
		{r.RemovedPlantCount, "plant", "Left out %s that Survivalcraft would not let grow there.", "plants", "left out: cannot grow there", message.MinorLoss},
	}
}

// Notes returns one sentence for each nonzero count.
func (r Report) Notes() (notes message.Notes) {
	for _, c := range r.listChanges() {
		notes.AddCount(c.count, c.noun, c.format)
	}
	return notes
}

// Rows returns one row for each nonzero count.
func (r Report) Rows() (rows []message.Row) {
	for _, c := range r.listChanges() {
		if c.count > 0 {
			rows = append(rows, message.Row{From: message.New(c.fromText), To: message.New(c.toText), Count: int64(c.count), Severity: c.severity})
		}
	}
	return rows
}
