package mapping

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terrace/internal/message"
)

const maxFileSize = 1 << 20 // maxFileSize is in bytes

// Load returns the built-in rules, overridden by those in the file at path if path is not empty.
func Load(path string) (*RuleSet, error) {
	builtInRules, err := LoadBuiltIn()
	if path == "" || err != nil {
		return builtInRules, err
	}
	data, err := readFilePrefix(path, maxFileSize+1)
	if err != nil {
		return nil, message.Errorf("cannot read the mapping %s: %w; check its name", path, err)
	}
	if len(data) > maxFileSize {
		return nil, message.Errorf("%s is too large to be a mapping: choose a text file of at most 1 MB", path)
	}
	text := decodeText(data)
	if strings.ContainsRune(text, 0) {
		return nil, message.Errorf("%s is not plain text: save the mapping as UTF-8 text", path)
	}
	userRules, err := Parse(path, text)
	if err != nil {
		return nil, err
	}
	return userRules.WithFallback(builtInRules), nil
}

func readFilePrefix(path string, size int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err) // the caller's message includes path
	}
	data, err := io.ReadAll(io.LimitReader(file, size))
	return data, errors.Join(err, file.Close())
}

// decodeText converts data to UTF-8 according to its BOM, normalizes line endings and removes zero-width
// characters. Data without a BOM is not transcoded: only comments can contain non-ASCII text.
func decodeText(data []byte) string {
	if utf8Data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data); err == nil {
		data = utf8Data
	}
	data = bytes.TrimSuffix(data, []byte("\x1a")) // DOS end-of-file marker
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "").Replace(string(data))
}
