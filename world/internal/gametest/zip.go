package gametest

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"
	"unicode/utf8"
)

// Unzip returns the files of the archive in data, or an error if the game's zip reader would reject it.
func Unzip(data []byte) (Files, error) {
	names, err := listZipNames(data)
	if err != nil {
		return nil, err
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	files := Files{}
	for _, name := range names {
		if files[name], err = fs.ReadFile(reader, name); err != nil {
			return nil, err
		}
	}
	if len(files) != len(reader.File) || files["Project.xml"] == nil {
		return nil, errors.New("an entry name is duplicated, or Project.xml is not at the root")
	}
	return files, nil
}

// listZipNames parses the raw central directory, because archive/zip accepts archives that the game rejects.
func listZipNames(data []byte) (names []string, err error) {
	readUint16 := func(offset int) int { return int(binary.LittleEndian.Uint16(data[offset:])) }
	endRecordOffset := bytes.LastIndex(data, []byte("PK\x05\x06"))
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) || endRecordOffset < 0 || endRecordOffset+22 > len(data) || endRecordOffset+22+readUint16(endRecordOffset+20) != len(data) {
		return nil, errors.New("the archive does not fill the file exactly")
	}
	cursor := int(uint32(readInt32(data, endRecordOffset+16)))
	for range readUint16(endRecordOffset + 10) {
		if cursor+46 > endRecordOffset || string(data[cursor:cursor+4]) != "PK\x01\x02" {
			return nil, fmt.Errorf("there is no directory entry at %d", cursor)
		}
		name, dosTime, dosDate := string(data[cursor+46:][:readUint16(cursor+28)]), readUint16(cursor+12), readUint16(cursor+14)
		timestamp := fmt.Sprintf("%d-%02d-%02d %02d:%02d:%02d", 1980+dosDate>>9, dosDate>>5&15, dosDate&31, dosTime>>11, dosTime>>5&63, 2*(dosTime&31))
		_, dateErr := time.Parse(time.DateTime, timestamp)
		switch method := readUint16(cursor + 10); {
		case dateErr != nil:
			return nil, fmt.Errorf("%s has an invalid date: %w", name, dateErr)
		case method != 0 && method != 8, readUint16(cursor+8)&1 != 0:
			return nil, fmt.Errorf("%s is encrypted or has method %d", name, method)
		case readInt32(data, cursor+20) == -1, readInt32(data, cursor+24) == -1, readInt32(data, cursor+42) == -1:
			return nil, fmt.Errorf("%s needs zip64", name)
		case !utf8.ValidString(name), strings.ContainsAny(name, `\:`), strings.Trim(name, "/") != name:
			return nil, fmt.Errorf("%q is a directory, or a name that the game would change", name)
		}
		names = append(names, name)
		cursor += 46 + readUint16(cursor+28) + readUint16(cursor+30) + readUint16(cursor+32)
	}
	if cursor != endRecordOffset {
		return nil, fmt.Errorf("the central directory ends at %d, but the end record starts at %d", cursor, endRecordOffset)
	}
	return names, nil
}
