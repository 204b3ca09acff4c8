package voxel

// Block IDs of versions up to 1.28 whose meaning differs from the constants in ids.go.
const (
	legacyPaintedPlanks  ID = 128
	legacyPaintedGranite ID = 163
	legacyPaintedBricks  ID = 164
	legacyPaintedBasalt  ID = 165

	// A legacy cell has only 4 data bits, so the up and down bits of a wire's face mask are added to [Wire].
	legacyWireUp     ID = 134
	legacyWireDown   ID = 135
	legacyWireUpDown ID = 136
)
