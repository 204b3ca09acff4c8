package phonelink

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"terrace/internal/datadir"
	"terrace/internal/disk"
	"terrace/internal/message"
	"terrace/world/gamestate"
	"terrace/world/storage"
)

// transferStore holds an upload until it is complete and valid, and the copies of [PackWorld].
var transferStore = datadir.TempStore{Name: "transfers"}

// uploadError is a failure that the phone is told about. Only the computer shows cause, which may name local paths.
type uploadError struct {
	status int
	reason message.Text
	cause  error // may be nil
}

// receiveUpload takes the context of the link. That of r ends at the last read deadline, which checking a large world
// can outlast.
func (l *Link) receiveUpload(ctx context.Context, w http.ResponseWriter, r *http.Request) {
	controller := http.NewResponseController(w)
	r.Body = http.MaxBytesReader(w, io.NopCloser(l.watchTransfer(r.Body, controller.SetReadDeadline)), l.options.Limits.MaxUploadSize)
	failure := l.storeOnlyUpload(ctx, r)
	_ = controller.SetWriteDeadline(time.Now().Add(l.options.Limits.StallTimeout)) // fails only on a closed connection
	w.Header().Set("Connection", "close")
	if failure == nil {
		l.writePage(w, r, http.StatusCreated, message.New("The world has arrived on the computer. You can close this page."))
		l.stop(errReceived)
		return
	}
	l.writePage(w, r, failure.status, failure.reason)
	if failure.cause != nil {
		failure.reason = message.JoinLines(failure.reason, message.FromError(failure.cause))
	}
	l.reportStatus(failure.reason)
}

// storeOnlyUpload calls storeUpload unless another upload is running or has succeeded. It unlocks before the client is
// answered, which may retry at once.
func (l *Link) storeOnlyUpload(ctx context.Context, r *http.Request) (failure *uploadError) {
	if !l.uploadMu.TryLock() {
		return &uploadError{status: http.StatusConflict, reason: message.New("Another file is being sent. Try again in a minute.")}
	}
	defer l.uploadMu.Unlock()
	if l.receivedPath != "" || ctx.Err() != nil {
		return &uploadError{status: http.StatusGone, reason: message.New("The link has ended.")}
	}
	l.receivedPath, failure = l.storeUpload(ctx, r)
	return failure
}

// storeUpload moves the file of the form in r to a new path in the upload directory, if it is a world.
func (l *Link) storeUpload(ctx context.Context, r *http.Request) (path string, failure *uploadError) {
	if r.ContentLength > l.options.Limits.MaxUploadSize {
		return "", l.describeTransferError(&http.MaxBytesError{})
	}
	directory, err := transferStore.Create()
	if err != nil {
		return "", newStorageError(err)
	}
	defer directory.Close() //nolint:errcheck // the store removes a stale directory later
	l.reportStatus(message.New("A file is arriving…"))
	tempPath := filepath.Join(directory.Path, "upload"+storage.ArchiveExtension)
	err = writeFormFile(r, tempPath)
	if _, isFileError := errors.AsType[*fs.PathError](err); isFileError {
		return "", newStorageError(err)
	} else if err != nil {
		return "", l.describeTransferError(err)
	}
	worldName, extension, err := identifyArchive(ctx, tempPath)
	if err != nil {
		return "", &uploadError{http.StatusUnprocessableEntity, message.New("That file is not a Survivalcraft world, or it is damaged. Choose a .scworld file."), err}
	}
	if path, err = copyToNewFile(ctx, tempPath, l.options.UploadDirectory, formatBaseName(worldName), extension); err != nil {
		return "", newStorageError(err)
	}
	return path, nil
}

func newStorageError(cause error) *uploadError {
	return &uploadError{http.StatusInsufficientStorage, message.New("The computer could not store the file."), cause}
}

func (l *Link) describeTransferError(err error) *uploadError {
	if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
		return &uploadError{status: http.StatusRequestEntityTooLarge, reason: message.New("That file is too large: the limit is %d MB.", int(l.options.Limits.MaxUploadSize>>20))}
	}
	failure := &uploadError{status: http.StatusBadRequest, reason: message.New("The file did not arrive whole. Try again.")}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		failure.status = http.StatusRequestTimeout
	}
	return failure
}

// writeFormFile streams the first part of the form in r to path. It ignores the client's file name.
func writeFormFile(r *http.Request, path string) error {
	form, err := r.MultipartReader()
	if err != nil {
		return err
	}
	part, err := form.NextPart()
	if err != nil {
		return err
	}
	return disk.WriteFile(disk.WithoutSync(disk.OS{}), path, func(w io.Writer) error { return disk.Copy(r.Context(), w, part) })
}

// identifyArchive opens the world at path, which applies the limits on archives, and returns its name and extension. It
// accepts damaged terrain, which the user may want to repair.
func identifyArchive(ctx context.Context, path string) (worldName, extension string, err error) {
	files, err := storage.Open(ctx, disk.OS{}, path, storage.OpenOptions{IsReadOnly: true})
	if err != nil {
		return "", "", err
	}
	return gamestate.ReadName(files.Project()), files.GetArchiveExtension(), files.Close()
}

// formatBaseName returns a file name with the time, and the first letters and digits of worldName.
func formatBaseName(worldName string) string {
	const maxRuneCount = 30
	words := strings.FieldsFunc(worldName, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	name := []rune(strings.Join(words, " "))
	return strings.TrimSpace(string(name[:min(len(name), maxRuneCount)]) + " from phone " + time.Now().Format("2006-01-02 15.04"))
}

// copyToNewFile copies sourcePath to a file in directory that did not exist.
func copyToNewFile(ctx context.Context, sourcePath, directory, baseName, extension string) (path string, err error) {
	if err := disk.MakeDirectory(disk.OS{}, directory); err != nil {
		return "", err
	}
	path = filepath.Join(directory, baseName+extension)
	for number := 2; ; number++ {
		placeholder, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			path = filepath.Join(directory, fmt.Sprintf("%s (%d)%s", baseName, number, extension))
			continue
		} else if err != nil {
			return "", err
		}
		if err := errors.Join(placeholder.Close(), disk.Replace(disk.OS{}, path, disk.FileContents(ctx, sourcePath))); err != nil {
			return "", errors.Join(err, os.Remove(path))
		}
		return path, nil
	}
}
