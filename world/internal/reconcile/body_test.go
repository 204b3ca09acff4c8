package reconcile

import (
	"testing"

	"terrace/voxel"
	"terrace/world/project"
)

var testBlocks = voxel.NewCatalogue(voxel.Version24)

// newColumn returns granite up to groundY, and cover from there up to coverY.
func newColumn(groundY int, cover voxel.ID, coverY int) *voxel.Column {
	column := new(voxel.Column)
	column.Fill(0, coverY, cover.Cell())
	column.Fill(0, groundY, voxel.Granite.Cell())
	return column
}

func TestFindRestingY(t *testing.T) {
	playerBody, fishBody := newBody(project.Player, false), collisionBody{height: 2, maxSupportGap: 2, isSwimming: true}
	groundColumn, seaColumn := newColumn(20, voxel.Air, 20), newColumn(10, voxel.Water, 30)
	for name, c := range map[string]struct {
		body          collisionBody
		before, after *voxel.Column
		y, expectedY  int
	}{
		"buried player rises":            {playerBody, groundColumn, newColumn(30, voxel.Air, 30), 21, 31},
		"standing player descends":       {playerBody, groundColumn, newColumn(5, voxel.Air, 5), 21, 6},
		"jumping player descends":        {playerBody, groundColumn, newColumn(5, voxel.Air, 5), 23, 6},
		"flying player stays":            {playerBody, groundColumn, newColumn(5, voxel.Air, 5), 24, 24},
		"flooded player rises":           {playerBody, groundColumn, newColumn(20, voxel.Water, 25), 21, 26},
		"spawn point has a larger gap":   {newBody(project.WorldSpawn, false), groundColumn, newColumn(5, voxel.Air, 5), 28, 6},
		"fish stays in water":            {fishBody, seaColumn, newColumn(5, voxel.Water, 30), 25, 25},
		"fish follows a lowered surface": {fishBody, seaColumn, newColumn(10, voxel.Water, 15), 25, 15},
	} {
		if y := c.body.findRestingY(testBlocks, c.before, c.after, c.y); y != c.expectedY {
			t.Errorf("%s: y = %d, expected %d", name, y, c.expectedY)
		}
	}
}

func TestFindHazard(t *testing.T) {
	for name, c := range map[string]struct {
		column   *voxel.Column
		expected hazard
	}{
		"ground": {newColumn(20, voxel.Air, 20), noHazard},
		"water":  {newColumn(10, voxel.Water, 20), waterHazard},
		"magma":  {newColumn(10, voxel.Magma, 20), deadlyHazard},
		"void":   {new(voxel.Column), deadlyHazard},
	} {
		if actual := findHazard(testBlocks, c.column, 30, 2); actual != c.expected {
			t.Errorf("%s: hazard = %d, expected %d", name, actual, c.expected)
		}
	}
}
