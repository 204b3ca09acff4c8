package diff

import (
	"testing"

	"terrace/voxel"
	"terrace/voxel/rle"
)

const seaLevel = 64

var (
	warmClimate = voxel.NewClimate(12, 8)
	coldClimate = voxel.NewClimate(0, 8)
)

// cellsByY overrides cells of a test column.
type cellsByY = map[int]voxel.Cell

// newColumn returns granite up to y = 66, dirt up to 69 and grass at 70, with each of overrides applied in order.
func newColumn(overrides ...cellsByY) rle.Column {
	var column voxel.Column
	column.Fill(0, 66, voxel.Granite.Cell())
	column.Fill(67, 69, voxel.Dirt.Cell())
	column[70] = voxel.Grass.Cell()
	for _, cells := range overrides {
		for y, cell := range cells {
			column[y] = cell
		}
	}
	return rle.Pack(&column)
}

func TestCompareColumnCountsBuiltAndDugCells(t *testing.T) {
	planks, wood := voxel.Planks.Cell(), voxel.OakWood.Cell()
	for name, c := range map[string]struct {
		generated, changes cellsByY
		expected           Column
	}{
		"no change":        {nil, nil, Column{}},
		"placed blocks":    {nil, cellsByY{72: planks, 73: planks, 80: planks}, Column{BuiltCount: 3, Y: 80}},
		"tunnel":           {nil, cellsByY{30: 0, 31: 0}, Column{DugCount: 2, Y: 31}},
		"flooded tunnel":   {nil, cellsByY{30: voxel.Water.Cell()}, Column{DugCount: 1, Y: 30}},
		"replaced rock":    {nil, cellsByY{20: voxel.Basalt.Cell()}, Column{BuiltCount: 1, Y: 20}},
		"painted rock":     {nil, cellsByY{20: voxel.Granite.Cell().WithData(1)}, Column{BuiltCount: 1, Y: 20}},
		"build below hole": {nil, cellsByY{20: planks, 50: 0}, Column{BuiltCount: 1, DugCount: 1, Y: 20}},
		"cut trunk":        {cellsByY{71: wood, 72: wood}, cellsByY{72: 0}, Column{DugCount: 1, Y: 72}},
	} {
		changeClassifier := classifier{voxel.NewCatalogue(voxel.Version24), seaLevel}
		if actual := changeClassifier.CompareColumn(newColumn(c.generated), newColumn(c.generated, c.changes), warmClimate); actual != c.expected {
			t.Errorf("%s: %+v, expected %+v", name, actual, c.expected)
		}
	}
}

func TestCompareColumnSeparatesSpontaneousFromMinorChanges(t *testing.T) {
	leaves, snow, ivy, cactus := voxel.OakLeaves.Cell(), voxel.Snow.Cell(), voxel.Ivy.Cell(), voxel.Cactus.Cell()
	dirt, grass := voxel.Dirt.Cell(), voxel.Grass.Cell()
	for name, c := range map[string]struct {
		generated, changes cellsByY
		climate            voxel.Climate
		isMinor            bool
	}{
		"snowfall":                   {nil, cellsByY{71: snow}, coldClimate, false},
		"snow under leaves":          {cellsByY{75: leaves}, cellsByY{71: snow}, coldClimate, true},
		"snow melted":                {cellsByY{71: snow}, cellsByY{71: 0}, warmClimate, false},
		"snow removed":               {cellsByY{71: snow}, cellsByY{71: 0}, coldClimate, true},
		"grass spread":               {cellsByY{70: dirt}, cellsByY{70: grass}, warmClimate, false},
		"grass buried":               {nil, cellsByY{69: grass}, warmClimate, true},
		"grass decayed under a log":  {cellsByY{71: voxel.OakWood.Cell()}, cellsByY{70: dirt}, warmClimate, false},
		"open grass replaced":        {nil, cellsByY{70: dirt}, warmClimate, true},
		"tall grass on spread grass": {cellsByY{70: dirt}, cellsByY{70: grass, 71: voxel.TallGrass.Cell()}, warmClimate, false},
		"tall grass planted":         {nil, cellsByY{71: voxel.TallGrass.Cell()}, warmClimate, true},
		"flower removed":             {cellsByY{71: voxel.RedFlower.Cell()}, cellsByY{71: 0}, warmClimate, true},
		"leaves changed season":      {cellsByY{75: leaves}, cellsByY{75: leaves.WithData(12)}, warmClimate, false},
		"leaves removed":             {cellsByY{75: leaves}, cellsByY{75: 0}, warmClimate, true},
		"leaves fell":                {cellsByY{75: leaves}, cellsByY{71: voxel.FallenLeaves.Cell()}, warmClimate, false},
		"fallen leaves with no tree": {nil, cellsByY{71: voxel.FallenLeaves.Cell()}, warmClimate, true},
		"ivy grew downwards":         {cellsByY{75: ivy}, cellsByY{73: ivy, 74: ivy}, warmClimate, false},
		"ivy placed":                 {nil, cellsByY{73: ivy}, warmClimate, true},
		"cactus grew":                {cellsByY{71: cactus}, cellsByY{72: cactus}, warmClimate, false},
		"pumpkin rotted":             {cellsByY{71: voxel.Pumpkin.Cell()}, cellsByY{71: voxel.RottenPumpkin.Cell()}, warmClimate, false},
		"flowing water":              {nil, cellsByY{71: voxel.Water.Cell().WithData(3)}, warmClimate, true},
	} {
		changeClassifier := classifier{voxel.NewCatalogue(voxel.Version24), seaLevel}
		actual := changeClassifier.CompareColumn(newColumn(c.generated), newColumn(c.generated, c.changes), c.climate)
		if expected := (Column{HasMinorChange: c.isMinor}); actual != expected {
			t.Errorf("%s: %+v, expected %+v", name, actual, expected)
		}
	}
}

func TestCompareColumnClassifiesIceByClimateVersionAndDepth(t *testing.T) {
	sea := cellsByY{}
	for y := 55; y <= 70; y++ {
		sea[y] = 0
		if y <= seaLevel {
			sea[y] = voxel.Water.Cell()
		}
	}
	for name, c := range map[string]struct {
		version  voxel.Version
		climate  voxel.Climate
		y        int
		expected Column
	}{
		"cold sea":         {voxel.Version22, coldClimate, seaLevel, Column{}},
		"warm sea in 2.2":  {voxel.Version22, warmClimate, seaLevel, Column{BuiltCount: 1, Y: seaLevel}},
		"warm sea in 2.4":  {voxel.Version24, warmClimate, seaLevel, Column{HasMinorChange: true}},
		"deep in cold sea": {voxel.Version24, coldClimate, seaLevel - 3, Column{BuiltCount: 1, Y: seaLevel - 3}},
		"above cold sea":   {voxel.Version24, coldClimate, seaLevel + 1, Column{BuiltCount: 1, Y: seaLevel + 1}},
	} {
		changeClassifier := classifier{voxel.NewCatalogue(c.version), seaLevel}
		if actual := changeClassifier.CompareColumn(newColumn(sea), newColumn(sea, cellsByY{c.y: voxel.Ice.Cell()}), c.climate); actual != c.expected {
			t.Errorf("%s: %+v, expected %+v", name, actual, c.expected)
		}
	}
}
