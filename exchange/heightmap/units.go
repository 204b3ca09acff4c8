package heightmap

import (
	"strings"
	"unicode"
)

// Lengths in meters.
const (
	foot         = 0.3048
	usSurveyFoot = 1200.0 / 3937
	britishFoot  = 0.3048007491
)

// metersByUnitCode is keyed by EPSG unit code.
var metersByUnitCode = map[int]float64{
	9001: 1, 9002: foot, 9003: usSurveyFoot, 9095: britishFoot, 9014: 6 * foot, 9036: 1000, 1033: 0.01, 1025: 0.001,
}

// metersByVerticalCRS has the vertical CRSs of the EPSG dataset whose unit is not the meter.
var metersByVerticalCRS = map[int]float64{
	5614: foot, 6130: foot, 6131: foot, 6132: foot, 8050: foot, 8051: foot, 8228: foot, 8897: foot,
	5702: usSurveyFoot, 6358: usSurveyFoot, 6359: usSurveyFoot, 6360: usSurveyFoot, 8052: usSurveyFoot, 8053: usSurveyFoot, 10919: usSurveyFoot,
	5754: britishFoot,
}

// metersByUnitName is keyed by normalized name; see findUnitByName.
var metersByUnitName = map[string]float64{
	"m": 1, "meter": 1, "dm": 0.1, "decimeter": 0.1, "cm": 0.01, "centimeter": 0.01, "mm": 0.001, "millimeter": 0.001, "km": 1000, "kilometer": 1000,
	"ft": foot, "foot": foot, "internationalfoot": foot, "footinternational": foot, "britishfoot": britishFoot, "fathom": 6 * foot,
	"usft": usSurveyFoot, "ftus": usSurveyFoot, "usfoot": usSurveyFoot, "footus": usSurveyFoot, "ussurveyfoot": usSurveyFoot,
}

// findUnitByName returns the length of a unit in meters, or 0 if it is unknown. GDAL stores name as free text, so
// case, punctuation, plurals and British spelling are ignored.
func findUnitByName(name string) float64 {
	letters := strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }), "")
	return metersByUnitName[strings.NewReplacer("metres", "meter", "metre", "meter", "meters", "meter", "feet", "foot", "fathoms", "fathom").Replace(letters)]
}

// findUnitByCRS returns the length in meters of the unit of a vertical CRS, or 0 if code implies none.
func findUnitByCRS(code int) float64 {
	// GeoTIFF 1.0 used the codes from minDatumCode to maxDatumCode for ellipsoids and datums, which have no unit.
	const minDatumCode, maxDatumCode, userDefinedCode = 5001, 5106, 32767
	if metersPerUnit, isListed := metersByVerticalCRS[code]; isListed {
		return metersPerUnit
	}
	if code == 0 || code >= userDefinedCode || code >= minDatumCode && code <= maxDatumCode {
		return 0
	}
	return 1
}
