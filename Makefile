# Each target first installs the tools that it lacks, and compiles HiGHS once for every profile.

PREFIX ?= /usr/local
PROFILE ?= release
# The command line sets these for `make fuzz`; to cargo and bash the names mean other things.
SECONDS = 60
TARGET =
unexport SECONDS TARGET

target_dir = $(shell cargo metadata --format-version 1 --no-deps | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
profile_dir = $(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
table = cargo run --release -p flowbound-benches --bin table --

.PHONY: build demo test lint install bench fuzz header check-packaging setup

build: setup
	cargo build --release

demo: setup
	cargo run --release --bin flowbound -- solve examples/six-datacentres.json

test: setup
	@scripts/install-tools valgrind chromium || echo "Tests that need these will be skipped, or fail if CI is set."
	cargo test --workspace --no-fail-fast

lint: setup
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps

install: setup
	cargo build --profile $(PROFILE) -p flowbound-cli -p libflowbound
	scripts/install "$(target_dir)/$(profile_dir)" "$(PREFIX)" "$(DESTDIR)"

bench: setup
	$(table) $(ARGS)
ifeq ($(strip $(ARGS)),)
	@echo
	$(table) survey
endif

fuzz: setup
	@scripts/fuzz "$(TARGET)" "$(SECONDS)"

header: setup
	FLOWBOUND_WRITE_HEADER=1 cargo test -p flowbound-ffi --test header

check-packaging: setup
	scripts/check-packaging

setup:
	@scripts/install-tools cmake libclang pkg-config
	@scripts/cache-highs
