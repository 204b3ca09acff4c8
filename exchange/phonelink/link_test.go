package phonelink

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terrace/dev/worldtest"
	"terrace/internal/message"
	"terrace/voxel"
)

var loopback = netip.MustParseAddrPort("127.0.0.1:0")

// servedLink is a link on the loopback interface. wait returns the results of Serve.
type servedLink struct {
	*Link
	t    *testing.T
	stop context.CancelFunc
	wait func() (string, error)
}

func startLink(t *testing.T, options Options) servedLink {
	options.Address = loopback
	link, err := Listen(options)
	worldtest.Must(t, err)
	ctx, stop := context.WithCancel(t.Context())
	wait := sync.OnceValues(func() (string, error) { return link.Serve(ctx) })
	go wait()                           //nolint:errcheck // the test calls it again
	t.Cleanup(func() { _, _ = wait() }) // t.Context is canceled by then
	return servedLink{link, t, stop, wait}
}

func (l servedLink) sendRequest(request *http.Request) (status int, header http.Header, body string) {
	l.t.Helper()
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	worldtest.Must(l.t, err)
	data, err := io.ReadAll(response.Body)
	worldtest.Must(l.t, errors.Join(err, response.Body.Close()))
	return response.StatusCode, response.Header, string(data)
}

func (l servedLink) newRequest(method, url string, body io.Reader) *http.Request {
	request, err := http.NewRequestWithContext(l.t.Context(), method, url, body)
	worldtest.Must(l.t, err)
	return request
}

func (l servedLink) expectStatus(url string, expected int) (body string) {
	l.t.Helper()
	status, _, body := l.sendRequest(l.newRequest(http.MethodGet, url, nil))
	if status != expected {
		l.t.Errorf("%s gives status %d, expected %d", url, status, expected)
	}
	return body
}

func encodeForm(fileName string, data []byte) (contentType string, body []byte) {
	var buffer bytes.Buffer
	form := multipart.NewWriter(&buffer)
	part, _ := form.CreateFormFile("world", fileName)
	_, _ = part.Write(data)
	_ = form.Close()
	return form.FormDataContentType(), buffer.Bytes()
}

func (l servedLink) uploadFile(fileName string, data []byte) (status int, body string) {
	contentType, form := encodeForm(fileName, data)
	request := l.newRequest(http.MethodPost, l.GetPageURL(), bytes.NewReader(form))
	request.Header.Set("Content-Type", contentType)
	status, _, body = l.sendRequest(request)
	return status, body
}

// startRawUpload sends the headers of an upload, with lengthHeader, and then body.
func (l servedLink) startRawUpload(contentType, lengthHeader string, body []byte) net.Conn {
	connection, err := net.Dial("tcp", l.host)
	worldtest.Must(l.t, err)
	l.t.Cleanup(func() { _ = connection.Close() })
	_, _ = fmt.Fprintf(connection, "POST /%s HTTP/1.1\r\nHost: %s\r\nContent-Type: %s\r\n%s\r\n\r\n%s", l.token, l.host, contentType, lengthHeader, body)
	return connection
}

func expectRawStatus(t *testing.T, connection net.Conn, expected int) {
	t.Helper()
	if line, err := bufio.NewReader(connection).ReadString('\n'); !strings.HasPrefix(line, fmt.Sprint("HTTP/1.1 ", expected)) {
		t.Errorf("the response starts with %q (%v), expected status %d", line, err, expected)
	}
}

func saveWorld(t *testing.T, name string) string {
	path := filepath.Join(t.TempDir(), name)
	_, err := worldtest.NewIsland(t, voxel.Version24, 1).SaveAs(t.Context(), path, false, nil)
	worldtest.Must(t, err)
	return path
}

func readFile(t *testing.T, path string) []byte {
	data, err := os.ReadFile(path)
	worldtest.Must(t, err)
	return data
}

func listFiles(t *testing.T, directories ...string) (paths []string) {
	for _, directory := range directories {
		worldtest.Must(t, filepath.WalkDir(directory, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				paths = append(paths, path)
			}
			return err
		}))
	}
	return paths
}

func TestLinkServesOnlyItsFile(t *testing.T) {
	const name = `<script>"Мир"</script>.scworld`
	path := saveWorld(t, "World.scworld")
	link := startLink(t, Options{Download: Download{Path: path, Name: name}})
	status, header, body := link.sendRequest(link.newRequest(http.MethodGet, link.GetFileURL(), nil))
	_, parameters, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	if status != http.StatusOK || body != string(readFile(t, path)) || parameters["filename"] != name || !strings.HasSuffix(link.GetFileURL(), "/w.scworld") {
		t.Errorf("%s gives status %d, %d bytes and %v", link.GetFileURL(), status, len(body), header)
	}
	if page := link.expectStatus(link.GetPageURL(), http.StatusOK); strings.Contains(page, "<script") || !strings.Contains(page, "&lt;script&gt;") {
		t.Errorf("the page does not escape the name: %s", page)
	}
	for _, suffix := range []string{"/World.scworld", "/../../etc/passwd", "/w.scworld/.."} {
		link.expectStatus(link.GetPageURL()+suffix, http.StatusNotFound)
	}
	if status, _ := link.uploadFile("a.scworld", nil); status != http.StatusNotFound {
		t.Errorf("an upload gives status %d", status)
	}
	request := link.newRequest(http.MethodGet, link.GetFileURL(), nil)
	request.Host = "example.com"
	if status, _, body := link.sendRequest(request); status != http.StatusForbidden || strings.Count(body, "\n") != 1 {
		t.Errorf("a wrong Host gives status %d and %q, expected a refusal of one line", status, body)
	}
	link.stop()
	if _, err := link.wait(); !errors.Is(err, context.Canceled) {
		t.Errorf("Serve returns %v", err)
	}
	if _, err := net.Dial("tcp", link.host); err == nil {
		t.Error("the link still listens")
	}
}

