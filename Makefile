# `make demo` and `make test` need Rust and a C compiler, and share one quick, unoptimized build.
# A file of your own may be large, so it gets the optimized one.

FILE ?=
BIND ?= 127.0.0.1:8080
SAMPLE := examples/sample.txt examples/sample-publications.txt
TARGET := $(or $(CARGO_TARGET_DIR),target)
DEMO_BIN := $(TARGET)/$(if $(FILE),release,debug)
SHARED := $(or $(NOMINA_SHARED),../shared)

export FILE

.PHONY: demo test build lint promises bench tools peers

demo: tools
	@rm -rf "$(TARGET)/demo"
	@cargo build --locked $(if $(FILE),--release)
	@echo 'For the commands of the manual, run this in a second terminal:'
	@echo '  export PATH="$(abspath $(DEMO_BIN)):$$PATH" NOMINA_DATA="$(abspath $(TARGET)/demo)"'
	@"$(DEMO_BIN)/nomina" serve $(if $(FILE),"$$FILE",$(SAMPLE)) \
		--data "$(TARGET)/demo" --base "http://$(BIND)/" --bind "$(BIND)" --log text

test: tools
	cargo test --locked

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
		--lib es2022,dom,dom.iterable --module es2022 assets/*.js

# Holds the binary and the library to each release: what it showed, and what it stored.
promises: tools
ifeq ($(wildcard $(SHARED)/released),)
	@echo "skipping the promises: they need $(SHARED)/released" >&2
else
	cargo build --locked
	python3 "$(SHARED)/released/check" "$(TARGET)/debug/nomina"
	python3 "$(SHARED)/released/api"
endif

bench: tools
	cargo bench --locked --bench national -- $(ARGS)

tools:
	@command -v cargo >/dev/null || { echo "Install Rust first: https://rustup.rs" >&2; exit 1; }
	@command -v "$${CC:-cc}" >/dev/null || { echo "Install a C compiler first, such as gcc." >&2; exit 1; }

# The programs that tests and the benchmark compare Nomina with.
peers:
	@scripts/install
