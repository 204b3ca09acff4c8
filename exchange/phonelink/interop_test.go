//go:build interop

package phonelink

import (
	"bytes"
	"encoding/json"
	"image/png"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"terrace/dev/samples"
	"terrace/dev/worldtest"
	"terrace/internal/disk"
	"terrace/tools"
	"terrace/voxel"
)

type browserReport struct {
	URL, Title, Text                                          string
	WrongTokenStatus, WrongHostStatus, ScriptCount, PageWidth int
	RequestedURLs                                             []string
}

// runBrowser scans the code of l, and uploads or downloads the file at path.
func (l servedLink) runBrowser(action, path string) (report browserReport) {
	t, codePath := l.t, filepath.Join(l.t.TempDir(), "code.png")
	worldtest.Must(t, disk.WriteOutputFile(codePath, false, func(w io.Writer) error { return png.Encode(w, l.DrawQRCode()) }))
	browserPath, err := exec.LookPath("chromium")
	worldtest.Must(t, err)
	command := exec.Command("node", filepath.Join(samples.FindModuleRoot(t), "interop", "use-phone-link.js"), browserPath, codePath, action, path)
	command.Stderr = t.Output()
	output, err := command.Output()
	worldtest.Must(t, err)
	worldtest.Must(t, json.Unmarshal(output, &report))
	isRefused := report.WrongTokenStatus == http.StatusForbidden && report.WrongHostStatus == http.StatusForbidden
	if report.URL != l.GetPageURL() || !isRefused || report.ScriptCount != 0 || report.PageWidth != 360 {
		t.Errorf("the browser reports %+v", report)
	}
	for _, url := range report.RequestedURLs {
		if !strings.HasPrefix(url, l.GetPageURL()) {
			t.Errorf("the page loads %s", url)
		}
	}
	return report
}

func TestInteropBrowserUploadsAndDownloadsAnEditedWorld(t *testing.T) {
	worldtest.SetTempHome(t)
	originalPath := samples.GetPath(t, "worlds/woodford.scworld")
	link := startLink(t, Options{UploadDirectory: t.TempDir()})
	report := link.runBrowser("upload", originalPath)
	path, err := link.wait()
	worldtest.Must(t, err)
	if !strings.Contains(report.Text, "has arrived") || !bytes.Equal(readFile(t, path), readFile(t, originalPath)) {
		t.Fatalf("the upload differs from the original, or the page says %q", report.Text)
	}

	w := worldtest.Open(t, path, false)
	selection, _ := tools.SelectArea(voxel.Area{Width: 20, Depth: 20})
	_, err = tools.Apply(t.Context(), w, tools.Raise{Offset: 3}, selection, tools.Options{})
	worldtest.Must(t, err)
	_, err = w.Save(t.Context(), nil)
	worldtest.Must(t, err)

	const name = "<script>document.title=1</script>.scworld"
	downloadPath := filepath.Join(t.TempDir(), "download.scworld")
	report = startLink(t, Options{Download: Download{Path: path, Name: name}}).runBrowser("download", downloadPath)
	if data := readFile(t, downloadPath); report.Title != name || !bytes.Equal(data, readFile(t, path)) || bytes.Equal(data, readFile(t, originalPath)) {
		t.Errorf("the title is %q, or the download is not the edited world", report.Title)
	}
}

func TestInteropBrowserShowsOversizedUploadError(t *testing.T) {
	path, limits := filepath.Join(t.TempDir(), "large.scworld"), DefaultLimits
	worldtest.Must(t, os.WriteFile(path, make([]byte, 30<<20), 0o666))
	limits.MaxUploadSize = 1 << 20
	if report := startLink(t, Options{UploadDirectory: t.TempDir(), Limits: limits}).runBrowser("upload", path); !strings.Contains(report.Text, "too large") {
		t.Errorf("the page says %q", report.Text)
	}
}
