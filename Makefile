# `make demo` and `make test` work on a fresh machine. Through ccache they share one build of RocksDB.

FILE ?=
BIND ?= 127.0.0.1:8080
SAMPLE := examples/sample.txt examples/sample-publications.txt
TARGET := $(or $(CARGO_TARGET_DIR),target)

export PATH := /usr/lib/ccache:/usr/lib64/ccache:/usr/lib/ccache/bin:/opt/homebrew/opt/ccache/libexec:$(PATH)
export FILE

.PHONY: demo test build lint bench tools peers

demo: build
	@rm -rf "$(TARGET)/demo"
	@"$(TARGET)/release/nomina" serve $(if $(FILE),"$$FILE",$(SAMPLE)) \
		--data "$(TARGET)/demo" --base "http://$(BIND)/" --bind "$(BIND)" --log text

# Without ccache, only the demo's own profile spares a second build of RocksDB.
test: tools
	cargo test --locked $$(command -v ccache >/dev/null || echo --release)

build: tools
	cargo build --locked --release

# Needs `make peers`.
lint: tools
	cargo fmt --check
	cargo fmt --check --manifest-path fuzz/Cargo.toml
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --manifest-path fuzz/Cargo.toml -- -D warnings
	shellcheck .ci/run scripts/install
	target/peers/bin/ruff check --no-cache tests
	.ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs assets .ci/eslint.config.mjs
	.ci/node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --target es2022 \
		--lib es2022,dom,dom.iterable assets/site.js

bench: tools
	cargo bench --locked --bench national -- $(ARGS)

tools:
	@scripts/install build

# The programs that tests and the benchmark compare Nomina with.
peers:
	@scripts/install peers
