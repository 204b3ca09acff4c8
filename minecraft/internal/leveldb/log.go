package leveldb

import (
	"encoding/binary"
	"maps"
	"slices"
)

// parseLog reassembles the records of a log or manifest from their fragments. isTruncated reports an incomplete
// last record, and isCorrupt any other corruption.
func parseLog(data []byte) (records [][]byte, isCorrupt, isTruncated bool) {
	var partialRecord []byte
	isAfterGap := false // an earlier fragment was truncated or had a zeroed header
	for block := range slices.Chunk(data, logBlockSize) {
		for len(block) >= logHeaderSize {
			size, fragmentType := int(binary.LittleEndian.Uint16(block[4:])), block[6]
			if isZeroed := fragmentType == 0 && size == 0; isZeroed || logHeaderSize+size > len(block) {
				isTruncated = isTruncated || !isZeroed || partialRecord != nil
				partialRecord, isAfterGap = nil, true
				isCorrupt = isCorrupt || isZeroed && slices.Max(block) > 0
				break
			}
			isCorrupt = isCorrupt || isAfterGap
			fragment, storedChecksum := block[logHeaderSize:][:size], binary.LittleEndian.Uint32(block)
			switch {
			case storedChecksum != computeChecksum(block[6:7], fragment):
				partialRecord, isCorrupt = nil, true
			case fragmentType == fragmentFull:
				records = append(records, fragment)
			case fragmentType == fragmentFirst:
				partialRecord = append([]byte{}, fragment...)
			case partialRecord != nil && fragmentType == fragmentMiddle:
				partialRecord = append(partialRecord, fragment...)
			case partialRecord != nil && fragmentType == fragmentLast:
				records = append(records, append(partialRecord, fragment...))
				partialRecord = nil
			}
			block = block[logHeaderSize+size:]
		}
	}
	return records, isCorrupt, isTruncated || partialRecord != nil
}

func encodeLogRecord(record []byte) (out []byte) {
	for isFirst := true; isFirst || len(record) > 0; isFirst = false {
		fragment := record[:min(len(record), logBlockSize-logHeaderSize)]
		record = record[len(fragment):]
		fragmentType := byte(fragmentMiddle)
		switch {
		case isFirst && len(record) == 0:
			fragmentType = fragmentFull
		case isFirst:
			fragmentType = fragmentFirst
		case len(record) == 0:
			fragmentType = fragmentLast
		}
		out = binary.LittleEndian.AppendUint32(out, computeChecksum([]byte{fragmentType}, fragment))
		out = append(append(binary.LittleEndian.AppendUint16(out, uint16(len(fragment))), fragmentType), fragment...)
	}
	return out
}

// appendBatch decodes the write batch in record and appends its entries to versions. ok is false if the batch is
// malformed.
func appendBatch(versions []versionedRecord, record []byte) (_ []versionedRecord, ok bool) {
	const headerSize = 12
	if len(record) < headerSize {
		return versions, false
	}
	sequence, c := binary.LittleEndian.Uint64(record), cursor{data: record[headerSize:]}
	for ; c.hasMore(); sequence++ {
		valueType := c.readBytes(1)[0]
		v := versionedRecord{Record{Key: c.readLengthPrefixed()}, sequence<<8 | uint64(valueType)}
		if valueType == valueTypePut {
			v.Value = c.readLengthPrefixed()
		}
		if c.hasFailed || valueType > valueTypePut {
			return versions, false
		}
		versions = append(versions, v)
	}
	return versions, true
}

// manifest holds the file numbers of the live tables and logs.
type manifest struct {
	tableNumbers                 []uint64
	logNumber, previousLogNumber uint64
}

func readManifest(data []byte) (m manifest, err error) {
	records, isCorrupt, isTruncated := parseLog(data)
	liveTables := map[uint64]bool{}
	for _, record := range records {
		c := cursor{data: record}
		for c.hasMore() {
			switch c.readUvarint() {
			case tagComparator:
				c.readLengthPrefixed()
			case tagLogNumber:
				m.logNumber = c.readUvarint()
			case tagPreviousLog:
				m.previousLogNumber = c.readUvarint()
			case tagNextFile, tagLastSequence:
				c.readUvarint()
			case tagCompactPointer:
				c.readUvarint()
				c.readLengthPrefixed()
			case tagDeletedFile:
				c.readUvarint() // skip the level number
				delete(liveTables, c.readUvarint())
			case tagNewFile:
				c.readUvarint()
				liveTables[c.readUvarint()] = true
				c.readUvarint() // skip the file size, and then the smallest and largest key
				c.readLengthPrefixed()
				c.readLengthPrefixed()
			default:
				c.hasFailed = true
			}
		}
		isCorrupt = isCorrupt || c.hasFailed
	}
	if isCorrupt || isTruncated || len(records) == 0 {
		return m, ErrCorrupt
	}
	m.tableNumbers = slices.Sorted(maps.Keys(liveTables))
	return m, nil
}
