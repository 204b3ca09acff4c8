package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"terrace/internal/message"
	"terrace/tools"
	"terrace/voxel"
	"terrace/world"
	"terrace/world/storage"
)

// console writes results to stdout, and warnings, errors and progress to stderr.
type console struct {
	stdout, stderr   io.Writer
	isCommandStarted bool // set once cobra has accepted the command line
	writeErr         error
	asJSON           bool     // suppresses printf, so that stdout holds a single JSON value
	warnings         []string // every line written by printWarnings
	progressBar      *progressbar.ProgressBar
}

// sanitizeText replaces control and bidirectional formatting characters, except newline and tab, with '?'. This
// prevents terminal escape injection through names in files and archives.
func sanitizeText(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			return '?'
		}
		return r
	}, text)
}

func (c *console) printf(format string, args ...any) {
	if c.asJSON {
		return
	}
	c.endProgress()
	_, err := fmt.Fprintln(c.stdout, sanitizeText(fmt.Sprintf(format, args...)))
	c.writeErr = cmp.Or(c.writeErr, err)
}

// printField prints label and the formatted value in aligned columns.
func (c *console) printField(label, format string, args ...any) {
	c.printf("%-12s%s", label+":", fmt.Sprintf(format, args...))
}

func (c *console) printJSON(value any) error {
	c.endProgress()
	encoder := json.NewEncoder(c.stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func (c *console) printWarnings(notes ...string) {
	c.endProgress()
	c.warnings = append(c.warnings, notes...)
	for _, note := range notes {
		_, _ = fmt.Fprintln(c.stderr, sanitizeText(note)) // a failure to write to stderr cannot be reported
	}
}

func (c *console) printNotes(notes ...message.Text) { c.printWarnings(message.FormatEnglish(notes)...) }

func (c *console) printError(text string) { c.printWarnings("terrace-cli: " + text) }

// isTerminal reports whether stderr is a terminal.
func (c *console) isTerminal() bool {
	file, isFile := c.stderr.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// newProgress returns a callback that draws a progress bar after showDelay, or nil if stderr is not a terminal.
func (c *console) newProgress(title string) world.Progress {
	if !c.isTerminal() {
		return nil
	}
	const stepCount, showDelay = 1000, 300 * time.Millisecond
	c.endProgress()
	start := time.Now()
	return func(done, total int) {
		if time.Since(start) < showDelay || total == 0 {
			return
		}
		if c.progressBar == nil {
			c.progressBar = progressbar.NewOptions(stepCount, progressbar.OptionSetWriter(c.stderr), progressbar.OptionSetDescription(title),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false))
		}
		_ = c.progressBar.Set(done * stepCount / total) // the bar is cosmetic, so ignore write errors
	}
}

func (c *console) endProgress() {
	if c.progressBar != nil {
		_ = c.progressBar.Clear()
		c.progressBar = nil
	}
}

// suggestRemedy returns text to append to err that names the flag or command that resolves it, or "".
func suggestRemedy(err error, cmd *cobra.Command) string {
	hasOutFlag := cmd.Flags().Lookup("out") != nil
	switch {
	case errors.Is(err, fs.ErrExist):
		return "\nChoose another name, or add --force to overwrite."
	case errors.Is(err, storage.ErrReadOnly) && hasOutFlag:
		return "\nAdd --out PATH to write the result elsewhere."
	case errors.Is(err, tools.ErrBlockedByBuild):
		return " with --builds clear"
	case errors.Is(err, storage.ErrPartialRestore), errors.Is(err, storage.ErrChangedSinceBackup):
		return "\nAdd --force to restore all the same; that can be undone too."
	case errors.Is(err, voxel.ErrNeedsRepair) && hasOutFlag:
		return "\nRun 'terrace-cli repair' on it, or add --out PATH to write a repaired copy."
	case errors.Is(err, voxel.ErrNeedsRepair):
		return "\nRun 'terrace-cli repair' on it first."
	}
	return ""
}
