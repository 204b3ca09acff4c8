package heightmap

import (
	"math"
	"strconv"
	"strings"
)

// elevationConverter converts the raw samples of any format and sample type to meters.
type elevationConverter struct {
	// meters = raw*scale + offset
	scale, offset float64
	// noData is the raw value of a missing sample. It applies only if hasNoData is set.
	noData    float64
	hasNoData bool
	// tolerance is the relative difference within which a raw value equals noData.
	tolerance float64
	// implausibleCount counts the samples that were dropped although the file does not declare them missing.
	implausibleCount int
}

// floatTolerance is GDAL's for floating-point samples, whose no-data value is stored as rounded text.
const floatTolerance = 4.0 / (1 << 23)

func (c *elevationConverter) isNoData(raw float64) bool {
	return math.IsNaN(raw) || c.hasNoData && (raw == c.noData || math.Abs(raw-c.noData) < c.tolerance*math.Abs(c.noData))
}

// convertSample returns raw in meters, or missingValue.
func (c *elevationConverter) convertSample(raw float64) float32 {
	// Many files use commonNoData, or a value outside (minMeters, maxMeters), as no-data without declaring it.
	const commonNoData, minMeters, maxMeters = -9999, -12000, 1e9
	if c.isNoData(raw) {
		return missingValue
	}
	meters := raw*c.scale + c.offset
	if isPlausible := meters > minMeters && meters < maxMeters; !isPlausible || raw == commonNoData && !c.hasNoData {
		c.implausibleCount++
		return missingValue
	}
	return float32(meters)
}

// addNotes reports the samples that convertSample has dropped.
func (c *elevationConverter) addNotes(f *File) {
	f.notes.AddCount(c.implausibleCount, "pixel", "Impossible heights, such as -9999, are read as missing: %s.")
}

// parseDecimal parses a number with a decimal point or, as GDAL also accepts, a decimal comma.
func parseDecimal(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
}
