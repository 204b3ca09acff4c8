package dialogs

import (
	"bytes"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"terrace/dev/worldtest"
	"terrace/exchange/phonelink"
	"terrace/tools"
	"terrace/voxel"
)

func TestPhoneLinkListensOnlyWhileItsDialogIsOpen(t *testing.T) {
	f, path, released := newFlatFixture(t), filepath.Join(t.TempDir(), "World.scworld"), make(chan struct{})
	worldtest.Must(t, os.WriteFile(path, []byte("contents"), 0o666))
	ShowPhoneDownload(f.Host, phonelink.Download{Path: path}, func() { close(released) })
	f.WaitForText("Waiting for the phone")
	match := regexp.MustCompile(`http://(127\.0\.0\.1:\d+)/\w+/w\.scworld`).FindStringSubmatch(f.Text())
	if match == nil {
		t.Fatalf("there is no direct address in %q", f.Text())
	}
	response, err := http.Get(match[0])
	worldtest.Must(t, err)
	data, _ := io.ReadAll(response.Body)
	worldtest.Must(t, response.Body.Close())
	if string(data) != "contents" {
		t.Errorf("the download is %q", data)
	}
	f.WaitForText("The file was sent")
	f.PressKey(fyne.KeyEscape)
	<-released
	if _, err := net.Dial("tcp", match[1]); err == nil {
		t.Error("the link listens after its dialog has closed")
	}
}

func TestUploadedWorldClosesTheDialogAndIsPassedOn(t *testing.T) {
	f, path, receivedPath := newFlatFixture(t), filepath.Join(t.TempDir(), "World.scworld"), ""
	_, err := generateWorld(t, voxel.Version24, tools.FlatTerrain).SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	ShowPhoneUpload(f.Host, func(path string) { receivedPath = path })
	f.WaitForText("Waiting for the phone")
	form := slices.Concat([]byte("--boundary\r\n\r\n"), data, []byte("\r\n--boundary--"))
	response, err := http.Post(regexp.MustCompile(`http://[\w.:/]+`).FindString(f.Text()), "multipart/form-data; boundary=boundary", bytes.NewReader(form))
	worldtest.Must(t, err)
	worldtest.Must(t, response.Body.Close())
	f.WaitUntil("the world", func() bool { return receivedPath != "" })
	if filepath.Base(filepath.Dir(receivedPath)) != "Downloads" || f.TopDialog() != nil {
		t.Errorf("the world is at %s, or the dialog is still open", receivedPath)
	}
}
