package ledger

import (
	"slices"
	"testing"

	"terrace/internal/message"
)

func TestReportListsRealLossesFirstAndMergesNaturalBlocks(t *testing.T) {
	l := Ledger{}
	l.AddArrival(Block, "stone", "", 1000)
	l.AddArrival(Block, "red_wool", "painted_granite", 500)
	l.Add(Entry{Outcome: Guessed, From: "mod:thing", To: "granite"}, 1)
	l.Add(Entry{Outcome: TooDeep, From: "deepslate", IsMinor: true}, 300)
	l.Add(Entry{Outcome: TooDeep, From: "tuff", IsMinor: true}, 200)
	l.Add(Entry{Outcome: Added, To: "bedrock"}, 7)
	l.AddLoss(Block, "chest", TooDeep, 2)
	l.AddLoss(Item, "diamond", NoRoom, 90)
	l.AddLoss(Sign, "text", NoRoom, 0)
	expected := []string{
		"What arrives: 1,501 of 2,003 blocks, 0 of 90 items.",
		"diamond (item): left out: no room (90)",
		"chest: cut off: too deep (2)",
		"rock and other natural blocks: cut off: too deep (500)",
		"mod:thing: granite (a guess) (1)",
		"red wool: painted granite (500)",
		"(added): bedrock (7)",
	}
	if actual := message.FormatEnglish(l.Report().Lines()); !slices.Equal(actual, expected) {
		t.Errorf("actual %q", actual)
	}
}

func TestReportIsEmptyIfEverythingIsKept(t *testing.T) {
	l := Ledger{}
	l.AddArrival(Entity, "cow", "cow", 3)
	if report := l.Report(); !report.IsEmpty() || l.CountSource(Entity) != 3 {
		t.Errorf("the report is %v, and the source count %d", report, l.CountSource(Entity))
	}
}
