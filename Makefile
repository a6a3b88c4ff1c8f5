# Needs Go, Node and make. Everything else is fetched on first use.
LISTEN ?= 127.0.0.1:8080
DIST ?= dist
export DIST

GOLANGCI_LINT := .tools/golangci-lint
PACKAGES := node_modules/.package-lock.json

# Runs a TypeScript program. Its bundle goes under node_modules, from where Node finds the packages.
run-ts = bundle=node_modules/.cache/$(subst /,-,$(DIST)/$(1)).mjs && \
	npx esbuild $(1) --bundle --platform=node --format=esm --packages=external --log-level=warning --outfile=$$bundle && node $$bundle

.PHONY: serve site test test-go test-browser lint bench bench-browser bench-native

serve: site
	go run ./tools/serve -listen $(LISTEN) -site $(DIST)/site

site: $(PACKAGES)
	@$(call run-ts,site/build/main.ts)

test: test-go test-browser

test-go:
	go test ./...

test-browser: site
	go build -o $(DIST)/proxlab ./cmd/proxlab
	npx playwright test $(TESTS)

lint: $(PACKAGES) $(GOLANGCI_LINT)
	$(GOLANGCI_LINT) run ./...
	GOOS=js GOARCH=wasm $(GOLANGCI_LINT) run --build-tags=small --tests=false ./wasm/... ./internal/bridge ./internal/eigen ./internal/kernel
	npx biome ci --error-on-warnings .
	npx tsc

bench: bench-browser bench-native

bench-browser: site
	@$(call run-ts,bench/browser/main.ts)

# DATA names a folder of the public data sets. Without it the instances are generated.
bench-native:
	go run ./bench/native $(if $(DATA),-data $(DATA))

$(PACKAGES): package-lock.json
	npm ci --no-audit --no-fund

$(GOLANGCI_LINT):
	GOBIN=$(abspath .tools) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
