# Each target first installs the tools that it lacks, and compiles HiGHS once for every profile.

PREFIX ?= /usr/local
PROFILE ?= release
# The command line sets these for `make fuzz`; to cargo and bash the names mean other things.
SECONDS = 60
TARGET =
unexport SECONDS TARGET

target_dir = $(shell cargo metadata --format-version 1 --no-deps | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
profile_dir = $(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
venv = target/venv
module = python/flowbound/_native.abi3.so
table = cargo run --release -p flowbound-benches --bin table --

.PHONY: build demo test test-python lint lint-python install bench fuzz header check-packaging setup

build: setup
	cargo build --release

demo: setup
	cargo run --release --bin flowbound -- solve examples/six-datacentres.json

test: setup
	@scripts/install-tools valgrind chromium || echo "Tests that need these will be skipped, or fail if CI is set."
	cargo test --workspace --no-fail-fast
	$(MAKE) test-python

# With `--examples` the crates get the features that `cargo test` gives them, so only the module is left to compile.
# `maturin develop` would compile them all again.
test-python: setup $(venv)/ready
	cargo build --workspace --lib --examples
	rm -f $(module)
	cp "$(target_dir)/debug/lib_native.$(if $(filter Darwin,$(shell uname)),dylib,so)" $(module)
	$(venv)/bin/pytest
	$(venv)/bin/stubtest --mypy-config-file pyproject.toml flowbound._native

lint: setup lint-python
	cargo fmt --all --check
	cargo clippy --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps

lint-python: $(venv)/ready
	$(venv)/bin/ruff check
	$(venv)/bin/ruff format --check
	$(venv)/bin/mypy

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

check-packaging: setup $(venv)/ready
	scripts/check-packaging $(ARGS)

setup:
	@scripts/install-tools cmake libclang pkg-config
	@scripts/cache-highs

# The environment imports the package from the checkout.
$(venv)/ready: python/requirements.txt
	@scripts/install-tools python
	python3 -m venv --clear $(venv)
	$(venv)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	for folder in $(venv)/lib/python*/site-packages; do echo ../../../../../python >$$folder/flowbound.pth; done
	touch $@
