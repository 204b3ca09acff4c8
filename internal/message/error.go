package message

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// textError is an error that keeps its format and arguments for translation.
type textError struct {
	error
	text Text
}

func (e *textError) Unwrap() error { return e.error }

// Errorf is [fmt.Errorf] for a user-visible error. [FromError] recovers format and args.
func Errorf(format string, args ...any) error {
	return &textError{fmt.Errorf(format, args...), Text{format, args}}
}

// FromError returns the translatable message of err. For an error of unknown type, the ID is the result of
// err.Error.
func FromError(err error) Text {
	switch e := err.(type) { //nolint:errorlint // each wrapping layer is converted separately
	case *textError:
		return e.text
	case *fs.PathError:
		return New("%s: %w", e.Op+" "+e.Path, e.Err)
	case *os.LinkError:
		return New("%s: %w", e.Op+" "+e.Old+" "+e.New, e.Err)
	case interface{ Unwrap() []error }:
		var parts []Text
		for _, part := range e.Unwrap() {
			parts = append(parts, FromError(part))
		}
		if lines := JoinLines(parts...); lines.String() == err.Error() {
			return lines
		}
	}
	if inner := errors.Unwrap(err); inner != nil && inner.Error() == err.Error() {
		return FromError(inner)
	}
	return New(err.Error())
}
