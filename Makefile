WINDOW_PACKAGES = gcc libc6-dev pkg-config libgl-dev libgl1-mesa-dri libx11-dev libxcursor-dev libxi-dev libxinerama-dev libxrandr-dev libxxf86vm-dev
DISPLAY_PACKAGES = xvfb xdotool x11-xkb-utils
LINT_VERSION = v2.15.0
LINT = bin/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: run build test interop lint test-arm64 test-race test-random test-windows bench dist screenshots window-packages display-packages

# WORLD=path opens that world.
run: build
	bin/terrace $(if $(WORLD),"$(WORLD)")

build: window-packages
	@echo "Building. The first time takes a few minutes."
	go build -o bin/ . ./cmd/terrace-cli

test: window-packages display-packages
	@[ -n "$$TERRACE_SAMPLES" ] || echo "TERRACE_SAMPLES is not set, so the cases that need real worlds are skipped."
	go test ./...

# Decodes our output and the samples with independent readers, and tries the link to a phone in a browser.
interop: interop/node_modules
	@command -v chromium >/dev/null || sh scripts/need.sh chromium
	cd interop && npx tsc --noEmit -p .
	go test -tags interop -run 'Interop' ./minecraft/... ./render/scene ./exchange/vox ./exchange/midi ./exchange/phonelink

interop/node_modules: interop/package-lock.json
	@command -v npm >/dev/null || sh scripts/need.sh nodejs npm
	cd interop && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
	@touch $@

lint: window-packages $(LINT)
	$(LINT) run ./...
	go run ./dev/iflint .
	go vet -tags interop ./...

$(LINT):
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# The land must not depend on the processor.
test-arm64:
	@sh scripts/need.sh qemu-user
	GOARCH=arm64 CGO_ENABLED=0 go test -exec qemu-aarch64 -run 'Exact|Shapes' ./worldgen/...

test-race: window-packages
	go test -race -short -timeout 30m ./...

# Sends EVENTS random input events to the real window, for each SEED:LANGUAGE:LAYOUT in RUNS.
EVENTS = 25000
RUNS = 1:en:us 2:ru:ru 3:en:ru 4:ru:us
test-random: window-packages display-packages
	@for run in $(RUNS); do \
		set -- $$(echo "$$run" | tr : ' '); \
		go test ./app -count=1 -timeout 0 -v -run '^TestRandomInput$$' \
			-random.events=$(EVENTS) -random.seed=$$1 -random.language=$$2 -random.layout=$$3 || exit 1; \
	done

bench: build display-packages interop/node_modules
	go run ./dev/bench

dist:
	bash scripts/dist.sh

test-windows:
	bash scripts/test-windows.sh

screenshots: build display-packages
	go run ./dev/screenshots bin/terrace docs/images

window-packages:
	@sh scripts/need.sh $(WINDOW_PACKAGES)

display-packages:
	@sh scripts/need.sh $(DISPLAY_PACKAGES)
