import ctypes
import faulthandler
import re
import time

import pytest

from shindocam.errors import InputError
from shindocam_workers.isolation import CrashError, Limits, run_isolated

ROOMY = Limits(memory_bytes=8_000_000_000, stall_s=60, total_s=120)


def ignore(fraction):
    pass


def test_progress_reaches_the_parent_before_the_result(tmp_path):
    heard = tmp_path / "heard"

    def work(progress):
        while not heard.exists():
            progress(0.5)
            time.sleep(0.05)
        return {"answer": 42}

    assert run_isolated(work, ROOMY, lambda done: done == 0.5 and heard.touch()) == {"answer": 42}


def test_bad_input_keeps_its_sentence():
    def work(progress):
        raise InputError("not_video", "This is not video.")

    with pytest.raises(InputError, match="This is not video"):
        run_isolated(work, ROOMY, ignore)


def test_a_segmentation_fault_ends_only_the_child():
    def work(progress):
        faulthandler.disable()
        ctypes.string_at(0)

    with pytest.raises(CrashError, match="status -11"):
        run_isolated(work, ROOMY, ignore)


def test_a_hang_inside_native_code_is_stopped():
    def work(progress):
        re.match(r"(a+)+$", "a" * 100 + "b")

    with pytest.raises(CrashError, match="status -14"):
        run_isolated(work, Limits(ROOMY.memory_bytes, stall_s=0.3, total_s=120), ignore)


def test_work_that_reports_progress_for_ever_is_stopped():
    def work(progress):
        while True:
            progress(0.1)
            time.sleep(0.05)

    with pytest.raises(CrashError, match="ran for more than"):
        run_isolated(work, Limits(ROOMY.memory_bytes, stall_s=60, total_s=0.5), ignore)


def test_memory_past_the_limit_is_refused():
    with pytest.raises(CrashError, match="MemoryError"):
        run_isolated(lambda progress: len(bytes(9_000_000_000)), ROOMY, ignore)
