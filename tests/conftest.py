import os

# Before NumPy loads: tests run side by side, and BLAS threads beside them only spin.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# A developer's own deployment must never be what the tests write to.
for name in [name for name in os.environ if name.startswith("SHINDOCAM_")]:
    del os.environ[name]

from hypothesis import settings  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

pytest_plugins = ["tests.support.fixtures", "tests.support.footage"]