func TestPageIsInTheChosenLanguageOrElseTheBrowsers(t *testing.T) {
	for language, expected := range map[string]string{"": "Отправить мир", "es": "Enviar un mundo"} {
		link := startLink(t, Options{UploadDirectory: t.TempDir(), Language: language})
		request := link.newRequest(http.MethodGet, link.GetPageURL(), nil)
		request.Header.Set("Accept-Language", "ru-RU,ru;q=0.9,en;q=0.8")
		if _, _, page := link.sendRequest(request); !strings.Contains(page, expected) {
			t.Errorf("language %q gives %s", language, page)
		}
	}
}

func TestWrongTokensEndTheLink(t *testing.T) {
	link := startLink(t, Options{UploadDirectory: t.TempDir()})
	for i := range maxWrongTokenCount - 1 {
		link.expectStatus("http://"+link.host+"/favicon.ico", http.StatusForbidden)
		link.expectStatus("http://"+link.host+"/"+link.token[:i%len(link.token)], http.StatusForbidden)
	}
	link.expectStatus(link.GetPageURL(), http.StatusOK)
	link.expectStatus(link.GetPageURL()+"x", http.StatusForbidden)
	if _, err := link.wait(); !errors.Is(err, ErrWrongTokens) {
		t.Errorf("Serve returns %v", err)
	}
}

func TestIdleLinkEnds(t *testing.T) {
	limits := DefaultLimits
	limits.IdleTimeout = time.Millisecond
	if _, err := startLink(t, Options{UploadDirectory: t.TempDir(), Limits: limits}).wait(); !errors.Is(err, ErrIdle) {
		t.Errorf("Serve returns %v", err)
	}
}

func TestUploadsGetNewNamesAndReplaceNothing(t *testing.T) {
	data, directory := readFile(t, saveWorld(t, "World.scworld")), filepath.Join(t.TempDir(), "Downloads")
	for count := 1; count <= 3; count++ {
		link := startLink(t, Options{UploadDirectory: directory})
		status, _ := link.uploadFile("../../evil.exe", data)
		path, err := link.wait()
		worldtest.Must(t, err)
		if status != http.StatusCreated || filepath.Ext(path) != ".scworld" || !bytes.Equal(readFile(t, path), data) {
			t.Errorf("the upload gives status %d and %s", status, path)
		}
		if paths := listFiles(t, filepath.Dir(directory)); len(paths) != count || !slices.Contains(paths, path) {
			t.Errorf("after %d uploads the files are %v", count, paths)
		}
	}
}

func TestFailedUploadsLeaveNothing(t *testing.T) {
	data, directory, limits := readFile(t, saveWorld(t, "World.scworld")), t.TempDir(), DefaultLimits
	worldtest.SetTempHome(t)
	limits.MaxUploadSize, limits.StallTimeout = int64(len(data)+1000), 2*time.Second
	statuses := make(chan string, 100)
	link := startLink(t, Options{UploadDirectory: directory, Limits: limits, OnStatus: func(status message.Text) { statuses <- status.String() }})
	waitForStatus := func(prefix string) {
		for status := ""; !strings.HasPrefix(status, prefix); {
			select {
			case status = <-statuses:
			case <-time.After(time.Minute):
				t.Fatalf("no status starts with %q", prefix)
			}
		}
	}
	for _, content := range [][]byte{nil, []byte("<Project/>"), data[:len(data)/2]} {
		if status, page := link.uploadFile("World.scworld", content); status != http.StatusUnprocessableEntity || strings.Contains(page, os.Getenv("TERRACE_HOME")) {
			t.Errorf("an upload of %d bytes gives status %d and %s", len(content), status, page)
		}
		waitForStatus("That file is not")
	}
	contentType, form := encodeForm("World.scworld", data)
	lengthHeader := fmt.Sprint("Content-Length: ", len(form))
	expectRawStatus(t, link.startRawUpload(contentType, "Content-Length: 9000000000", nil), http.StatusRequestEntityTooLarge)
	waitForStatus("That file is too large")
	chunks := fmt.Appendf(nil, "%x\r\n%s", 2*len(form), slices.Concat(form[:len(form)-100], make([]byte, 2000)))
	expectRawStatus(t, link.startRawUpload(contentType, "Transfer-Encoding: chunked", chunks), http.StatusRequestEntityTooLarge)
	waitForStatus("That file is too large")
	expectRawStatus(t, link.startRawUpload(contentType, lengthHeader, form[:len(form)/2]), http.StatusRequestTimeout)
	waitForStatus("The file did not arrive")
	worldtest.Must(t, link.startRawUpload(contentType, lengthHeader, form[:len(form)/2]).Close())
	waitForStatus("The file did not arrive")
	link.startRawUpload(contentType, lengthHeader, form[:len(form)/2])
	waitForStatus("A file is arriving")
	link.stop()
	if path, _ := link.wait(); path != "" || len(listFiles(t, directory, os.Getenv("TERRACE_HOME"))) > 0 {
		t.Errorf("the link received %q, and left %v", path, listFiles(t, directory, os.Getenv("TERRACE_HOME")))
	}
}

