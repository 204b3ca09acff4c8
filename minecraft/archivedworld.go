package minecraft

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"terrace/internal/datadir"
	"terrace/internal/message"
	"terrace/minecraft/internal/anvil"
	"terrace/minecraft/internal/schematic"
)

// maxExtractedSize limits the total size of the extracted files, in bytes.
const maxExtractedSize = 64 << 30

const overworldPattern = `(?:dimensions/minecraft/overworld/)?`

var (
	// otherDirectoryPattern matches the directories whose region files are not the overworld's terrain.
	otherDirectoryPattern = regexp.MustCompile(`(?:^|/)(?:DIM-?\d+|the_nether|the_end|poi|entities)/$`)
	// worldRootPattern matches an entry that identifies a world, and captures the world's directory.
	worldRootPattern = regexp.MustCompile(`^((?:[^/]*/)*?)(?:db/CURRENT|db/MANIFEST-\d+|(?:` + overworldPattern + `region/)?` + anvil.RegionNamePattern + `)$`)
	// worldFilePattern matches the files to extract. No match can escape the destination directory.
	worldFilePattern = regexp.MustCompile(`^(?:level\.dat|db/(?:CURRENT|MANIFEST-\d+|\d+\.(?:ldb|sst|log))|(?:` + overworldPattern +
		`(?:region|entities)/)?(?:c\.-?\d+\.-?\d+\.mcc|` + anvil.RegionNamePattern + `))$`)
)

// findArchivedWorld returns the entry name prefix of a world in the archive at name. If there are several worlds, it
// returns the shortest prefix or, if acceptsFirst is set, the first.
func findArchivedWorld(name string, acceptsFirst bool) (prefix string, found bool) {
	for entry, err := range readArchive(name) {
		if err != nil {
			break // extractWorld reports it if a world was found
		}
		if match := worldRootPattern.FindStringSubmatch(entry.name); match != nil && !otherDirectoryPattern.MatchString(match[1]) && (!found || len(match[1]) < len(prefix)) {
			prefix, found = match[1], true
		}
		if found && acceptsFirst {
			break
		}
	}
	return prefix, found
}

// extractWorld extracts the overworld files under prefix to a temporary directory, because the readers need random
// access. It returns dir even on error, and the caller must close it.
func extractWorld(ctx context.Context, name, prefix string) (dir *datadir.TempDir, err error) {
	if dir, err = (datadir.TempStore{Name: "unpacked"}).Create(); err != nil {
		return nil, err
	}
	remainingSize := uint64(maxExtractedSize)
	for entry, err := range readArchive(name) {
		if err != nil {
			return dir, schematic.NewCorruptError(err)
		}
		relativeName, hasPrefix := strings.CutPrefix(entry.name, prefix)
		if !hasPrefix || !worldFilePattern.MatchString(relativeName) {
			continue
		}
		if entry.size > remainingSize {
			return dir, errors.New("it would unpack to more than 64 GB; unpack it yourself, and choose its folder")
		}
		remainingSize -= entry.size
		if err := cmp.Or(ctx.Err(), extractFile(entry, filepath.Join(dir.Path, filepath.FromSlash(relativeName)))); err != nil {
			return dir, err
		}
	}
	return dir, nil
}

func extractFile(entry archiveEntry, dstPath string) error {
	src, err := entry.open()
	if errors.Is(err, errPassword) {
		return err
	} else if err != nil {
		return schematic.NewCorruptError(err)
	}
	defer src.Close() //nolint:errcheck // read-only
	if err := os.MkdirAll(filepath.Dir(dstPath), 0o777); err != nil {
		return newTempFileError(err)
	}
	file, err := os.Create(dstPath)
	if err != nil {
		return newTempFileError(err)
	}
	_, err = io.Copy(file, src)
	err = cmp.Or(err, file.Close())
	if _, isPathError := errors.AsType[*os.PathError](err); isPathError {
		return newTempFileError(err)
	}
	if err != nil && !errors.Is(err, zip.ErrChecksum) { // chunks have their own checksums, so the intact ones remain importable
		return schematic.NewCorruptError(err)
	}
	return nil
}

func newTempFileError(cause error) error {
	return message.Errorf("cannot make a working folder (set TERRACE_HOME to a folder with room): %w", cause)
}
