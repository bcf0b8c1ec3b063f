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

lint: tools
	cargo fmt --all --check
	cargo clippy --locked --all-targets -- -D warnings

bench: tools
	cargo bench --locked --bench national -- $(ARGS)

tools:
	@scripts/install build

# The programs that tests and the benchmark compare Nomina with.
peers:
	@scripts/install peers
