package tools

import "terrace/internal/message"

// Range is the integers from Low to High, inclusive.
type Range struct{ Low, High int }

// excludes reports whether v is outside r. A nil Range excludes nothing.
func (r *Range) excludes(v int) bool { return r != nil && (v < r.Low || v > r.High) }

// RangeError reports a setting that is out of range.
type RangeError struct {
	Setting          string
	Value, Low, High int
}

func (e *RangeError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the translatable form of the error.
func (e *RangeError) Unwrap() error {
	return message.Errorf("%s must be from %d to %d, not %d", e.Setting, e.Low, e.High, e.Value)
}

// checkRange returns a *[RangeError] for setting unless minValue <= value <= maxValue.
func checkRange(setting string, value, minValue, maxValue int) error {
	if value < minValue || value > maxValue {
		return &RangeError{setting, value, minValue, maxValue}
	}
	return nil
}
