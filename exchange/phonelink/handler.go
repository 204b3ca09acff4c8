package phonelink

import (
	"context"
	"crypto/subtle"
	"io"
	"mime"
	"net/http"
	"os"
	"strings"
	"time"

	"terrace/internal/message"
)

// maxWrongTokenCount is the number of requests with a wrong token that ends a link.
const maxWrongTokenCount = 10

var wrongAddressText = message.New("This address is wrong. Use the one that Terrace shows.")

var responseHeaders = map[string]string{
	"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
	"Referrer-Policy":         "no-referrer",
	"X-Content-Type-Options":  "nosniff",
	"Cache-Control":           "no-store",
}

func (l *Link) handleRequest(ctx context.Context, w http.ResponseWriter, r *http.Request) {
	for name, value := range responseHeaders {
		w.Header().Set(name, value)
	}
	token, fileName, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(r.URL.Path, "/")), "/")
	isRead, isReceiving := r.Method == http.MethodGet || r.Method == http.MethodHead, l.options.UploadDirectory != ""
	switch {
	case r.Host != l.host: // a page of another site could otherwise reach the link under a name of its own
		l.refuseRequest(w, r, http.StatusForbidden, wrongAddressText)
	case l.wrongTokenCount.Load() >= maxWrongTokenCount || subtle.ConstantTimeCompare([]byte(token), []byte(l.token)) != 1:
		l.refuseToken(w, r, token)
	case isRead && fileName == "":
		l.idleTimer.Reset(l.options.Limits.IdleTimeout)
		l.reportStatus(message.New("A phone has opened the page."))
		l.writePage(w, r, http.StatusOK, message.Text{})
	case isRead && !isReceiving && fileName == l.getShortFileName():
		l.sendFile(w, r)
	case r.Method == http.MethodPost && isReceiving && fileName == "":
		l.receiveUpload(ctx, w, r)
	default:
		l.refuseRequest(w, r, http.StatusNotFound, wrongAddressText)
	}
}

func (l *Link) refuseToken(w http.ResponseWriter, r *http.Request, token string) {
	l.refuseRequest(w, r, http.StatusForbidden, wrongAddressText)
	isIconRequest := token == "favicon.ico" || strings.HasPrefix(token, "apple-touch-icon") // browsers send these by themselves
	if !isIconRequest && l.wrongTokenCount.Add(1) >= maxWrongTokenCount {
		_ = http.NewResponseController(w).Flush() // the connection is about to be closed
		l.stop(ErrWrongTokens)
	}
}

// refuseRequest answers with one line of text, since the game shows the whole body of an error.
func (l *Link) refuseRequest(w http.ResponseWriter, r *http.Request, status int, reason message.Text) {
	w.Header().Set("Connection", "close")
	http.Error(w, loadCatalog(l.chooseLanguage(r)).Translate(reason), status)
}

func (l *Link) sendFile(w http.ResponseWriter, r *http.Request) {
	file, err := os.Open(l.options.Download.Path)
	if err != nil {
		l.reportStatus(message.FromError(err))
		l.refuseRequest(w, r, http.StatusInternalServerError, message.New("The computer cannot read the file."))
		return
	}
	defer file.Close()                                         //nolint:errcheck // read-only
	w.Header().Set("Content-Type", "application/octet-stream") // a browser would add .zip to the name of an archive
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": l.options.Download.Name}))
	controller := http.NewResponseController(w)
	content := l.watchTransfer(file, controller.SetWriteDeadline)
	http.ServeContent(w, r, "", time.Time{}, struct {
		io.Reader
		io.Seeker
	}{content, file})
	if info, err := file.Stat(); err == nil && r.Method == http.MethodGet && content.byteCount == info.Size() && controller.Flush() == nil {
		l.reportStatus(message.New("The file was sent to the phone."))
	}
}

// transferReader keeps a link and a connection alive for as long as data is read from it.
type transferReader struct {
	io.Reader
	link        *Link
	setDeadline func(time.Time) error
	endTime     time.Time
	byteCount   int64
}

func (l *Link) watchTransfer(source io.Reader, setDeadline func(time.Time) error) *transferReader {
	return &transferReader{Reader: source, link: l, setDeadline: setDeadline, endTime: time.Now().Add(l.options.Limits.TransferTimeout)}
}

func (t *transferReader) Read(buffer []byte) (int, error) {
	limits := t.link.options.Limits
	t.link.idleTimer.Reset(limits.IdleTimeout)
	if err := t.setDeadline(time.Now().Add(min(limits.StallTimeout, time.Until(t.endTime)))); err != nil {
		return 0, err
	}
	count, err := t.Reader.Read(buffer)
	t.byteCount += int64(count)
	return count, err
}
