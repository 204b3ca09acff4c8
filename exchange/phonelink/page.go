package phonelink

import (
	_ "embed"
	"html/template"
	"net/http"
	"path/filepath"
	"strings"
	"sync"

	"terrace/assets"
	"terrace/internal/message"
	"terrace/internal/translate"
	"terrace/world/storage"
)

//go:embed page.html
var pageText string

var pageTemplate = template.Must(template.New("page").Parse(pageText))

// page is the data of pageTemplate. Its texts are translated.
type page struct {
	Language, Title string
	// Notice is the result of an upload.
	Notice string
	// A page has a download if FileURL is set, a form if UploadURL is, or neither.
	FileURL, UploadURL, ButtonLabel string
	Steps                           []step
}

// step is a paragraph of instructions. Address, if not empty, is shown below it for copying.
type step struct{ Text, Address string }

func (l *Link) chooseLanguage(r *http.Request) string {
	if l.options.Language != "" {
		return l.options.Language
	}
	preferredLocale, _, _ := strings.Cut(strings.ReplaceAll(r.Header.Get("Accept-Language"), ";", ","), ",")
	return translate.MatchLanguage(preferredLocale)
}

// catalogLoaders loads each language at most once, since any client can ask for one.
var catalogLoaders = func() map[string]func() *translate.Catalog {
	loaders := map[string]func() *translate.Catalog{}
	for _, language := range translate.Languages() {
		loaders[language] = sync.OnceValue(func() *translate.Catalog {
			catalog, _ := translate.Load(assets.Translations(), language) // an invalid translation stays English
			return catalog
		})
	}
	return loaders
}()

func loadCatalog(language string) *translate.Catalog { return catalogLoaders[language]() }

// writePage answers with the page. After an upload with [http.StatusCreated] it shows only notice.
func (l *Link) writePage(w http.ResponseWriter, r *http.Request, status int, notice message.Text) {
	p := page{Language: l.chooseLanguage(r)}
	catalog := loadCatalog(p.Language)
	addStep := func(text message.Text, address string) {
		p.Steps = append(p.Steps, step{catalog.Translate(text), address})
	}
	p.Title, p.Notice = catalog.Translate(message.New("Send a world to the computer")), catalog.Translate(notice)
	switch download := l.options.Download; {
	case download.Path != "":
		p.Title, p.FileURL, p.ButtonLabel = download.Name, l.GetFileURL(), catalog.Translate(message.New("Download the file"))
		if IsGameWorld(download.Name) {
			addStep(message.New("Newer community builds open the file when you tap it. For the official game, move it into the game's Dropbox folder, and choose Content, Download, Dropbox."), "")
			addStep(message.New("Or copy this address, and paste it in the game under Content and the link button. That is untried in the official game."), p.FileURL)
		} else if download.Instructions != "" {
			p.Steps = []step{{Text: download.Instructions}}
		}
	case status != http.StatusCreated:
		p.UploadURL, p.ButtonLabel = l.GetPageURL(), catalog.Translate(message.New("Send it"))
		addStep(message.New("To get the file, choose your world in the game's list of worlds, and then Upload."), "")
		addStep(message.New("If you cannot find it here afterwards, upload it to Dropbox instead, and choose it from there."), "")
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_ = pageTemplate.Execute(w, p) // fails only if the client has gone
}

// IsGameWorld reports whether name is that of a world for the game itself, to which the directions of the page apply.
func IsGameWorld(name string) bool {
	return strings.EqualFold(filepath.Ext(name), storage.ArchiveExtension)
}