func TestTrickleKeepsTheLinkAliveUntilTheTransferTimeout(t *testing.T) {
	worldtest.SetTempHome(t)
	limits := DefaultLimits
	limits.IdleTimeout, limits.TransferTimeout = 2*time.Second, 3*time.Second
	contentType, form := encodeForm("World.scworld", make([]byte, 1000))
	connection := startLink(t, Options{UploadDirectory: t.TempDir(), Limits: limits}).startRawUpload(contentType, "Content-Length: 100000", form[:500])
	go func() {
		for err := error(nil); err == nil; _, err = connection.Write([]byte{0}) {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	expectRawStatus(t, connection, http.StatusRequestTimeout)
}

func TestClientThatSendsNoHeadersIsDisconnected(t *testing.T) {
	limits := DefaultLimits
	limits.StallTimeout = 50 * time.Millisecond
	connection, err := net.Dial("tcp", startLink(t, Options{UploadDirectory: t.TempDir(), Limits: limits}).host)
	worldtest.Must(t, err)
	worldtest.Must(t, connection.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err = io.ReadAll(connection)
	worldtest.Must(t, errors.Join(err, connection.Close()))
}

func TestListenRefusesEveryInterfaceAtOnce(t *testing.T) {
	for _, text := range []string{"0.0.0.0:0", "[::]:0", "[::ffff:0.0.0.0]:0"} {
		if _, err := Listen(Options{Address: netip.MustParseAddrPort(text), UploadDirectory: t.TempDir()}); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestHomeNetworkIsRankedFirst(t *testing.T) {
	newCandidate := func(name, address string, flags net.Flags) candidate {
		return candidate{net.Interface{Name: name, Flags: flags}, netip.MustParseAddr(address)}
	}
	addresses, _ := rankAddresses([]candidate{
		newCandidate("lo", "127.0.0.1", net.FlagRunning), newCandidate("docker0", "172.17.0.1", net.FlagRunning), newCandidate("eth0", "203.0.113.5", net.FlagRunning),
		newCandidate("Ethernet 2", "192.168.56.1", net.FlagRunning), newCandidate("eth1", "192.168.0.7", 0), newCandidate("Wi-Fi", "fd00::2", net.FlagRunning),
		newCandidate("Wi-Fi", "10.0.0.23", net.FlagRunning),
	})
	if actual := fmt.Sprint(addresses); actual != "[10.0.0.23:0 192.168.56.1:0 172.17.0.1:0]" {
		t.Errorf("the addresses are %s", actual)
	}
	if _, err := rankAddresses(nil); err == nil {
		t.Error("no address gives no error")
	}
}

func TestPackWorldCopiesADirectoryThatIsOpen(t *testing.T) {
	worldPath := saveWorld(t, "World")
	profilesDirectory := filepath.Join(os.Getenv("TERRACE_HOME"), "worlds")
	profilePaths := listFiles(t, profilesDirectory)
	path, directory, err := PackWorld(t.Context(), worldPath)
	worldtest.Must(t, err)
	if paths := listFiles(t, profilesDirectory); !slices.Equal(paths, profilePaths) {
		t.Errorf("packing has changed the profiles from %v to %v, which could hide the original's backups", profilePaths, paths)
	}
	packedWorld := worldtest.Open(t, path, true)
	if !IsGameWorld(path) || worldtest.ComputeDigest(t, packedWorld) != worldtest.ComputeDigest(t, worldtest.Open(t, worldPath, true)) {
		t.Errorf("%s differs from the world", path)
	}
	worldtest.Must(t, errors.Join(packedWorld.Close(), directory.Close()))
}

func TestBaseNameKeepsOnlyLettersAndDigitsOfTheWorld(t *testing.T) {
	for worldName, expectedPrefix := range map[string]string{"../<script>Мир 2": "script Мир 2 from phone 2", "..": "from phone 2"} {
		if name := formatBaseName(worldName); !strings.HasPrefix(name, expectedPrefix) {
			t.Errorf("%q gives %q", worldName, name)
		}
	}
}
