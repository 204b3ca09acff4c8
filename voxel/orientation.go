package voxel

// RotateCell returns cell rotated by a clockwise quarter turn, seen from above, so that north
// becomes east. cell must be in the canonical encoding.
func (c *Catalogue) RotateCell(cell Cell) Cell { return c.reorientCell(cell, false) }

// MirrorCell returns the canonical cell with east and west exchanged. For furniture, the caller
// must also apply [Design.Mirror] to the design.
func (c *Catalogue) MirrorCell(cell Cell) Cell { return c.reorientCell(cell, true) }

// reorientation is a reflection of the X axis if true, and a clockwise quarter turn if false.
type reorientation bool

// mapFace transforms a [Direction] stored in cell data. Vertical and invalid values are unchanged.
func (mirror reorientation) mapFace(f uint32) uint32 {
	switch {
	case f >= uint32(Up):
		return f
	case bool(mirror):
		return -f & 3
	}
	return (f + 3) & 3
}

// mapBitField applies mapValue to the bitCount bits of data from firstBit. The result is truncated to the field.
func mapBitField(data uint32, firstBit, bitCount int, mapValue func(uint32) uint32) uint32 {
	mask := uint32(1)<<bitCount - 1
	return data&^(mask<<firstBit) | mapValue(data>>firstBit&mask)&mask<<firstBit
}

// mapFaceMask transforms the low 4 bits of data, a mask in which bit n represents faces[n].
func (mirror reorientation) mapFaceMask(data uint32, faces [4]Direction) uint32 {
	mappedData := data &^ 15
	for sourceBit, face := range faces {
		for targetBit, targetFace := range faces {
			if uint32(targetFace) == mirror.mapFace(uint32(face)) {
				mappedData |= data >> sourceBit & 1 << targetBit
			}
		}
	}
	return mappedData
}

// faceFields locates the data bit field that holds a block's [Direction]. bitCount is 0 if there is none.
var faceFields = [IDCount]struct{ firstBit, bitCount int }{
	Chest: {0, 2}, Furnace: {0, 2}, LitFurnace: {0, 2}, Ivy: {0, 2}, Furniture: {0, 2},
	WoodenAttachedSign: {0, 2}, IronAttachedSign: {0, 2}, JackOLantern: {0, 2},
	Thermometer: {0, 2}, Hygrometer: {0, 2}, SevenSegmentDisplay: {0, 2}, Target: {0, 2},
	Torch: {0, 3}, Dispenser: {0, 3}, Lightbulb: {0, 3}, Button: {0, 3}, Detonator: {0, 3},
	Photodiode: {0, 3}, MotionDetector: {0, 3},
	LED: {0, 3}, FourLED: {0, 3}, OneLED: {0, 3}, MulticoloredLED: {0, 3},
	Switch: {1, 3}, PressurePlate: {1, 3},
	Piston: {3, 3}, PistonHead: {3, 3},
	SeaUrchin: {8, 3}, Starfish: {8, 3},
}

func (c *Catalogue) reorientCell(cell Cell, mirror reorientation) Cell {
	data := cell.Data()
	if f := faceFields[cell.ID()]; f.bitCount > 0 {
		return cell.WithData(mapBitField(data, f.firstBit, f.bitCount, mirror.mapFace))
	}
	switch c.Kind(cell) {
	case KindStairs:
		if shape := data >> 3 & 3; mirror && (shape == 1 || shape == 2) {
			return cell.WithData(data ^ 1) // corner stairs: mirroring toggles the low rotation bit
		}
		return cell.WithData(mapBitField(data, 0, 2, mirror.mapFace))
	case KindDoor, KindGate:
		if mirror {
			data ^= 1 << 3 // toggle the hinge side bit
		}
		return cell.WithData(mapBitField(data, 0, 2, mirror.mapFace))
	case KindTrapdoor, KindLadder:
		return cell.WithData(mapBitField(data, 0, 2, mirror.mapFace))
	case KindFence:
		return cell.WithData(mirror.mapFaceMask(data, [4]Direction{East, West, South, North}))
	case KindSign: // a posted sign stores its angle in eighths of a turn
		if mirror {
			return cell.WithData(mapBitField(data, 0, 3, func(angle uint32) uint32 { return -angle }))
		}
		return cell.WithData(mapBitField(data, 0, 3, func(angle uint32) uint32 { return angle + 6 }))
	case KindLog:
		if axis := data & 3; !mirror && (axis == 1 || axis == 2) {
			data ^= 3
		}
		return cell.WithData(data)
	}
	return cell.WithData(mirror.mapSpecialData(cell.ID(), data))
}

// mapSpecialData transforms the data of the blocks that have a unique bit layout.
func (mirror reorientation) mapSpecialData(id ID, data uint32) uint32 {
	toggleIfRotated := func(bit uint32) uint32 {
		if mirror {
			return data
		}
		return data ^ bit
	}
	switch id {
	case Wire, Fire:
		return mirror.mapFaceMask(data, [4]Direction{South, East, North, West})
	case Gravestone:
		return toggleIfRotated(1 << 3)
	case Magnet:
		return toggleIfRotated(1)
	case WireThroughPlanks, WireThroughStone, WireThroughSemiconductor, WireThroughBricks, WireThroughCobblestone:
		if data&2 == 0 {
			return toggleIfRotated(1)
		}
	case SpikedPlank: // the stored face is (Direction + 2) % 6
		if storedFace := data >> 1; storedFace >= 2 && storedFace < 6 {
			return data&1 | (mirror.mapFace(storedFace-2)+2)<<1
		}
	case NandGate, NorGate, AndGate, NotGate, OrGate, DelayGate, SRLatch, XorGate, RandomGenerator,
		DigitalToAnalogConverter, AnalogToDigitalConverter, SoundGenerator, Counter, MemoryBank,
		RealTimeClock, TruthTableCircuit, AdjustableDelayGate:
		return mirror.mapLogicGate(data)
	}
	return data
}

// mapLogicGate transforms the data of a logic gate or chip. Its rotation counts clockwise on a floor and
// counterclockwise on a ceiling, seen from above. Its left and right connectors cannot be exchanged.
func (mirror reorientation) mapLogicGate(data uint32) uint32 {
	face := Direction(data >> 2 & 7)
	data = mapBitField(data, 0, 2, func(rotation uint32) uint32 {
		switch {
		case bool(mirror):
			return -rotation
		case face == Up:
			return rotation + 1
		case face == Down:
			return rotation - 1
		}
		return rotation
	})
	return mapBitField(data, 2, 3, mirror.mapFace)
}

// Mirror returns d with east and west exchanged. It does not modify d.Runs.
func (d Design) Mirror() Design {
	runs, row := d.Runs, make([]Run, 0, d.Resolution)
	d.Runs = nil
	rowCellCount := 0
	for _, run := range runs {
		for run.Count > 0 {
			count := min(run.Count, d.Resolution-rowCellCount)
			row = append(row, Run{run.Cell, count})
			rowCellCount += count
			run.Count -= count
			for ; rowCellCount == d.Resolution && len(row) > 0; row = row[:len(row)-1] {
				if lastIndex, nextRun := len(d.Runs)-1, row[len(row)-1]; lastIndex >= 0 && d.Runs[lastIndex].Cell == nextRun.Cell {
					d.Runs[lastIndex].Count += nextRun.Count
				} else {
					d.Runs = append(d.Runs, nextRun)
				}
			}
			rowCellCount %= d.Resolution
		}
	}
	return d
}
